import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { makeIcon } from "../../../compiler/icon/mod.ts";
import { identifyImage } from "../../../compiler/icon/source_image.ts";
import { drawImage } from "../../support/icons.ts";
import { recordingReporter } from "../../support/settings.ts";

const svg = (content, root = "") =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100" ${root}>${content}</svg>`;
const draw = (content, root) => drawImage(Buffer.from(svg(content, root)));
const rect = (attributes = "") => `<rect id="r" class="a" width="100" height="100" ${attributes}/>`;
const styled = (css, attributes) => `<style>${css}</style><g>${rect(attributes)}</g>`;

Deno.test("an SVG's colours and CSS work as in a browser", async (t) => {
  const cases = {
    "display-p3": rect('style="fill:blue;fill:color(display-p3 1 0 0)"'),
    "oklch": rect('fill="oklch(62.8% 0.258 29.2)"'),
    "color-mix": rect('color="red" fill="color-mix(in srgb, currentColor 90%, blue)"'),
    "light-dark": rect('fill="light-dark(red, blue)"'),
    "variables": styled(":root{--a:var(--b);--b:255 0 0}.a{fill:rgb(var(--a))}"),
    "a variable's fallback": styled(":root{--a:var(--a)}.a{fill:var(--a, red)}"),
    "variables through use": `<defs>${rect('fill="var(--c)"')}</defs><use href="#r" style="--c:red"/>`,
    "specificity": styled("#r{fill:red} g rect.a{fill:blue}"),
    "important": styled("rect{fill:red!important}", 'style="fill:blue"'),
    "light mode": styled(
      "@media (prefers-color-scheme:light){.a{fill:red}}@media (prefers-color-scheme:dark){.a{fill:blue}}",
    ),
    "nesting and layers": styled("g{rect:not(.b){fill:red}}@layer x{#r{fill:blue}}"),
    "CDATA and comments": styled("<![CDATA[/* } */ g > .a{FILL:RED}]]>"),
    "geometry": '<circle fill="red" style="cx:50px;cy:50px;r:calc(1rem + 4px)"/>',
    "calc with a percentage": '<rect fill="red" height="60vh" style="width:calc(100% - 2em)"/>',
    "capitals": '<path d="M0 40H100" style="stroke:RED;stroke-width:30PX"/>',
    "pathLength": '<g stroke-dasharray=".6 9"><path d="M0 50H100" pathLength="1" stroke="red" stroke-width="9"/></g>',
    "a transform's origin":
      '<rect width="9" height="9" fill="red" style="transform:rotate(.5turn);transform-origin:27px 27px"/>',
    "a transform's box":
      '<rect x="30" y="30" width="9" height="9" fill="red" style="scale:5;transform-origin:center;transform-box:fill-box"/>',
    "an SVG inside": `<image width="100" height="100" href="data:image/svg+xml,${
      encodeURIComponent(svg(styled(".a{fill:hwb(0 0% 0%)}")))
    }"/>`,
  };
  for (const [name, content] of Object.entries(cases)) {
    await t.step(name, async () => {
      const { at, flaws } = await draw(content);
      assert.deepEqual([at(50, 50), flaws], ["red", []]);
    });
  }
  assert.equal((await draw("", 'style="background:red"')).at(50, 50), "red");
});

Deno.test("a CSS shape clips an element", async (t) => {
  const shapes = [
    "circle(20%)",
    "ellipse(20px 40% at center)",
    "inset(30% round 4px)",
    "polygon(50% 0, 100% 100%, 0 100%)",
    "path('M30 30H70V70H30Z')",
  ];
  for (const shape of shapes) {
    await t.step(shape, async () => {
      const { at, flaws } = await draw(`<rect width="100%" height="100%" fill="red" style="clip-path:${shape}"/>`);
      assert.deepEqual([at(50, 50), at(20, 20), flaws], ["red", "clear", []]);
    });
  }
});

Deno.test("an SVG is read as programs save it", async (t) => {
  const red = svg(rect('fill="red"'));
  const cases = {
    "svgz": gzipSync(red),
    "UTF-16": Buffer.from(`\uFEFF<?xml version="1.0" encoding="UTF-16"?>${red}`, "utf16le"),
    "a long comment first": `<!-- <b> ${"licence ".repeat(2000)}-->${red}`,
    "entities": `<!DOCTYPE svg [<!ENTITY st "fill:red">]>${svg(rect('style="&st;"'))}`,
    "no namespace": `<svg viewBox="0 0 100 100"><defs>${rect('fill="red"')}</defs><use xlink:href="#r"/></svg>`,
    "a prefix": red.replace(/<(\/?)/g, "<$1s:").replace("xmlns", "xmlns:s"),
  };
  for (const [name, file] of Object.entries(cases)) {
    await t.step(name, async () => assert.equal((await drawImage(Buffer.from(file))).at(50, 50), "red"));
  }
});

