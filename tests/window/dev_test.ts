import assert from "node:assert/strict";
import { assertRefused, CLI, cli, CLI_ENV } from "../support/cli.ts";
import { startPlainDesktop } from "../support/desktop.ts";
import { namesIn, tempFolder, writeFiles } from "../support/files.ts";
import { eventually } from "../support/process.ts";
import { html, startServer } from "../support/services.ts";

const prints = (process, pattern) =>
  eventually(() => assert.match(process.printed.stdout, pattern, process.printed.stdout + process.printed.stderr));

Deno.test("dev prints the page's console and errors, and reloads when a file changes or appears", async () => {
  await using desktop = await startPlainDesktop();
  using folder = tempFolder({
    "index.html": "<script src=app.js></script><script src=later.js></script>",
    "app.js": 'console.log("%s of", "one", { a: [1] }, "\\x1B"); missing()',
  });
  const dev = desktop.start(Deno.execPath(), [...CLI, "dev", folder.path], { env: CLI_ENV });
  await prints(
    dev,
    /^\[log\] one of {"a":\[1\]} \uFFFD\n\[error\] Uncaught ReferenceError.*missing.*app\.js:1\)\n\[error\] Cannot load .*later\.js\n/,
  );
  writeFiles(folder.path, { "app.js": 'console.warn("two"); Promise.reject(new Error("refused"))' });
  await prints(dev, /\[reload\] app\.js changed\n\[warn\] two\n[^]*\[error\] Unhandled rejection: Error: refused/);
  writeFiles(folder.path, { "later.js": 'console.info("three")' });
  await prints(dev, /\[info\] three/);
  desktop.tool("wmctrl", "-i", "-c", desktop.windows()[0].id);
  assert.equal((await dev.exited()).code, 0);
});

Deno.test("dev gives a local server's page the whole bridge", async () => {
  const script = async () => {
    const [file] = HTMLtoApp.launchItems;
    await HTMLtoApp.fs.writeText(file, "edited");
    const frame = (properties) =>
      new Promise((onload) => {
        document.documentElement.append(Object.assign(document.createElement("iframe"), properties, { onload }));
      });
    // Another site's frame puts the rules for frames in force, and the server's own frames must pass them.
    await frame({ src: location.origin.replace("127.0.0.1", "localhost") + "/empty" });
    const texts = [await (await fetch(file.url)).text()];
    for (const properties of [{ src: "/empty" }, { srcdoc: "<p>" }]) {
      const { target } = await frame(properties);
      texts.push(await (await target.contentWindow.fetch(file.url)).text());
    }
    console.log(location.pathname, HTMLtoApp.app.name, ...texts);
  };
  const page =
    `<title>Served</title><meta name="htmltoapp:open-with" content="role=editor"><script>(${script})()</script>`;
  await using server = startServer((path) => html(path === "/empty" ? "" : page));
  await using desktop = await startPlainDesktop();
  using folder = tempFolder({ "a.txt": "" });
  const dev = desktop.start(Deno.execPath(), [...CLI, "dev", `${server.url}/app/`, "--", folder.at("a.txt")], {
    env: CLI_ENV,
  });
  await prints(dev, /^\[log\] \/app\/ Served edited edited edited\n/);
  assert.deepEqual(desktop.opened(), []);
});

Deno.test("dev refuses a server that is not local, or not running", async () => {
  assertRefused(cli(["dev", "https://example.invalid"]), /not a server on this machine/);
  const server = startServer(() => html(""));
  await server[Symbol.asyncDispose]();
  assertRefused(cli(["dev", server.url]), /Nothing answers at .*Start the dev server/);
});

