import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { servedOriginOf } from "../../../common/manifest/mod.ts";
import { manifestFor } from "../../../compiler/plan/manifest.ts";
import { resolveSettings } from "../../../compiler/settings/mod.ts";
import { CHUNK_SIZE } from "../../../runtime/serving/responses.ts";
import { Router } from "../../../runtime/serving/router.ts";
import { SiteServer } from "../../../runtime/serving/site_server.ts";
import { nextChunk } from "../../../runtime/serving/worker_bodies.ts";
import { serveDecoded } from "../../../runtime/serving/decoding.ts";
import { tempFolder, writeFiles } from "../../support/files.ts";
import { recordingReporter } from "../../support/settings.ts";

const PAGE = { "Accept": "text/html", "Sec-Fetch-Dest": "document" };
const FRAME = { "Accept": "text/html", "Sec-Fetch-Dest": "iframe" };
const FETCH = { "Accept": "*/*", "Sec-Fetch-Dest": "empty" };
const SCRIPT = { "Accept": "*/*", "Sec-Fetch-Dest": "script" };
/** As WebKit asks on a custom scheme, without `Sec-Fetch-Dest`. */
const BARE = { any: { Accept: "*/*" }, style: { Accept: "text/css,*/*" }, image: { Accept: "image/webp,*/*" } };

const brotli = (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } });

