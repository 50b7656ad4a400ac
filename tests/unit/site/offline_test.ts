import assert from "node:assert/strict";
import { resolveSettings } from "../../../compiler/settings/mod.ts";
import { warnAboutOffline } from "../../../compiler/site/offline.ts";
import { tempFolder } from "../../support/files.ts";
import { recordingReporter, settingsOf } from "../../support/settings.ts";

async function warningsFor(page, files = {}, { source = "", ...flags } = {}) {
  using folder = tempFolder({ "index.html": page, ...files });
  const reporter = recordingReporter();
  const { site, entry } = resolveSettings({ source: folder.at(source), ...flags }, reporter);
  await warnAboutOffline(site, entry, reporter);
  return reporter.warnings;
}

Deno.test("what will break offline gives one warning that names the file and the address", async (t) => {
  const SHEET = '<link rel=stylesheet href="css/a.css">';
  const MODULE = '<script type=module src="js/a.js"></script>';
  const cases = [
    [
      "a script",
      '<script src="https://a.test/x.js"></script>',
      {},
      /"index\.html" loads the script https:\/\/a\.test\/x\.js from the network/,
    ],
    ["no scheme", '<LINK REL="Stylesheet" HREF=" //a.test/x.css">', {}, /style sheet \/\/a\.test\/x\.css/],
    ["a preloaded font", '<link rel=preload as=font href="http://a.test/f">', {}, /the font http/],
    [
      "@import",
      SHEET,
      { "css/a.css": "@import url(https://a.test/css?f=A:wght@4;7);" },
      /"css\/a\.css" loads the style sheet \S+4;7 /,
    ],
    ["@font-face", '<style>@font-face { src: url("https://a.test/f.woff2") }</style>', {}, /the font https/],
    [
      "a nested import",
      MODULE,
      { "js/a.js": 'import"./b.js"', "js/b.js": 'export*from"https://a.test/m"' },
      /"js\/b\.js" loads the script/,
    ],
    ["a dynamic import", '<script>import("https://a.test/m")</script>', {}, /the script https/],
    ["an import map", '<script type=importmap>{"imports": {"m": "https://a.test/m"}}</script>', {}, /the script https/],
    ["a remote base", '<base href="https://a.test/v/"><script src="x.js"></script>', {}, /https:\/\/a\.test\/v\/x\.js/],
    ["another page", "<p>", { "b/c.html": '<script src="https://a.test/x.js"></script>' }, /"b\/c\.html" loads/],
    [
      "a missing image, twice",
      '<img src="a.png"><img srcset="/a.png 2x">',
      {},
      /refers to "a\.png", which is not in the site/,
    ],
    [
      "a missing background",
      SHEET,
      { "css/a.css": "p { background: url(a.png) }", "a.png": "" },
      /"css\/a\.css" refers to "a\.png"/,
    ],
    ["a missing module", MODULE, { "js/a.js": 'import x from "./gone.js"' }, /"\.\/gone\.js"/],
    ["a missing page", '<a href="gone.html">', {}, /"gone\.html"/],
    ["a path for a subfolder", '<img src="/repo/a.png">', { "a.png": "" }, /"\/repo\/a\.png"/],
    [
      "an excluded file",
      '<img src="d/a.png">',
      { "d/a.png": "", "htmltoapp.json": { exclude: ["d"] } },
      /left out.*--exclude/,
    ],
    ["source code", '<script type=module src="/src/main.tsx"></script>', { "src/main.tsx": "" }, /Build the project/],
  ];
  for (const [name, page, files, expected] of cases) {
    await t.step(name, async () => {
      const warnings = await warningsFor(page, files);
      assert.equal(warnings.length, 1, warnings.join("\n"));
      assert.match(warnings[0], expected);
    });
  }
  assert.match((await warningsFor('<img src="a.png">', {}, { source: "index.html" })).join(), /"a\.png"/);
});

Deno.test("what works gives none", async () => {
  const page = `<link rel=canonical href="https://a.test/"><link rel=preconnect href="https://a.test">
    <a href="https://a.test/x.js"></a><a href="/"></a><a href="#top"></a><a href="/notes/7"></a><a href="mailto:a@a.test"></a>
    <a href="guide/"></a><a href="about"></a><img src="IMG/A%20b.png?v=1#x"><img src="data:image/gif;base64,AA"><img src="">
    <img src="{{ photo }}.png"><!-- <script src="https://a.test/old.js"></script> --><svg><use href="#icon"/></svg>
    <p style="fill: url(#paint)"><style>/* url(gone.png) */ @namespace svg url(svg.ns);</style>
    <script type="text/template">import "./gone.js"</script><script>const broken = import(</script>
    <script type=module>
      import "bare"; // import "./gone.js"
      const text = 'import "./gone.js"', page = import(\`./pages/\${name}.js\`), here = import.meta.url;
    </script>`;
  const files = {
    "guide/index.html": '<base href="/"><img src="img/a b.png">',
    "about.html": "<p>",
    "img/a b.png": "",
  };
  assert.deepEqual(await warningsFor(page, files), []);
});

Deno.test("a long list is cut short", async () => {
  const warnings = await warningsFor(Array.from({ length: 25 }, (_, index) => `<img src="${index}.png">`).join(""));
  assert.equal(warnings.length, 11);
  assert.match(warnings.at(-1), /^15 more/);
});

Deno.test("a project's root is answered with its built folder", () => {
  for (const built of ["dist", "build", "out"]) {
    const project = { "site/package.json": {}, [`site/${built}/index.html`]: "<p>" };
    const suggestion = new RegExp(`Did you mean its built site, ".*/site/${built}"`);
    assert.throws(() => settingsOf(project), suggestion);
    assert.match(settingsOf({ ...project, "site/index.html": "<p>" }).warnings, suggestion);
    assert.equal(settingsOf(project, { entry: `${built}/index.html` }).warnings, "");
  }
  assert.equal(settingsOf({ "site/index.html": "<p>", "site/build/index.html": "<p>How to build" }).warnings, "");
});