Deno.test("dev starts anew when the config changes, and outlives a mistake in it", async () => {
  await using desktop = await startPlainDesktop();
  using folder = tempFolder({ "dist/index.html": "<title>One</title>", "package.json": {} });
  const dev = desktop.start(Deno.execPath(), [...CLI, "dev"], { env: CLI_ENV, cwd: folder.path });
  const shows = (title) => eventually(() => assert.deepEqual(desktop.windows().map((each) => each.title), [title]));
  await shows("One");
  writeFiles(folder.path, { "htmltoapp.json": { nmae: "Two" } });
  await eventually(() => assert.match(dev.printed.stderr, /error: Unknown setting "nmae"/));
  await shows("One");
  writeFiles(folder.path, { "htmltoapp.json": { name: "Two" } });
  await shows("Two");
  assert.match(dev.printed.stdout, /\[restart\] htmltoapp\.json changed/);
  desktop.tool("wmctrl", "-i", "-c", desktop.windows()[0].id);
  assert.equal((await dev.exited()).code, 0);
});

Deno.test("dev warns of a served page's mistakes, and ends quietly on Ctrl+C", async () => {
  await using server = startServer(() =>
    html('<title>Served</title><link rel=icon href=/icon.svg><meta name="htmltoapp:open-with" content="fiels=txt">')
  );
  await using desktop = await startPlainDesktop();
  using temporary = tempFolder();
  // A terminal sends the signal to the whole process group.
  const dev = desktop.start("setsid", [Deno.execPath(), ...CLI, "dev", server.url], {
    env: { ...CLI_ENV, TMPDIR: temporary.path },
  });
  await desktop.window("Served");
  assert.match(dev.printed.stderr, /warning: .*unknown key "fiels"/);
  assert.doesNotMatch(dev.printed.stderr, /icon\.svg/);
  const before = dev.printed.stderr;
  Deno.kill(-dev.pid, "SIGINT");
  assert.equal((await dev.exited()).code, 0);
  assert.equal(dev.printed.stderr, before);
  assert.deepEqual(namesIn(temporary.path), []);
});

Deno.test("dev restarts a back end when it changes, prints its output, and leaves the page as it is", async () => {
  const poll = async () => {
    console.log("loaded");
    let last = "";
    while (true) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      const word = await HTMLtoApp.backend.word().catch(() => last);
      if (word !== last) console.log(word);
      last = word;
    }
  };
  await using desktop = await startPlainDesktop();
  using folder = tempFolder({
    "site/index.html": `<script>(${poll})()</script>`,
    "backend.ts": 'export { word } from "./word.ts"; export const onStop = () => console.error("stopping");',
    "word.ts": 'export const word = () => "one";',
  });
  const dev = desktop.start(Deno.execPath(), [...CLI, "dev", "site", "--backend", "backend.ts"], {
    env: CLI_ENV,
    cwd: folder.path,
  });
  await prints(dev, /^\[log\] loaded\n\[log\] one\n$/);
  writeFiles(folder.path, { "word.ts": '\nexport { word } from "./later.ts";' });
  await eventually(() => assert.match(dev.printed.stderr, /word\.ts:2:22: Could not resolve "\.\/later\.ts"/));
  writeFiles(folder.path, { "later.ts": 'export const word = () => "two";' });
  await prints(dev, /\[restart\] word\.ts changed\n[^]*\[backend\] stopping\n\[log\] two\n$/);
  assert.equal(dev.printed.stdout.match(/loaded/g).length, 1);
});

Deno.test("under dev, a local server's page has the back end and its routes", async () => {
  const script = async () => {
    const request = new XMLHttpRequest();
    request.open("GET", "/api/b");
    request.send();
    await new Promise((resolve) => request.onloadend = resolve);
    const large = await HTMLtoApp.backend.echo(new Uint8Array(2e6));
    console.log(await (await fetch("/api/a")).text(), request.responseText, large.length);
  };
  await using server = startServer(() => html(`<script>(${script})()</script>`));
  await using desktop = await startPlainDesktop();
  using folder = tempFolder({
    "backend.js": "export const echo = (value) => value; export default { fetch: ({ url }) => new Response(url) };",
  });
  const dev = desktop.start(Deno.execPath(), [...CLI, "dev", server.url, "--backend", folder.at("backend.js")], {
    env: CLI_ENV,
  });
  await prints(dev, /^\[log\] http:\/\/localhost\/api\/a http:\/\/localhost\/api\/b 2000000\n/);
});
