import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { CLI, CLI_ENV } from "../../support/cli.ts";
import { startPlainDesktop } from "../../support/desktop.ts";
import { fixture, tempFolder, writeFiles } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { IS_HTTP, ORIGIN_FLAGS, page, runningApp } from "../../support/real_app.ts";
import { html, startServer } from "../../support/services.ts";

const LARGE = createHash("shake256", { outputLength: 3_000_000 }).update("large").digest();
const ARCHIVE = gzipSync("an archive");
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';

const SITE = {
  "index.html": page("<p>entry</p>", '<script type="module" src="/my-repo/assets/app.js"></script>'),
  "assets/app.js": "self.startedAt = location.pathname",
  "new.html": page("<p>new</p>"),
  "404.html": page("<p>lost</p>"),
  "Build/game.framework.js.br": brotliCompressSync("export const name = 'ação'"),
  "Build/game.wasm.gz": gzipSync(Deno.readFileSync(fixture("fractals/js/escape.wasm"))),
  "Build/game.data.gz": gzipSync(LARGE),
  "Build/cut.data.gz": gzipSync(LARGE).subarray(0, 2_000_000),
  "lib.js.gz": gzipSync("export const name = 'lib'"),
  "data.tar.gz": ARCHIVE,
  "saved.html": page(
    '<p>saved</p><img src="files/badge"><img src="files\\..\\files\\logo.svg"><img src="\\my-repo\\files\\logo.svg">',
    `<link rel="stylesheet" href="files/css2"><link rel="stylesheet" href="files/style.php">
    <script type="module" src="files/m.js.download"></script>`,
  ),
  "files/css2": "p { color: rgb(1, 2, 3) }",
  "files/style.php": "p { margin-left: 9px }",
  "files/m.js.download": "import { name } from './lib@2'; self.imported = name",
  "files/lib@2": "export { name } from './raw.txt'",
  "files/raw.txt": "export const name = 'bare'",
  "files/badge": SVG,
  "files/logo.svg": SVG,
  "_redirects": "/old /new\n/a /b\n/b /a\n/notes/* /index.html 200",
  "_headers":
    "/*\n  Cross-Origin-Opener-Policy: same-origin\n  Cross-Origin-Embedder-Policy: require-corp\n  X-Served: yes",
};

async function hashInPage(url) {
  const response = await fetch(url);
  return [response.status, new Uint8Array(await crypto.subtle.digest("SHA-256", await response.arrayBuffer())).toHex()];
}

const hashOf = (bytes) => createHash("sha256").update(bytes).digest("hex");

Deno.test("a site that was made for a host runs as it is", async (t) => {
  await using app = await runningApp(SITE);
  const shown = () => app.evaluate(() => [document.querySelector("p").textContent, location.href.slice(origin.length)]);

  await t.step("it starts at its base", async () => {
    assert.equal(app.built.base, "/my-repo/");
    assert.equal(await app.evaluate(() => self.startedAt), "/my-repo/");
  });
  await t.step("its headers are sent, and isolate it", async () => {
    const seen = async () => [
      crossOriginIsolated,
      new SharedArrayBuffer(8).byteLength,
      (await fetch("new")).headers.get("X-Served"),
    ];
    assert.deepEqual(await app.evaluate(seen), [true, 8, "yes"]);
  });
  await t.step("compressed scripts, WebAssembly and data load", async () => {
    const load = async () => [
      (await import("/my-repo/Build/game.framework.js.br")).name,
      (await import("/my-repo/lib.js")).name,
      (await import("/my-repo/lib.js.gz")).name,
      (await WebAssembly.instantiateStreaming(fetch("Build/game.wasm.gz"))).instance.exports.escape(0, 0, 7),
    ];
    assert.deepEqual(await app.evaluate(load), ["ação", "lib", "lib", 7]);
    assert.deepEqual(await app.evaluate(hashInPage, "Build/game.data.gz"), [200, hashOf(LARGE)]);
    assert.equal(app.log(), "");
  });
  await t.step("a damaged file fails alone, and an archive stays one", async () => {
    assert.equal((await app.evaluate(hashInPage, "Build/cut.data.gz"))[0], 500);
    assert.match(app.log(), /"Build\/cut\.data\.gz" cannot be decoded/);
    assert.deepEqual(await app.evaluate(hashInPage, "Build/game.data"), [200, hashOf(LARGE)]);
    assert.deepEqual(await app.evaluate(hashInPage, "data.tar.gz"), [200, hashOf(ARCHIVE)]);
    assert.deepEqual(await app.evaluate(hashInPage, "lib.js.gz?v=1"), [200, hashOf(SITE["lib.js.gz"])]);
    const firstBytes = async () => {
      const request = Object.assign(new XMLHttpRequest(), { responseType: "arraybuffer" });
      request.open("GET", "lib.js.gz");
      request.send();
      await new Promise((resolve) => request.onload = resolve);
      const fetched = await (await fetch(new Request("lib.js.gz"))).arrayBuffer();
      return [request.response, fetched].map((buffer) => new Uint8Array(buffer)[0]);
    };
    assert.deepEqual(await app.evaluate(firstBytes), [0x1F, 0x1F]);
  });
  await t.step("a fetch follows a redirect, and a loop ends", async () => {
    const follow = async () => [(await fetch("old")).redirected, (await fetch("old")).ok, (await fetch("a")).status];
    assert.deepEqual(await app.evaluate(follow), [IS_HTTP, true, 508]);
    assert.match(app.built.warnings, /line 2: It redirects in a loop with line 3/);
  });
  await t.step("a navigation is redirected or rewritten", async () => {
    await app.goTo("old?a=1#b");
    assert.deepEqual(await shown(), ["new", "/my-repo/new?a=1#b"]);
    await app.goTo("notes/todo.md");
    await app.reload();
    assert.deepEqual(await shown(), ["entry", "/my-repo/notes/todo.md"]);
    await app.goTo("/");
    assert.deepEqual(await shown(), ["entry", "/my-repo/"]);
  });
  await t.step("a saved page gets its styles, modules and images", async () => {
    await app.goTo("saved.html");
    const seen = () => {
      const { color, marginLeft } = getComputedStyle(document.querySelector("p"));
      return [color, marginLeft, self.imported, ...[...document.images].map((image) => image.naturalWidth)];
    };
    assert.deepEqual(await app.evaluate(seen), ["rgb(1, 2, 3)", "9px", "bare", 7, 7, 7]);
  });
});

