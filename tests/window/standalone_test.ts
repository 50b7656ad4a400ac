import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { basename } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { build, CLI, CLI_ENV, LINUX_TARGET } from "../support/cli.ts";
import { startDesktop, startPlainDesktop } from "../support/desktop.ts";
import { fixture, namesIn, tempFolder, writeFiles } from "../support/files.ts";
import { startPageDriver } from "../support/page_driver.ts";
import { eventually, output, run, sleep } from "../support/process.ts";
import { page, runningApp } from "../support/real_app.ts";

/** Runs a shell command in namespaces of its own, as root of those. */
const isolated = (kind, script, ...args) => ["--map-root-user", kind, "sh", "-c", script, "sh", ...args];

Deno.test("the example runs from a copy, with no Deno and no network, among another project's files", async () => {
  using folder = tempFolder({ "moved here/deno.json": "{ broken", "moved here/package.json": { type: "commonjs" } });
  const built = build(fixture("fractals"), folder.at("out"), ["--target", LINUX_TARGET]);
  cpSync(built.app, folder.at("moved here/app"), { recursive: true });
  Deno.removeSync(folder.at("out"), { recursive: true });

  await using desktop = await startDesktop();
  assert.notEqual(run("sh", ["-c", "command -v deno"], { env: desktop.env }).code, 0);
  const script = 'ip link set lo up && exec "$1"';
  const app = desktop.start("unshare", isolated("--net", script, folder.at("moved here/app/fractals")), {
    cwd: folder.at("moved here"),
  });
  const window = await desktop.window("Fractals");
  const { x, y } = desktop.geometry(window);
  const changes = async (dx, dy, action = () => {}) => {
    const before = desktop.pixel(x + dx, y + dy);
    action();
    await eventually(() => assert.notDeepEqual(desktop.pixel(x + dx, y + dy), before));
  };
  // The middle of the set is the darkest colour that the worker's WebAssembly draws.
  await eventually(() => assert.deepEqual(desktop.pixel(x + 700, y + 325), [20, 18, 40]));
  for (let frame = 0; frame < 3; frame++) await changes(130, 470);
  await changes(400, 300, () => desktop.xdotool("mousemove", x + 90, y + 152, "click", 1));
  const routed = desktop.pixel(x + 400, y + 300);
  // A click zooms in, and only the reload brings the route's own picture back.
  await changes(400, 300, () => desktop.xdotool("mousemove", x + 600, y + 200, "click", 1));
  desktop.xdotool("key", "ctrl+r");
  await eventually(() => assert.deepEqual(desktop.pixel(x + 400, y + 300), routed));
  desktop.screenshot("fractals");

  desktop.xdotool("key", "ctrl+q");
  assert.equal((await app.exited()).code, 0);
  assert.deepEqual(namesIn(folder.at("moved here")), ["app", "deno.json", "package.json"]);
});

Deno.test("the desktop entry is valid and starts the app, whatever its name", async () => {
  const name = `It's 100% "$(odd)" \\ name`;
  using folder = tempFolder({ "site/index.html": "<p>" });
  const built = build(folder.at("site"), folder.path, ["--target", LINUX_TARGET, "--name", name, "--files", "txt"]);
  const entry = `${built.app}/${built.id}.desktop`;
  assert.equal(output("desktop-file-validate", [entry]), "");
  assert.match(Deno.readTextFileSync(entry), /^MimeType=text\/plain;$/m);

  await using desktop = await startPlainDesktop();
  writeFiles(desktop.home.path, { ".local/share/applications/odd.desktop": { link: entry } });
  desktop.start("gtk-launch", ["odd"]);
  desktop.tool("wmctrl", "-i", "-c", await desktop.window(name));
  await eventually(() => assert.deepEqual(desktop.windows(), []));
});

