import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { get } from "node:http";
import { fixture } from "../../support/files.ts";
import { DRIVER_TAG } from "../../support/page_driver.ts";
import { IS_HTTP, page, runningApp } from "../../support/real_app.ts";

const VIDEO = Deno.readFileSync(fixture("fractals/media/dive.mp4"));
const LARGE = createHash("shake256", { outputLength: 5_000_000 }).update("large").digest();
const inEncoding = (head, hex) => Buffer.concat([Buffer.from(`${head}${DRIVER_TAG}<p>`), Buffer.from(hex, "hex")]);

const SITE = {
  "index.html": page("<p>entry</p>", '<base href="/"><link rel="stylesheet" href="assets/app.css">'),
  "assets/app.css": "p { color: rgb(1, 2, 3) }",
  "guide/index.html": page('<p>guide</p><script src="local.js"></script>'),
  "guide/local.js": "window.local = 'ação'",
  "about.html": page("<p>about</p>"),
  "my page.html": page("<p>spaced</p>"),
  "100%25.txt": "decoded once",
  "ação/Logo.TXT": "any case",
  "a.json": '{"a": 1}',
  "a.js": "export { b } from './b.mjs'",
  "b.mjs": "export const b = 'ação'",
  "escape.wasm": Deno.readFileSync(fixture("fractals/js/escape.wasm")),
  "clip.mp4": VIDEO,
  "large.bin": LARGE,
  "empty.txt": "",
  ".env": "SECRET=1",
  "bare-utf8.html": `${DRIVER_TAG}<p>ação`,
  "bare-latin.html": inEncoding("", "61e7e36f"),
  "shift-jis.html": inEncoding("<meta charset=shift_jis>", "93fa967b"),
  "koi8.html": inEncoding('<meta http-equiv="Content-Type" content="text/html; charset=koi8-r">', "c4c1"),
  "utf16.html": Buffer.from(`\uFEFF${DRIVER_TAG}<p>ação`, "utf16le"),
  "utf16be.html": Buffer.from(`${DRIVER_TAG}<p>ação`, "utf16le").swap16(),
};

async function fetchInPage(url, init) {
  const response = await fetch(url, init);
  return [response.status, response.headers.get("Content-Type"), await response.text()];
}

async function playAndSeek(how) {
  const video = (0, eval)(how);
  video.muted = true;
  const event = (name) => new Promise((resolve, reject) => (video[`on${name}`] = resolve, video.onerror = reject));
  await video.play();
  video.pause();
  video.currentTime = 3;
  await event("seeked");
  return [Math.round(video.duration), Math.round(video.currentTime), video.currentSrc];
}

