import assert from "node:assert/strict";
import { SiteArchive } from "../../../common/site/archive.ts";
import { writeSiteArchive } from "../../../compiler/site/archive.ts";
import { siteFile } from "../../../compiler/site/mod.ts";
import { tempFolder } from "../../support/files.ts";
import { output } from "../../support/process.ts";
import { settingsOf } from "../../support/settings.ts";

const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));

Deno.test("a folder leaves out secrets, litter and excluded files, and keeps other dot files", () => {
  const { paths, site } = settingsOf({
    "site/index.html": "<p>",
    "site/htmltoapp.json": { exclude: ["*.map"] },
    ...empty("site/.git/HEAD", "site/.env", "site/a/.env.local", "site/a/.DS_Store", "site/a/b.js.map", "site/a/b.js"),
    ...empty("site/drafts/x", "site/a/drafts/y", "site/.well-known/z"),
  }, { exclude: ["./drafts"] });
  assert.deepEqual(paths, [".well-known/z", "a/b.js", "a/drafts/y", "index.html"]);
  assert.deepEqual(site.leftOut, [
    ".env",
    ".git/",
    "a/.DS_Store",
    "a/.env.local",
    "a/b.js.map",
    "drafts/",
    "htmltoapp.json",
  ]);
});

Deno.test("links are followed, with a warning for one that leaves the site, dangles or makes a cycle", () => {
  const { paths, warnings } = settingsOf({
    "site/index.html": "<p>",
    ...empty("site/lib/a.js", "shared/b.js"),
    "site/same": { link: "lib" },
    "site/outside": { link: "../shared" },
    "site/dangling": { link: "gone" },
    "site/lib/up": { link: ".." },
    "site/parent": { link: ".." },
    "site/ping": { link: "pong" },
    "site/pong": { link: "ping" },
  });
  assert.deepEqual(paths, ["index.html", "lib/a.js", "outside/b.js", "same/a.js"]);
  const expected = [/"outside" links to .*outside the site/, /"dangling".*dangling link to "gone"/, /"lib\/up".*cycle/];
  for (const warning of [...expected, /"parent".*cycle/, /"ping".*cycle/]) assert.match(warnings, warning);
  assert.doesNotMatch(warnings, /"same"/);
});

Deno.test("a single page brings what it refers to, transitively, and nothing else", () => {
  const wanted = empty(
    ...["img/a b.png", "img/2x.png", "img/bg.png", "img/inline.png", "fonts/f.woff2", "js/dep.js", "js/w.js"],
    ...["data.json", "poster.jpg", "img/deep.png", "lazy.png", "lib/mapped.js"],
  );
  const files = {
    "page.html": `<link rel=stylesheet href="css/a.css?v=2"><img src="img/a%20b.png" srcset="img/2x.png 2x">
      <p style="background: url(img/inline.png)" data-src="lazy.png"><video poster="/poster.jpg"></video>
      <script type=importmap>{"imports": {"m": "./lib/mapped.js"}}</script><script type=module src="js/main.js"></script>
      <a href="guide/#top">Guide</a><a href="https://example.com/other.html"></a><script src="../common/c.js"></script>`,
    "css/a.css": '@import "b.css"; /* url(../unused.png) */ p { background: url("../img/bg.png") }',
    "css/b.css": "@font-face { src: url(../fonts/f.woff2#x) }",
    "js/main.js": `import "./dep.js"; fetch('data.json'); new Worker(new URL("w.js", import.meta.url));
      const guesses = ["../../private.txt", ".env.local"];`,
    "guide/index.html": '<img src="../img/deep.png">',
    ...wanted,
  };
  const inFolder = Object.entries({ ...files, ...empty("unused.png", "other.html", "taxes.pdf", ".env.local") });
  const { paths, entry, warnings } = settingsOf({
    ...Object.fromEntries(inFolder.map(([name, content]) => [`here/${name}`, content])),
    ...empty("common/c.js", "private.txt"),
  }, { source: "here/page.html" });
  assert.equal(entry, "page.html");
  assert.deepEqual(paths, [...Object.keys(files), "common/c.js"].sort());
  assert.match(warnings, /c\.js" lies outside the page's folder/);
});

Deno.test("the site archive opens in unzip and in our reader, with and without Zip64", async () => {
  const contents = { "A.txt": "two", "a.txt": "one", "empty": "", "读/ação.bin": "x".repeat(3_000_000) };
  // On disk they are numbered, since a Mac's disk takes a.txt and A.txt for one file.
  using folder = tempFolder({ ...Object.values(contents) });
  const files = Object.keys(contents).map((name, index) => siteFile(name, folder.at(String(index))));
  for (const zip64From of [undefined, 100]) {
    const path = folder.at(`${zip64From}.zip`);
    await writeSiteArchive(path, files, { zip64From });
    output("unzip", ["-tq", path]);
    assert.equal(output("unzip", ["-p", path]), Object.values(contents).join(""));
    using archive = new SiteArchive(path);
    const read = ([name, entry]) => [name, new TextDecoder().decode(archive.reader(entry)(0, Infinity))];
    assert.deepEqual([...archive.entries()].map(read), Object.entries(contents));
  }
});

Deno.test("well-known secrets, editors' folders and archive litter are left out, unless asked for", () => {
  const unwanted = [
    ".npmrc",
    "a/.NETRC",
    ".ssh/config",
    "id_rsa",
    ".vscode/a",
    ".idea/a",
    "__MACOSX/a",
    "._a",
    "Thumbs.db",
  ];
  const files = { "site/index.html": "<p>", ...empty("site/id_rsa.pub", ...unwanted.map((name) => `site/${name}`)) };
  assert.deepEqual(settingsOf(files).paths, ["id_rsa.pub", "index.html"]);
  assert.equal(settingsOf(files).site.leftOut.length, unwanted.length);
  assert.deepEqual(settingsOf(files, { exclude: ["!.vscode"] }).paths, [".vscode/a", "id_rsa.pub", "index.html"]);
});

Deno.test("node_modules goes in only if the site may load from it", async (t) => {
  const utf16 = new Uint8Array(Uint16Array.from('\uFEFF@import "node_modules/a/a.js"', (c) => c.charCodeAt(0)).buffer);
  const cases = [
    ["no mention", {}, false],
    ["only in tools' files", { "site/package-lock.json": "node_modules/a", "site/README.md": "node_modules" }, false],
    ["in a page", { "site/b.html": "<script src=node_modules/a/a.js></script>" }, true],
    ["in a module", { "site/js/b.mjs": 'import "../node_modules/a/a.js"' }, true],
    ["in UTF-16", { "site/b.css": utf16 }, true],
    ["in a rule", { "site/_redirects": "/lib/* /node_modules/:splat 200" }, true],
    ["perhaps in a compressed script", { "site/b.js.gz": "x" }, true],
    ["asked for", { "site/htmltoapp.json": { exclude: ["!node_modules"] } }, true],
  ];
  for (const [name, files, isKept] of cases) {
    await t.step(name, () => {
      const { paths, site } = settingsOf({ "site/index.html": "<p>", "site/node_modules/a/a.js": "", ...files });
      assert.deepEqual([paths.includes("node_modules/a/a.js"), site.leftOut.includes("node_modules/")], [
        isKept,
        !isKept,
      ]);
    });
  }
});
