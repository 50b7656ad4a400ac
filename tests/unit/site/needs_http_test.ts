import assert from "node:assert/strict";
import { resolveSettings } from "../../../compiler/settings/mod.ts";
import { warnAboutOrigin } from "../../../compiler/site/needs_http.ts";
import { buildDevPreview, buildPreview } from "../../../tools/preview/mod.ts";
import { tempFolder } from "../../support/files.ts";
import { recordingReporter } from "../../support/settings.ts";

function warningsFor(files, flags = {}) {
  using folder = tempFolder({ "index.html": "<p>", ...files });
  const reporter = recordingReporter();
  warnAboutOrigin(resolveSettings({ source: folder.path, ...flags }, recordingReporter()), reporter);
  return reporter.warnings;
}

const REGISTER = 'navigator.serviceWorker.register("/offline.js?v=2")';
const COMPUTED = "navigator.serviceWorker.register(this.url)";
const COI = { "coi-serviceworker.min.js": "n.serviceWorker.register(window.document.currentScript.src)" };
const PIXI = { "pixi.min.js": 'log("PixiJS")', "img/r.png": "" };
const inPage = (markup) => ({ "index.html": markup });

Deno.test("a site that needs HTTP gives one warning that names the flag, and none with the flag", async (t) => {
  const cases = [
    ["a worker in a page", { ...inPage(`<script>${REGISTER}</script>`), "offline.js": "" }, /"index.html" registers/],
    ["a worker in a chunk", { "assets/a.js": `f("*/*");${REGISTER}`, "offline.js": "" }, /"assets\/a.js" registers/],
    ["a worker known by its name", { "a.js": COMPUTED, "ngsw-worker.js": "" }, /"a.js" registers/],
    ["a worker known by its code", { "a.js": COMPUTED, "b.js": "self.addEventListener('fetch', f)" }, /"a.js"/],
    ["coi-serviceworker", COI, /registers a service worker/],
    ["a YouTube frame", { "a/b.html": '<iframe src="//www.youtube-nocookie.com/embed/x"></iframe>' }, /YouTube/],
    ["YouTube's API", inPage('<script src="https://www.youtube.com/iframe_api"></script>'), /YouTube/],
    ["a video in a bundle", { "a.js": 'h("iframe",{src:"https://www.youtube.com/embed/abcdefgh-_1"})' }, /YouTube/],
    ["a frame that asks for a Referer", inPage('<iframe src="https://a.test/" referrerpolicy="origin">'), /a\.test/],
    ["map tiles", { "a.js": 'L.tileLayer("https://{s}.tile.openstreetmap.org/{z}/{x}/{y}.png")' }, /Referer/],
    ["JupyterLite", { "jupyter-lite.json": "{}", "a.js": COMPUTED, "service-worker.js": "" }, /JupyterLite/],
    ["PixiJS under a base", { ...PIXI, "htmltoapp.json": { base: "/g/" }, "a.js": 'load("/g/img/r.png")' }, /PixiJS/],
    ["PixiJS", { ...PIXI, "a.js": 'load("/img/r.png")' }, /"a.js" names "\/img\/r.png"/],
  ];
  for (const [name, files, expected] of cases) {
    await t.step(name, () => {
      const warnings = warningsFor(files);
      assert.equal(warnings.length, 1, warnings.join("\n"));
      assert.match(warnings[0], expected);
      assert.match(warnings[0], /--origin http/);
      assert.deepEqual(warningsFor(files, { origin: "http" }), []);
    });
  }
});

Deno.test("what only looks like a need for HTTP gives no warning", async (t) => {
  const cases = [
    ["a library's registration, with no worker in the site", { "a.js": `${COMPUTED};${REGISTER}` }],
    ["a worker that nothing registers", { "sw.js": "addEventListener('fetch', f)" }],
    ["comments", { "a.js": `// ${REGISTER}\n/*\n${REGISTER}\n*/`, "offline.js": "" }],
    ["a code sample", { ...inPage(`<pre>${REGISTER}</pre><!-- <script>${REGISTER}</script> -->`), "offline.js": "" }],
    ["packages", { "node_modules/a/a.js": REGISTER, "offline.js": "" }],
    ["coi-serviceworker in an isolated app", COI, { crossOriginIsolated: true }],
    ["a frame that asks for no Referer", inPage('<iframe src="https://a.test/" referrerpolicy="no-referrer">')],
    [
      "a map as Google hands it out",
      inPage('<iframe src="https://www.google.com/maps/embed" referrerpolicy="origin">'),
    ],
    ["a link to YouTube", inPage('<a href="https://www.youtube.com/embed/abcdefghijk">')],
    ["an editor that can embed YouTube", { "a.js": 'return "https://www.youtube.com/embed/" + id' }],
    ["PixiJS with relative paths", { ...PIXI, "a.js": 'load("img/r.png")' }],
    ["a root path without PixiJS", { "img/r.png": "", "a.js": 'load("/img/r.png")' }],
  ];
  for (const [name, files, flags] of cases) await t.step(name, () => assert.deepEqual(warningsFor(files, flags), []));
});

Deno.test("run and dev give the same warning", async () => {
  const files = { ...inPage(`<script>${REGISTER}</script>`), "offline.js": "" };
  using site = tempFolder(files);
  for (const preview of [buildPreview, buildDevPreview]) {
    using out = tempFolder();
    const reporter = recordingReporter();
    await preview({ source: site.path, engine: "stock" }, out.path, reporter);
    assert.deepEqual(reporter.warnings, warningsFor(files));
  }
});