for (const flags of [[], ["--external-source"]]) {
  Deno.test(`the site is served as by a good static host ${flags}`, async (t) => {
    await using app = await runningApp(SITE, flags, { openGL: true });
    const shown = () =>
      app.evaluate(() => [document.querySelector("p").textContent, location.href.slice(origin.length)]);
    const fetched = (url, init) => app.evaluate(fetchInPage, url, init ?? {});

    await t.step("the origin is fixed and secure", async () => {
      assert.deepEqual(await app.evaluate(() => [location.href, isSecureContext]), [`${app.built.origin}/`, true]);
    });
    await t.step("a route loads the entry page, keeps its address and its root-relative styles", async () => {
      await app.goTo("/notes/7?tab=1#/settings");
      await app.reload();
      assert.deepEqual(await shown(), ["entry", "/notes/7?tab=1#/settings"]);
      assert.equal(await app.evaluate(() => getComputedStyle(document.querySelector("p")).color), "rgb(1, 2, 3)");
    });
    await t.step("a folder's page loads with or without the slash", async () => {
      for (const url of ["/guide?a=1#b", "/guide/?a=1#b"]) {
        await app.goTo("/about");
        assert.deepEqual(await shown(), ["about", "/about"]);
        await app.goTo(url);
        assert.deepEqual(await shown(), ["guide", "/guide/?a=1#b"]);
        assert.equal(await app.evaluate(() => self.local), "ação");
      }
    });
    await t.step("modules and streamed WebAssembly run", async () => {
      assert.equal(await app.evaluate(async () => (await import("/a.js")).b), "ação");
      const escape = async () =>
        (await WebAssembly.instantiateStreaming(fetch("/escape.wasm"))).instance.exports.escape(0, 0, 7);
      assert.equal(await app.evaluate(escape), 7);
    });
    await t.step("a path is decoded once, in any case or Unicode form, without query and fragment", async () => {
      assert.deepEqual(await fetched("/a.json?v=2#x"), [200, "application/json; charset=utf-8", '{"a": 1}']);
      assert.equal((await fetched("/100%2525.txt"))[2], "decoded once");
      assert.equal((await fetched("/ação/logo.txt".normalize("NFD")))[2], "any case");
      assert.deepEqual(await fetched("/empty.txt"), [200, "text/plain; charset=utf-8", ""]);
      await app.goTo("/my%20page.html");
      assert.deepEqual(await shown(), ["spaced", "/my%20page.html"]);
    });
    await t.step("what is missing, excluded or outside is a 404, and a write a 405", async () => {
      for (const url of ["/missing.js", "/api/items", "/.env", "/..%2Fout", "/%2e%2e/site/a.json", "/a.json%00"]) {
        assert.equal((await fetched(url))[0], 404, url);
      }
      assert.equal((await fetched("/a.json", { method: "POST", body: "x" }))[0], 405);
    });
    await t.step("ranges give 206 and only those bytes, and a large file arrives whole", async () => {
      const get = (url, range) =>
        app.evaluate(
          async (url, range) => {
            const response = await fetch(url, range ? { headers: { Range: range } } : {});
            const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", await response.arrayBuffer()));
            return [response.status, response.headers.get("Content-Range"), hash.toHex()];
          },
          url,
          range,
        );
      const hash = (bytes) => createHash("sha256").update(bytes).digest("hex");
      assert.deepEqual(await get("/clip.mp4", "bytes=10-17"), [
        206,
        `bytes 10-17/${VIDEO.length}`,
        hash(VIDEO.slice(10, 18)),
      ]);
      assert.deepEqual(await get("/large.bin", "bytes=1000-"), [
        206,
        "bytes 1000-4999999/5000000",
        hash(LARGE.subarray(1000)),
      ]);
      assert.deepEqual(await get("/large.bin", "bytes=5000000-"), [416, "bytes */5000000", hash("")]);
      assert.deepEqual(await get("/large.bin"), [200, null, hash(LARGE)]);
      assert.deepEqual(await fetched("/large.bin", { method: "HEAD" }), [200, "application/octet-stream", ""]);
    });
    await t.step("no port is open before a page uses media, but that of an HTTP origin", () => {
      const ports = app.desktop.tool("ss", "-ltnp").split("\n").filter((line) =>
        line.includes(`pid=${app.process.pid},`)
      );
      assert.deepEqual(ports.map((line) => line.split(/ +/)[3]), IS_HTTP ? [new URL(app.built.origin).host] : []);
    });
    await t.step("a video plays and seeks, however the page made it", async () => {
      const ways = [
        `Object.assign(document.createElement("video"), { src: "/clip.mp4" })`,
        `new Audio("/clip.mp4")`,
        `document.body.innerHTML = '<video><source src="/clip.mp4"></video>', document.querySelector("video")`,
      ];
      for (const how of ways) {
        assert.deepEqual(await app.evaluate(playAndSeek, how), [4, 3, `${app.built.origin}/clip.mp4`]);
      }
    });
    if (!IS_HTTP) {
      await t.step("the media server wants its secret and its own Host", async () => {
        const url = new URL(await app.evaluate(() => /src="(.*?)"/.exec(document.body.innerHTML)[1]));
        const status = (path, Host = url.host) =>
          new Promise((resolve) =>
            get(url, { path, agent: false, headers: { Host } }, (reply) => resolve(reply.resume().statusCode))
          );
        assert.deepEqual([
          await status(url.pathname),
          await status("/clip.mp4"),
          await status(url.pathname, "example.com"),
        ], [200, 403, 403]);
      });
    }
    await t.step("a page shows its text in any encoding", async () => {
      const texts = {
        "bare-utf8": "ação",
        "bare-latin": "ação",
        "shift-jis": "日本",
        "koi8": "да",
        "utf16": "ação",
        "utf16be": "ação",
      };
      for (const [name, text] of Object.entries(texts)) {
        await app.goTo(`/${name}.html`);
        assert.equal((await shown())[0], text, name);
      }
    });
    assert.equal(app.log(), "");
  });
}

Deno.test("a site of several pages shows its own 404 page, and its entry may lie in a folder", async () => {
  const site = { "docs/start.html": page("<p>start</p>"), "404.html": page("<p>lost</p>") };
  await using app = await runningApp(site, ["--entry", "docs/start.html"]);
  assert.equal(await app.evaluate(() => location.pathname), "/docs/start.html");
  await app.goTo("/nowhere");
  assert.equal(await app.evaluate(() => document.querySelector("p").textContent), "lost");
});