function servedSite(files, flags = {}) {
  const folder = tempFolder({ "index.html": "entry", ...files });
  const settings = resolveSettings({ source: folder.path, externalSource: true, ...flags }, recordingReporter());
  const manifest = manifestFor(settings, "stock");
  const origin = servedOriginOf(manifest);
  const router = new Router(new SiteServer(manifest, "", serveDecoded), {}, origin);

  async function get(path, headers = FETCH) {
    const request = { url: origin + path, method: "GET", header: (name) => headers[name] };
    const response = await new Promise((resolve) => router.serve(request, resolve));
    const chunks = [await nextChunk(response.body)];
    while (!chunks.at(-1).last) chunks.push(await nextChunk(response.body));
    const bytes = Buffer.concat(chunks.map((chunk) => chunk.bytes));
    assert.equal(Number(response.headers["Content-Length"]), bytes.length);
    return { ...response, chunks, bytes, type: response.headers["Content-Type"].split(";")[0] };
  }

  /** The status and the text, or where a redirect of either kind leads. */
  async function outcome(path, headers) {
    const { status, headers: { Location }, bytes } = await get(path, headers);
    const byPage = /location\.replace\("(.*?)"/.exec(bytes)?.[1];
    return byPage ? `page to ${byPage}` : `${status} ${Location ?? bytes}`;
  }

  async function check(t, cases) {
    for (const [path, headers, expected] of cases) {
      await t.step(`${headers["Sec-Fetch-Dest"] ?? headers.Accept} ${path}`, async () => {
        const compare = typeof expected === "string" ? assert.equal : assert.match;
        compare(await outcome(path, headers), expected);
      });
    }
  }

  return { folder, get, outcome, check, [Symbol.dispose]: folder[Symbol.dispose] };
}

Deno.test("a site is served at its base, and other paths lead there", async (t) => {
  const files = { "a.js": "a", "guide/index.html": "guide", "_redirects": "/old /guide/\n/é/v2/older /é/v2/old" };
  using site = servedSite(files, { base: "é/v2" });
  await site.check(t, [
    ["/%C3%A9/v2/", PAGE, "200 entry"],
    ["/%c3%a9/v2/a.js", SCRIPT, "200 a"],
    ["/a.js", SCRIPT, "200 a"],
    ["/?x", PAGE, "page to /%C3%A9/v2/?x"],
    ["/%C3%A9/v2", PAGE, "page to /%C3%A9/v2/"],
    ["/%C3%A9/v2/guide", PAGE, "page to /%C3%A9/v2/guide/"],
    ["/%C3%A9/v2/older", PAGE, "page to /%C3%A9/v2/guide/"],
  ]);
});

Deno.test("routes, slashes and backslashes", async (t) => {
  using site = servedSite({ "about.html": "about", "img/a.txt": "a", "guide/index.html": "guide" });
  await site.check(t, [
    ["/notes/todo.md", PAGE, "200 entry"],
    ["/users/ann@example.org", PAGE, "200 entry"],
    ["/edit/page.html", PAGE, "200 entry"],
    ["/notes/7", FRAME, "200 entry"],
    ["/notes/todo.md", FETCH, "404 Not found"],
    ["/manual.pdf", FRAME, /^404 [^]*not part of the app/],
    ["/guide/missing.html", PAGE, /^404 [^]*not part of the app/],
    ["/about/", PAGE, "page to /about"],
    ["//guide", PAGE, "page to /guide/"],
    ["/img\\a.txt", FETCH, "200 a"],
    ["/guide/..\\img\\a.txt", FETCH, "200 a"],
    ["/guide/\\img\\a.txt", FETCH, "200 a"],
    ["/guide\\index.html", PAGE, "page to /guide/index.html"],
    ["/..\\..\\index.html", FETCH, "200 entry"],
  ]);
});

const RULED = {
  "new.html": "new",
  "kept.html": "kept",
  "forced.html": "forced",
  "slash.html": "slash",
  "docs/index.html": "docs",
  "pt/404.html": "perdido",
  "data/7.json": "7",
  "_redirects": `
    /old              /new
    /older            /old          302
    /kept             /new          301
    /forced           /new          301!
    /blog/:year/*     /new?y=:year&p=:splat#top
    /item  id=:id     /data/:id.json  200
    /api/*            /data/:splat.json  200
    /out/*            https://example.invalid/:splat
    /proxy/*          https://example.invalid/:splat  200
    /pt/*             /pt/404.html  404
    /docs             /docs/        301!
    /slash            /slash/       301!
    /jump/*           /:splat
    /a                /b
    /b                /a
    /grow/*           /grow/:splat/:splat
    /*                /index.html   200`,
};

Deno.test("_redirects applies on the app's scheme", async (t) => {
  using site = servedSite(RULED);
  await site.check(t, [
    ["/older/?q=1", PAGE, "page to /new?q=1"],
    ["/older", FETCH, "200 new"],
    ["/kept", PAGE, "200 kept"],
    ["/forced", PAGE, "page to /new"],
    ["/blog/2020/a/b%20c", PAGE, "page to /new?y=2020&p=a/b%20c#top"],
    ["/blog/2020", PAGE, "page to /new?y=2020&p=#top"],
    ["/item?id=7", FETCH, "200 7"],
    ["/item", FETCH, "200 entry"],
    ["/api/7", FETCH, "200 7"],
    ["/api/8", FETCH, "404 Not found"],
    ["/api/..%2Fnew", FETCH, "404 Not found"],
    ["/out/x?y", PAGE, "page to https://example.invalid/x?y"],
    ["/out/x", FETCH, /^502 .*--origin http/],
    ["/proxy/x", FETCH, /^502 /],
    ["/pt/x", PAGE, "404 perdido"],
    ["/docs/", PAGE, "200 docs"],
    ["/slash/", PAGE, "200 slash"],
    ["/jump//example.invalid", PAGE, "page to /example.invalid"],
    ["/a", PAGE, /^508 [^]*line 1[56] of _redirects/],
    ["/grow/x", FETCH, /^508 /],
    ["/_redirects", FETCH, "404 Not found"],
  ]);
  writeFiles(site.folder.path, { _redirects: "/old /kept" });
  assert.equal(await site.outcome("/old"), "200 kept");
});

Deno.test("over HTTP a redirect is a real one", async (t) => {
  using site = servedSite(RULED, { origin: "http" });
  await site.check(t, [
    ["/old?q", FETCH, "301 /new?q"],
    ["/older", PAGE, "302 /new"],
    ["/out/x", FETCH, "301 https://example.invalid/x"],
    ["/a", FETCH, /^508 /],
  ]);
});

Deno.test("_headers adds, joins, replaces and removes headers, except a host's", async () => {
  using site = servedSite({
    "feed": "{}",
    "films/up.txt": "up",
    "pack.bin": gzipSync("packed"),
    "Build/a.data.gz": gzipSync("a"),
    "_headers": `/*\n x-tag: a\n X-Gone: 1\n Content-Length: 1\n Content-Security-Policy: default-src 'none'
      /films/:title\n X-Tag: :title\n ! X-Gone
      /feed\n content-type: application/json
      /*.bin\n Content-Encoding: gzip
      /Build/*\n Content-Encoding: identity`,
  });
  const { headers } = await site.get("/films/up.txt");
  assert.deepEqual([headers["X-Tag"], "X-Gone" in headers, "Content-Security-Policy" in headers], [
    "a, up.txt",
    false,
    false,
  ]);
  assert.equal((await site.get("/feed")).type, "application/json");
  assert.equal(await site.outcome("/pack.bin"), "200 packed");
  assert.deepEqual((await site.get("/Build/a.data.gz")).bytes, gzipSync("a"));
});

Deno.test("a compressed file is decoded for what loads it, and an archive stays one", async (t) => {
  const cases = [
    ["Build/3f2a.data.gz", FETCH, "application/octet-stream"],
    ["Build/3f2a.symbols.json.br", FETCH, "application/json"],
    ["game/a.framework.js.gz", SCRIPT, "text/javascript"],
    ["game/a.wasm.gz", FETCH, "application/wasm"],
    ["lone.wasm.br", FETCH, "application/wasm"],
    ["app.js.br", BARE.any, "text/javascript"],
    ["app.css.gz", BARE.style, "text/css"],
    ["logo.svgz", BARE.image, "image/svg+xml"],
    ["page.html.gz", PAGE, "text/html"],
    ["data.tar.gz", FETCH],
    ["data.tar.gz", PAGE],
    ["data.tar.gz", BARE.any],
    ["rows.json.gz", FETCH],
    ["own.wasm.gz", FETCH],
    ["twin.wasm.br", FETCH],
    ["app.js.br", FETCH],
  ];
  const packed = (name) => name.endsWith(".br") ? brotli(name) : gzipSync(name);
  using site = servedSite({ ...Object.fromEntries(cases.map(([name]) => [name, packed(name)])), "twin.wasm": "plain" });
  for (const [name, headers, type] of cases) {
    await t.step(`${name} ${type ?? "as it is"}`, async () => {
      const response = await site.get(`/${name}`, headers);
      assert.deepEqual(response.bytes, type ? Buffer.from(name) : packed(name));
      if (type) assert.equal(response.type, type);
    });
  }
  await site.check(t, [
    ["/rows.json", FETCH, "200 rows.json.gz"],
    ["/page", PAGE, "200 page.html.gz"],
    ["/twin.wasm", FETCH, "200 plain"],
  ]);
});

Deno.test("a large compressed file comes in bounded chunks, and a damaged one fails alone", async (t) => {
  const content = Buffer.concat([createHash("shake256", { outputLength: 1.2e6 }).digest(), Buffer.alloc(8e6)]);
  for (const [suffix, packed] of [["gz", gzipSync(content)], ["br", brotli(content)]]) {
    const damaged = { cut: packed.subarray(0, 7e5), short: packed.subarray(0, -1), empty: "", text: "no such format" };
    const files = Object.entries({ whole: packed, ...damaged }).map(([name, bytes]) => [`${name}.${suffix}`, bytes]);
    using site = servedSite(Object.fromEntries(files));
    await site.check(t, Object.keys(damaged).map((name) => [`/${name}`, FETCH, "500 This compressed file is damaged"]));
    for (const { bytes, chunks } of await Promise.all(Array.from({ length: 6 }, () => site.get("/whole")))) {
      assert(bytes.equals(content));
      assert(chunks.every((chunk) => chunk.bytes.length <= 2 * CHUNK_SIZE));
    }
  }
});

Deno.test("a file whose name gives no type, or the wrong one, gets that of its content or its use", async (t) => {
  const cases = [
    ["css2", "p {}", BARE.style, "text/css"],
    ["style.php", "p {}", BARE.style, "text/css"],
    ["font.html", "@font-face {}", BARE.style, "text/css"],
    ["a.js.download", "1", BARE.any, "text/javascript"],
    ["b.js.téléchargement", "1", FETCH, "text/javascript"],
    ["c.css?v=2", "p {}", FETCH, "text/css"],
    ["react@18", "export {}", SCRIPT, "text/javascript"],
    ["module", "export {}", BARE.any, "text/javascript"],
    ["module.txt", "export {}", SCRIPT, "text/javascript"],
    ["data.json", "{}", SCRIPT, "application/json"],
    ["page.html", "<p>", SCRIPT, "text/html"],
    ["badge", '<?xml version="1.0"?><!-- a -->\n<svg xmlns="">', BARE.image, "image/svg+xml"],
    ["badge.png", "<svg>", BARE.image, "image/svg+xml"],
    ["index.php", "<div>", PAGE, "text/html"],
    ["source.php", "<?php", PAGE, "application/octet-stream"],
    ["about", "\uFEFF<!DOCTYPE html>", PAGE, "text/html"],
    ["engine.bin", "\0asm", FETCH, "application/wasm"],
    ["notes.txt", "<html>", PAGE, "text/plain"],
    ["blob", "a\0b", BARE.any, "application/octet-stream"],
  ];
  using site = servedSite(Object.fromEntries(cases));
  for (const [name, , headers, type] of cases) {
    await t.step(name, async () => assert.equal((await site.get(`/${encodeURIComponent(name)}`, headers)).type, type));
  }
});