Deno.test("text takes its font from the shorthand, and each generic family and weight has its own", async () => {
  const text = async (attributes) =>
    Buffer.from((await draw(`<text y="70" ${attributes}>Ag</text>`)).pixels).toString("hex");
  const bold = await text('style="font: bold 60px/1 sans-serif"');
  assert(bold === await text('font-size="3.75rem" font-weight="750" font-family="Arial"'));
  const others = ["60px sans-serif", "italic 60px sans-serif", "60px serif", "60px monospace"];
  const drawn = await Promise.all(others.map((font) => text(`style="font:${font}"`)));
  assert.equal(new Set([bold, ...drawn]).size, 5);
});

Deno.test("an emoji is drawn in colour, where the text puts it", async () => {
  assert.equal((await draw('<text y=".9em" font-size="90">&#x2764;&#xFE0F;</text>')).at(45, 50), "red");
  const { at } = await draw(
    '<text x="75%" y="75%" font-size="40" text-anchor="middle" dominant-baseline="central">🟥</text>',
  );
  assert.deepEqual([at(60, 88), at(88, 88), at(50, 50)], ["red", "red", "clear"]);
});

Deno.test("an emoji takes its place among letters, and turns with them", async () => {
  // The two letters of this font are 48 wide.
  const line = (attributes) => `<text y="60" font-size="40" font-family="monospace" ${attributes}>\n  ..🟥\n</text>`;
  const { at, flaws } = await draw(line(""));
  assert.deepEqual([at(40, 45), at(55, 45), at(82, 45), at(93, 45), flaws], ["clear", "red", "red", "clear", []]);
  assert.equal((await draw(line('transform="rotate(90 50 50)"'))).at(55, 82), "red");
});

Deno.test("a flag's emoji is its flag", async () => {
  const flag = (emoji) => draw(`<text y="86" font-size="100">${emoji}</text>`);
  const { at } = await flag("🇫🇷");
  assert.deepEqual([at(15, 50), at(50, 50), at(85, 50), at(50, 5)], ["blue", "white", "red", "clear"]);
  assert.equal((await flag("🏴\u{E0067}\u{E0062}\u{E0065}\u{E006E}\u{E0067}\u{E007F}")).at(50, 50), "red");
});

Deno.test("Arabic is drawn with a font of this machine, joined and from right to left", async () => {
  async function inkedColumns(text, attributes = 'x="5"') {
    const { pixels, flaws } = await draw(`<text y="60" font-size="30" ${attributes}>${text}</text>`);
    assert.deepEqual(flaws, []);
    const all = [...Array(100).keys()];
    return all.filter((x) => all.some((y) => pixels[4 * (100 * y + x) + 3] > 0));
  }
  const joined = await inkedColumns("ببب");
  assert.equal(joined.at(-1) - joined[0] + 1, joined.length);
  assert(joined.length < 2.5 * (await inkedColumns("ب")).length);
  assert((await inkedColumns("ببب", 'x="70" direction="rtl"')).at(-1) < 72);
});

Deno.test("what cannot be drawn is reported, also when the icon comes from the cache", async (t) => {
  const cases = [
    ["<foreignObject/>", /HTML in its <foreignObject>/],
    ['<image href="photo.png"/>', /"photo\.png" that it links to/],
    ['<text font-family="Pacifico">a</text>', /stands in for "Pacifico"/],
    [rect('style="clip-path:xywh(0 0 9px 9px)"'), /clip-path: xywh/],
    ['<path d="M0 0h9" vector-effect="non-scaling-stroke"/>', /vector-effect: non-scaling-stroke/],
    ["<text>&#x5FFF0;</text>", /cannot be used: this machine has no font for "\u{5FFF0}"/u],
    ["<text>🇶🇶</text>", /cannot be used: there is no picture for its emoji "🇶🇶"/],
  ];
  for (const [content, warning] of cases) {
    await t.step(content, async () => {
      const dataUrl = `data:image/svg+xml,${encodeURIComponent(svg(rect() + content))}`;
      for (const _ of ["first", "again"]) {
        const reporter = recordingReporter();
        await makeIcon({ name: "Notes", found: [[{ dataUrl }]] }, reporter);
        assert.match(reporter.warnings.join(), warning);
      }
    });
  }
});

Deno.test("a file of another kind is named for what it is", () => {
  const cases = [
    ["%PDF-1.7", /a PDF/],
    ["II*\0", /a TIFF/],
    ["\0\0\0\x18ftypheic", /a HEIC image/],
    ["\xFF\xD8\xFF\xC9\0\x11\x08\0\x10\0\x10\x03\0", /arithmetic coding/],
    ["\xFF\xD8\xFF\xC1\0\x11\x0C\0\x10\0\x10\x03\0", /12-bit JPEG/],
    ["<!doctype html><body><svg></svg>", /a web page/],
    ["version https://git-lfs.github.com/spec/v1", /Git LFS pointer/],
  ];
  for (const [start, kind] of cases) assert.throws(() => identifyImage(Buffer.from(start, "latin1")), kind);
});
