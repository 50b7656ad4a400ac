import assert from "node:assert/strict";
import { contentTypesFor } from "../../compiler/macos/quick_look/content_types.ts";
import { selfContainedPage } from "../../compiler/macos/quick_look/self_contained.ts";
import { SHARED_TYPES, SYSTEM_TYPES } from "../../compiler/macos/quick_look/system_types.ts";
import { tempFolder } from "../support/files.ts";
import { recordingReporter } from "../support/settings.ts";

const PNG = `data:image/png;base64,${btoa("png")}`;
const FILES = {
  "a.png": "png",
  "my b.png": "png",
  "css/main.css": '@import "more.css" print; /* url(gone.png) */ p { background: url(../a.png); content: "url(x)" }',
  "css/more.css": "b { color: red }",
  "css/loop.css": '@import "loop.css";',
  "css/bad.css": "@font-face { src: url(https://fonts.example/a.woff2) }",
  "plain.js": 'run("é") // fetch("gone.json")',
  "markup.js": 'run("</script>")',
  "fetches.js": 'fetch("data.json")',
  "shared.js": "export const state = { made: 'once' };",
  "node_modules/both/package.json": { exports: { browser: "./web.js", default: "./server.js" } },
  "node_modules/both/web.js": 'export default "for browsers";',
  "node_modules/both/server.js": 'import "node:fs";',
};

async function embed(html, base) {
  using folder = tempFolder({ ...FILES, "preview.html": html });
  const reporter = recordingReporter();
  const page = await selfContainedPage(folder.at("preview.html"), { root: folder.path, base }, reporter);
  assert(!page.includes(folder.path), "the page names the machine's paths");
  return { page, warnings: reporter.warnings.join("\n") };
}

Deno.test("a Quick Look page gets all that it loads put into it", async (t) => {
  const script = (code) =>
    `src="data:text/javascript;charset=utf-8;base64,${new TextEncoder().encode(code).toBase64()}"`;
  const cases = [
    ["<img src=a.png?v=2 srcset='a.png 1x,/my%20b.png 2x'>", `<img src="${PNG}" srcset="${PNG} 1x,${PNG} 2x">`],
    ["<video poster=a.png></video>", `poster="${PNG}"`],
    ["<svg><image xlink:href=a.png /><use href=#a /></svg>", `xlink:href="${PNG}"`],
    ["<template><img src=a.png></template>", `<img src="${PNG}">`],
    ["<p style='background: url(a.png)'>", `url(&quot;${PNG}&quot;)`],
    ["<style>p { background: image-set('a.png' 1x type('image/png')) }</style>", `url("${PNG}") 1x type('image/png')`],
    [
      "<link rel=stylesheet href=css/main.css media=screen>",
      `<style media="screen">@import url("data:text/css;charset=utf-8;base64,${btoa(FILES["css/more.css"])}") print; ` +
      `/* url(gone.png) */ p { background: url("${PNG}"); content: "url(x)" }</style>`,
    ],
    ["<link rel=icon href=gone.png><a href=other.html>", '<head></head><body><a href="other.html">'],
    ["<script src=plain.js integrity=x></script>", `<script>${FILES["plain.js"]}</script>`],
    ["<script src=plain.js defer></script>", script(FILES["plain.js"])],
    ["<script src=markup.js></script>", script(FILES["markup.js"])],
    ["<script type=text/plain>fetch('x')</script>", "fetch('x')"],
    [`<meta http-equiv=Content-Security-Policy content="script-src 'self'">`, "script-src 'self' data:"],
    ["<script type=module>import text from 'npm:both'; run(text)</script>", '"for browsers"'],
    ["<script type=module>import text from '/a.png' with { type: 'text' }; run(text)</script>", '"png"'],
    [
      `<script type=importmap>{"imports":{"s":"./shared.js"}}</script><script type=module>import {state} from "s"; run(state)</script>`,
      '"once"',
    ],
  ];
  for (const [html, expected] of cases) {
    await t.step(html, async () => {
      const { page, warnings } = await embed(html);
      assert(page.includes(expected), page);
      assert.equal(warnings, "");
    });
  }
  await t.step("module scripts share what they import, and keep their order", async () => {
    const module = (name) => `<script type=module>import { state } from "./shared.js"; ${name}(state)</script>`;
    const { page } = await embed(module("first") + module("second"));
    assert.deepEqual(page.match(/once|first|second|<script/g), ["<script", "once", "first", "second"]);
  });
  await t.step("a path may start with the site's base", async () => {
    assert((await embed("<img src=/repo/a.png>", "/repo/")).page.includes(PNG));
  });
  await t.step("a legacy encoding becomes UTF-8, which a mark says", async () => {
    const bytes = Uint8Array.from("<meta charset=windows-1252><p>é", (character) => character.charCodeAt(0));
    assert.match((await embed(bytes)).page, /^\uFEFF.*<p>é/);
  });
  await t.step("a string that names a file gets a warning", async () => {
    assert.match((await embed("<script>function resolve() {}</script>")).warnings, /declares "resolve"/);
    assert.equal((await embed("<script>{ const resolve = 1 }</script>")).warnings, "");
    assert.match((await embed("<script>image.src = 'a.png'</script>")).warnings, /names "a\.png", which a Quick Look/);
  });
});