Deno.test("a link that a rule sends to the web or to a download leaves the page as it is", async (t) => {
  await using server = startServer(() => html("<script>parent.postMessage('framed', '*')</script>"));
  await using app = await runningApp({
    "index.html": page(
      '<a id=out href="/out/a">a</a> <a id=tab href="/out/b" target=_blank>b</a> <a id=get href="/latest">c</a>',
    ),
    "data-2.tar.gz": ARCHIVE,
    "_redirects": `/out/* ${server.url}/:splat\n/latest /data-2.tar.gz 302`,
  });
  const hasOpened = (...names) =>
    eventually(() => assert.deepEqual(app.desktop.opened(), names.map((name) => `${server.url}/${name}`)));
  await app.evaluate(() => self.stayed = true);

  await t.step("a download has its target's name", async () => {
    await app.click("#get");
    await app.choose(`${app.folder.path}/`);
    await eventually(() => assert.equal(hashOf(Deno.readFileSync(app.folder.at("data-2.tar.gz"))), hashOf(ARCHIVE)));
  });
  await t.step("a frame follows the rule", async () => {
    const frame = () =>
      new Promise((resolve) => {
        onmessage = ({ data }) => resolve(data);
        document.body.append(Object.assign(document.createElement("iframe"), { src: "/out/frame" }));
      });
    assert.equal(await app.evaluate(frame), "framed");
  });
  await t.step("the browser gets a link, with or without a target", async () => {
    await app.click("#out");
    await hasOpened("a");
    await app.click("#tab");
    await hasOpened("a", "b");
    await app.hasWindows("Test");
  });
  assert(await app.evaluate(() => self.stayed));
});

Deno.test("dev serves at the base, and follows rules and compressed files as they change", async () => {
  await using desktop = await startPlainDesktop();
  using folder = tempFolder({
    "index.html": '<script src="/repo/app.js"></script>',
    "app.js.gz": gzipSync('console.log("one", location.pathname)'),
    "other.js": 'console.log("three")',
  });
  const dev = desktop.start(Deno.execPath(), [...CLI, "dev", folder.path, ...ORIGIN_FLAGS], { env: CLI_ENV });
  const prints = (pattern) => eventually(() => assert.match(dev.printed.stdout + dev.printed.stderr, pattern));
  await prints(/\[log\] one \/repo\/\n/);
  writeFiles(folder.path, { "app.js.gz": gzipSync('console.log("two")') });
  await prints(/\[log\] two/);
  writeFiles(folder.path, { _redirects: "/app.js /other.js 200!" });
  await prints(/\[log\] three/);
});
