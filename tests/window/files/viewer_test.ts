import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { dirname } from "node:path";
import { build, CLI, CLI_ENV } from "../../support/cli.ts";
import { startDesktop } from "../../support/desktop.ts";
import { fixture, namesIn, tempFolder, writeFiles } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { realApp } from "../../support/real_app.ts";
import { COLOR_SCHEME, startSettingsPortal } from "../../support/settings_portal.ts";

const PAPER = { light: [255, 255, 255], dark: [0x1b, 0x1d, 0x21] };
const CHART = `<svg xmlns="http://www.w3.org/2000/svg" width="300" height="60"><script>top.ran = true</script>
  <path d="M5 50 80 20l70 20 140-32" fill="none" stroke="#2f6fdd" stroke-width="4"/></svg>`;
const SCRIPTS = `<script>ran = true</script><img src="x:" onerror="ran = true"><svg onload="ran = true"></svg>
<iframe srcdoc="<script>top.ran = true</script>"></iframe><meta http-equiv="refresh" content="0;url=/icon.svg">
<a href="javascript:ran = true">Run</a><script src="/main.js?again"></script>`;
const paragraphs = (name) => Array.from({ length: 60 }, (_, index) => `${name} ${index}.\n\n`).join("");
const GUIDE = `# Field guide

Read [the source](src/tide%20table.py), skip to [the end](#the-end), or visit [the site](https://example.com/).

![Chart](images/my%20chart.svg) ![A lost photo](images/gone.png)

> [!TIP]
> Low water is **safest**. Press <kbd>F</kbd> to \`find\`.

| Port | High |
| --- | ---: |
| Lisbon | 3.4 m |

- [x] Boots
- [ ] Map

\`\`\`js
const tide = await predict("Lisbon", 12); // ${"A long line that paper must wrap. ".repeat(4)}
\`\`\`

${paragraphs("Paragraph")}## The end
`;
const FILES = {
  "docs/guide.md": GUIDE,
  "docs/images/my chart.svg": CHART,
  "docs/src/tide table.py":
    'import math\n\n\ndef height(hour: float) -> float:\n    """In metres,\n    <b>above</b> datum."""\n' +
    `    return 2.1 + math.cos(hour / 1.98)  # ${"A long comment that wraps. ".repeat(5)}\n`,
  "docs/other.draft.md": `# Draft\n\n${SCRIPTS}\n\n<style>body { display: none }</style>`,
  "docs/ports.csv": 'Port,High\n"Lisbon, PT",3.4\n',
};

function plugin(name, code) {
  return { [`${name}/package.json`]: { AnyViewer: { plugin: "./plugin" } }, [`${name}/plugin.js`]: code };
}

/** `body` is that of `toHTML`. */
function converter(name, extensions, body) {
  return plugin(
    name,
    `const fs = require("fs"); exports.extensions = ${JSON.stringify(extensions)};
    exports.toHTML = function (input, output, done) { ${body} };`,
  );
}

/** The example as it is, with the test's driver, which needs `eval`, added to its page. */
async function viewerApp() {
  const read = (name) => Deno.readFileSync(fixture(`viewer/site/${name}`));
  const site = Object.fromEntries(namesIn(fixture("viewer/site")).map((name) => [name, read(name)]));
  site["index.html"] = new TextDecoder().decode(site["index.html"])
    .replace("script-src 'self'", "script-src 'self' 'unsafe-eval'")
    .replace("</head>", '<script src="/driver.js"></script></head>');
  return await realApp(site, ["--config", fixture("viewer/htmltoapp.json")], { openGL: true });
}