Deno.test("a Quick Look page that cannot be self-contained is refused, with the reference at fault", async (t) => {
  const cases = [
    ["<img src=gone.png>", /preview\.html" refers to "gone\.png", which does not exist/],
    [
      "<script src=https://cdn.example/a.js></script>",
      /"https:\/\/cdn\.example\/a\.js", which is not a file of the site/,
    ],
    ["<link rel=stylesheet href=//cdn.example/a.css>", /"\/\/cdn\.example\/a\.css", which is not a file/],
    ["<link rel=stylesheet href=css/bad.css>", /bad\.css" refers to "https:\/\/fonts\.example\/a\.woff2"/],
    ["<link rel=stylesheet href=css/loop.css>", /loop\.css" refers to "loop\.css", which imports it in turn/],
    ["<iframe src=a.png></iframe>", /"a\.png", in a frame/],
    ["<base href=/app/>", /"\/app\/", as its <base>/],
    ["<svg><use href=icons.svg#a /></svg>", /"icons\.svg#a", in a <use>/],
    ["<script src=fetches.js></script>", /fetches\.js" refers to "data\.json", which it would load as it runs/],
    ["<script>new Worker('w.js')</script>", /"w\.js", which it would load/],
    ["<script>import('./shared.js')</script>", /"\.\/shared\.js", which it would load/],
    ["<script type=module src=fetches.js></script>", /fetches\.js" refers to "data\.json"/],
    ["<script type=module>new URL('a.png', import.meta.url)</script>", /"a\.png", which it would load/],
    [
      "<script type=module>import './gone.js'</script>",
      /preview\.html" refers to "\.\/gone\.js", which cannot be found/,
    ],
    ["<script type=module>import 'https://cdn.example/m.js'</script>", /"https:\/\/cdn\.example\/m\.js", which is not/],
    ["<script type=module>import 'node:fs'</script>", /"node:fs", which no page has/],
    ["<script type=module>import './a.png'</script>", /a\.png" is not a script/],
    ["<script type=module>let = = 1</script>", /a script in .*preview\.html:1:\d+: /],
  ];
  for (const [html, message] of cases) await t.step(html, () => assert.rejects(embed(html), message));
});

Deno.test("an extension gets the system's type where there is one, and otherwise the app's own", () => {
  const extensions = ["txt", "md", "markdown", "note", "c#", "draft.md", "*"];
  const { identifiers, declarations } = contentTypesFor("com.example.app", extensions);
  const own = ["com.example.app.document.note", "com.example.app.document.c-23-"];
  assert.deepEqual(identifiers, ["public.plain-text", "net.daringfireball.markdown", ...own]);
  const names = (list) => list.map(({ UTTypeIdentifier }) => UTTypeIdentifier);
  assert.deepEqual(names(declarations.UTImportedTypeDeclarations), ["net.daringfireball.markdown"]);
  assert.deepEqual(names(declarations.UTExportedTypeDeclarations), own);

  const known = [...Object.values(SYSTEM_TYPES), ...Object.values(SHARED_TYPES).map((type) => type.extensions)].flat();
  assert.equal(new Set(known).size, known.length, "an extension has two types");
});