Deno.test("a launch loads none of Deno's Node layer, and leaves the runtime's code cached outside the app", async () => {
  // The HTTP origin needs the Worker at once, and with it that layer.
  await using app = await runningApp({}, ["--origin", "scheme"]);
  await app.quit();
  using cache = new DatabaseSync(app.desktop.home.at(".cache/deno/v8_code_cache_v2"));
  const modules = cache.prepare("select specifier from codecache").all().map(({ specifier }) => specifier);
  assert.deepEqual(modules.filter((name) => /runtime\.js$|deno_node/.test(name)).map((name) => basename(name)), [
    "runtime.js",
  ]);
});

Deno.test("the first window has the app's icon", async () => {
  await using app = await runningApp({});
  const iconSize = ["-id", String(app.window), "-len", "16", "-f", "_NET_WM_ICON", "32c", "_NET_WM_ICON"];
  // The window manager gives a window that has none its own, of 48 pixels.
  assert.match(app.desktop.tool("xprop", ...iconSize), /= 256, 256\b/);
});

Deno.test("Deno leaves SIGUSR1 to WebKit, however long that takes to load", async () => {
  using folder = tempFolder({ "site/index.html": "<title>Slow disk</title>", "slow/.keep": "" });
  const { executable } = build(folder.at("site"), folder.path, ["--target", LINUX_TARGET]);
  // The loader waits in this pipe. It passes over a 32-bit library, and then finds the real one.
  const pipe = folder.at("slow/libwebkit2gtk-4.1.so.0");
  const headerOf32BitLibrary = new TextEncoder().encode("\x7fELF\x01".padEnd(64, "\0"));
  output("mkfifo", [pipe]);
  await using desktop = await startPlainDesktop();
  const app = desktop.start(executable, [], { env: { LD_LIBRARY_PATH: folder.at("slow") } });
  using writer = await Deno.open(pipe, { write: true });
  Deno.removeSync(pipe);
  // Time is the input here: Deno listens after half a second of turns of its event loop.
  await sleep(1000);
  await writer.write(headerOf32BitLibrary);
  await desktop.window("Slow disk");
  assert.doesNotMatch(app.printed.stderr, /Overriding existing handler for signal/);
});

Deno.test("a missing library or display is named, with the fix", () => {
  using folder = tempFolder({ "site/index.html": "<p>" });
  const { executable } = build(folder.at("site"), folder.path, ["--target", LINUX_TARGET]);
  const options = { clearEnv: true, env: { PATH: "/usr/sbin:/usr/bin", HOME: folder.path } };
  const library = /libwebkit2gtk-4\.1\.so\.0 .*=> (.*)/.exec(output("/sbin/ldconfig", ["-p"]))[1];
  const hidden = run(
    "unshare",
    isolated("--mount", 'mount --bind /dev/null "$1" && exec "$2"', library, executable),
    options,
  );
  assert.equal(hidden.code, 1);
  assert.match(hidden.stderr, /^This app needs WebKitGTK.*Install the package libwebkit2gtk-4\.1-0.*\n$/);
  assert.match(run(executable, [], options).stderr, /Cannot open a display.*DISPLAY/);
});

Deno.test("run opens a site as it is on disk, and leaves nothing behind", async () => {
  await using driver = startPageDriver();
  await using desktop = await startPlainDesktop();
  using folder = tempFolder({
    "site/page.html": page("<p>one"),
    "site/driver.js": driver.script,
    "site/other.txt": "",
    "tmp/.keep": "",
  });
  const options = { cwd: folder.path, env: { ...CLI_ENV, TMPDIR: folder.at("tmp") } };
  const running = desktop.start(Deno.execPath(), [...CLI, "run", "site/page.html"], options);
  assert.equal(await driver.evaluate(() => document.body.textContent), "one");
  assert.equal(await driver.evaluate(async () => (await fetch("other.txt")).status), 404);

  writeFiles(folder.path, { "site/page.html": page("<p>two") });
  await driver.loads(() => desktop.xdotool("key", "ctrl+r"));
  assert.equal(await driver.evaluate(() => document.body.textContent), "two");

  running.kill("SIGINT");
  assert.equal((await running.exited()).code, 0);
  assert.deepEqual([desktop.windows(), namesIn(folder.path), namesIn(folder.at("tmp"))], [[], ["site", "tmp"], [
    ".keep",
  ]]);
});