Deno.test("the viewer example", async (t) => {
  await using app = await viewerApp();
  const { desktop, folder } = app;
  assert.equal(app.built.warnings, "");
  writeFiles(folder.path, FILES);
  const portal = await startSettingsPortal(desktop, COLOR_SCHEME.light);
  await app.launch(["docs/guide.md"], { cwd: folder.path });
  const guide = app.inWindow(1);
  const textOf = (selector) => document.querySelector(selector)?.textContent;
  const problems = () => document.getElementById("viewer-problems").innerText;
  const tells = (window, pattern) => eventually(async () => assert.match(await window.evaluate(problems), pattern));
  const hasPaper = (title, colour) =>
    eventually(async () => {
      const { x, y, width, height } = desktop.geometry(await desktop.window(title));
      assert.deepEqual(desktop.pixel(x + width - 28, y + height - 30), colour);
    });

  await t.step("shows Markdown with its images, in light and dark", async () => {
    await guide.shows(textOf, "Field guide", "h1");
    await guide.shows(() => [...document.querySelectorAll("article img")].map((image) => image.naturalWidth), [300]);
    await guide.shows(textOf, "A lost photo", ".missing-image");
    await guide.shows(textOf, "const", "pre .hljs-keyword");
    await hasPaper("guide.md", PAPER.light);
    desktop.screenshot("viewer-light");
    portal.change("color-scheme", COLOR_SCHEME.dark);
    await hasPaper("guide.md", PAPER.dark);
    desktop.screenshot("viewer-dark");
  });

  await t.step("a link to a file gives it one window, with highlighted lines", async () => {
    const follow = (text) => [...document.links].find((link) => link.textContent === text).click();
    await guide.evaluate(follow, "the source");
    await app.inWindow(2).shows(textOf, '    <b>above</b> datum."""', '[data-number="6"] .hljs-string');
    await app.hasWindows("guide.md", "tide table.py");
    desktop.screenshot("viewer-source");
    await app.activate("guide.md");
    await app.open("docs/src/tide table.py");
    await app.isInFront("tide table.py");
    await app.hasWindows("guide.md", "tide table.py");
    await app.closeWindow("tide table.py");
    await guide.evaluate(follow, "the site");
    await eventually(() => assert.deepEqual(desktop.opened(), ["https://example.com/"]));
    await guide.evaluate(follow, "the end");
    await guide.shows(() => document.querySelector("h2").getBoundingClientRect().bottom <= innerHeight, true);
  });

  await t.step("follows changes to the file, and keeps its place", async () => {
    const topOf = (text) =>
      Math.round([...document.querySelectorAll("p")].find((p) => p.textContent === text).getBoundingClientRect().top);
    await guide.evaluate((top) => scrollBy(0, top - 100), await guide.evaluate(topOf, "Paragraph 30."));
    const isInPlace = () =>
      eventually(async () => assert(Math.abs(await guide.evaluate(topOf, "Paragraph 30.") - 100) <= 2));
    await isInPlace();
    writeFiles(folder.path, { "docs/new.tmp": `# Longer\n\n${paragraphs("Preface")}${GUIDE}` });
    Deno.renameSync(folder.at("docs/new.tmp"), folder.at("docs/guide.md"));
    await guide.shows(textOf, "Longer", "h1");
    await isInPlace();
    await app.loads(() => guide.evaluate(() => void setTimeout(() => location.reload())));
    await isInPlace();
    Deno.removeSync(folder.at("docs/guide.md"));
    await tells(guide, /guide\.md has been moved or deleted/);
    writeFiles(folder.path, { "docs/guide.md": GUIDE });
    await guide.shows(textOf, "Field guide", "h1");
    await guide.shows(problems, "");
  });

  await t.step("prints on white, with nothing cut off", async () => {
    // The rules that paper gets, since the tests read no PDF.
    const printed = await guide.evaluate(() => {
      const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]).filter((rule) => rule.media);
      const before = rules.map((rule) => rule.media.mediaText);
      const swapped = (media) => media === "print" ? "screen" : media.replace("screen", "print");
      for (const rule of rules) rule.media.mediaText = swapped(rule.media.mediaText);
      const { scrollWidth, clientWidth } = document.querySelector("pre");
      const result = [getComputedStyle(document.documentElement).backgroundColor, scrollWidth <= clientWidth];
      rules.forEach((rule, index) => rule.media.mediaText = before[index]);
      return result;
    });
    assert.deepEqual(printed, ["rgb(255, 255, 255)", true]);
  });

  const draft = app.inWindow(3);
  const scriptsIn = () => [
    "ran" in self,
    location.pathname,
    document.querySelectorAll("main :is(script, iframe, meta, [onerror], [onload], [href^=javascript])").length,
  ];
  await t.step("no script in a file runs", async () => {
    await app.open("docs/other.draft.md");
    await draft.shows(textOf, "Draft", "h1");
    assert.deepEqual(await draft.evaluate(scriptsIn), [false, "/", 0]);
    assert.equal(await draft.evaluate(() => getComputedStyle(document.body).display), "block");
  });

  const plugins = desktop.home.at(".local/share", app.built.id, "backend/plugins");
  await t.step("plug-ins take effect at once, the longest extension wins, and their scripts do not run", async () => {
    const html = `<style>h1 { color: green }</style><body><h1>NAME</h1>${SCRIPTS}`;
    writeFiles(plugins, {
      ...converter("a-short", ["md"], 'fs.writeFileSync(output.path, "<h1>Short</h1>"); done();'),
      ...converter("b-long", ["draft.md"], 'fs.writeFile(output.path, require("fill")(input.basename), done);'),
      "b-long/node_modules/fill/index.js": `module.exports = (name) => ${JSON.stringify(html)}.replace("NAME", name);`,
      "no-plug-in/package.json": { name: "helper" },
    });
    await guide.shows(textOf, "Short", "h1");
    await draft.shows(textOf, "other.draft.md", "h1");
    await draft.shows(() => getComputedStyle(document.querySelector("h1")).color, "rgb(0, 128, 0)");
    assert.deepEqual(await draft.evaluate(scriptsIn), [false, "/", 0]);
    await draft.shows(problems, "");
  });

  await t.step("a broken plug-in shows its error, and spoils nothing else", async () => {
    const failing = (body) => converter("a-short", ["md"], body);
    const cases = [
      [failing('throw new TypeError("no ink")'), /a-short failed on this file[^]*TypeError: no ink\n.*plugin\.js:2/],
      [failing('done(new Error("no paper"))'), /no paper/],
      [failing('setTimeout(() => { throw new Error("later") })'), /later/],
      [failing("process.exit(3)"), /exited with code 3/],
      [failing("done()"), /wrote nothing/],
      [plugin("a-short", "exports.extensions = ["), /a-short cannot be loaded[^]*SyntaxError/],
      [{ "a-short/package.json": "{" }, /a-short cannot be loaded[^]*package\.json: /],
    ];
    for (const [index, [files, error]] of cases.entries()) {
      writeFiles(plugins, files);
      await tells(guide, error);
      await guide.shows(textOf, "Field guide", "h1");
      await draft.shows(textOf, "other.draft.md", "h1");
      if (index > 0) continue;
      await app.activate("guide.md");
      desktop.screenshot("viewer-broken-plugin");
    }
    Deno.removeSync(`${plugins}/a-short`, { recursive: true });
    await guide.shows(problems, "");
  });

  await t.step("the example plug-in works, even beside one that never finishes loading", async () => {
    writeFiles(plugins, plugin("a-stuck", "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);"));
    cpSync(fixture("viewer/plugins/csv"), `${plugins}/csv`, { recursive: true });
    await app.open("docs/ports.csv");
    await app.inWindow(4).shows(textOf, "Lisbon, PT", "td");
    desktop.screenshot("viewer-plugin");
    await guide.evaluate(() => HTMLtoApp.backend.revealPlugins());
    await eventually(() => assert.equal(desktop.opened().at(-1), dirname(plugins)));
  });
  assert.equal(app.log(), "");
});

Deno.test("the viewer example builds with Quick Look for Markdown, and its page shows a file", async () => {
  using folder = tempFolder({
    "guide.md": `<table><td bgcolor="#008000" width="700" height="60"></table>\n\n${GUIDE}${SCRIPTS}`,
  });
  const built = build(fixture("viewer"), folder.at("out"), ["--target", "macos-arm64"]);
  assert.deepEqual([built.quickLook.contentTypes, built.warnings], [["net.daringfireball.markdown"], ""]);

  await using desktop = await startDesktop();
  const args = [...CLI, "run", fixture("viewer"), "--quick-look", fixture("viewer/quick_look/preview.html")];
  desktop.start(Deno.execPath(), [...args, "--", folder.at("guide.md")], { env: CLI_ENV });
  const window = await eventually(() => desktop.window("Viewer Quick Look"), 120_000);
  await eventually(() => {
    const { x, y } = desktop.geometry(window);
    assert.deepEqual(desktop.pixel(x + 200, y + 80), [0, 128, 0]);
  });
  desktop.screenshot("viewer-quick-look");
});
