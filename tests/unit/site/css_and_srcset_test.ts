import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { INPUT_LIMITS } from "../../../compiler/input/limits.ts";
import { selfContainedPage } from "../../../compiler/macos/quick_look/self_contained.ts";
import { resolveSettings } from "../../../compiler/settings/mod.ts";
import { cssAddresses, replaceCssAddresses } from "../../../compiler/site/css_addresses.ts";
import { replaceSrcsetUrls, srcsetUrls } from "../../../compiler/site/srcset.ts";
import { tempFolder } from "../../support/files.ts";
import { drawImage } from "../../support/icons.ts";
import { recordingReporter } from "../../support/settings.ts";

const DATA = "A+/=".repeat(5000);

Deno.test("CSS gives the addresses that a browser loads, and no others", async (t) => {
  const cases = {
    "each way to quote": [`a{b:url(a),URL( 'b' ),url("c")}`, "file a", "file b", "file c"],
    "commas and brackets": [`a{b:url(a,b.png),url("c (1).png")}`, "file a,b.png", "file c (1).png"],
    "escapes": [String.raw`a{b:url(a\ \(1\).png),url("\e9 \".png")}`, "file a (1).png", 'file é".png'],
    "an escaped name": [String.raw`a{b:\75rl(a)}`, "file a"],
    "a string over two lines": ['a{b:url("a\\\r\nb")}', "file ab"],
    "comments": ["/* url(a) */ a{b:url(b)} /* url(c)", "file b"],
    "a comment's marks in strings": [`a{b:"/*";c:url(a);d:"*/"}`, "file a"],
    "a comment's marks in addresses": ["a{b:url(a/*.png);c:url(b*/c)}", "file a/*.png", "file b*/c"],
    "an address in a string": [`a{content:"url(a) @import 'b'"}`],
    "an address in a data: URL": [`a{b:url("data:,<a b='url(c)'/>")}`, "file data:,<a b='url(c)'/>"],
    "another function": ["a{b:my-url(a)}"],
    "a bad address": ["a{b:url(a b.png);c:url(c)}", "file c"],
    "an end that is missing": ['a{b:url("a"', "file a"],
    "image-set()": [
      `a{b:image-set("a" 1x type("image/png"),url(b) 2x,linear-gradient(red,blue) 3x,'c' 4x);c:-webkit-image-set("d" 1x)}`,
      ...["file a", "file b", "file c", "file d"],
    ],
    "each form of @import": [
      `@import"a";@IMPORT/**/'b' print;@import url(c;d) layer(x);@import url("e") supports(background:url(f));`,
      ...["style sheet a", "style sheet b", "style sheet c;d", "style sheet e"],
    ],
    "rules that load nothing": ["@namespace a url(a;b);@supports (b:url(b)){a{b:url(c)}}", "file c"],
    "@font-face": [
      `@media all{@font-face{font-family:"}";src:local("a"),url(b) format("woff2")}a{b:url(c)}}`,
      ...["font b", "file c"],
    ],
    "nesting past the limit": [`a{b:url(a)}${"(".repeat(INPUT_LIMITS.nesting + 1)}url(b)`, "file a"],
  };
  for (const [name, [css, ...expected]] of Object.entries(cases)) {
    await t.step(name, () => assert.deepEqual(cssAddresses(css).map(({ kind, url }) => `${kind} ${url}`), expected));
  }
});

Deno.test("replacing an address leaves the rest of the CSS as it was", async (t) => {
  const embedded = `b:url(data:;base64,${DATA});/*${DATA}*/c:url("data:;base64,${DATA}")`;
  const cases = {
    "white space and comments": [`a{b:url( 'a' /**/ ) /* 😀 */,url( b )}\r\n`, "a{b:X(a) /* 😀 */,X(b)}\r\n"],
    "an import without a space": ['@import"a" print;', "@import X(a) print;"],
    "long embedded data": [
      `a{${embedded};d:url(a);${embedded};e:url("b")}`,
      `a{${embedded};d:X(a);${embedded};e:X(b)}`,
    ],
  };
  const replace = ({ url }) => url.startsWith("data:") ? undefined : `X(${url})`;
  for (const [name, [css, expected]] of Object.entries(cases)) {
    await t.step(name, () => assert.equal(replaceCssAddresses(css, replace), expected));
  }
});

Deno.test("embedded data is not tokenized, however long it is", () => {
  const css = `a{b:url("data:;base64,${DATA.repeat(1000)}")}`;
  const [{ url, start, end }] = cssAddresses(css);
  assert(url.length < 100);
  assert.deepEqual([start, end], [4, css.length - 1]);
});

Deno.test("a srcset gives the addresses that a browser chooses from", async (t) => {
  const cases = {
    "no space after a comma": ["a 1x,b 1.5x,c .5x,d 1e1x,e 100w", "a", "b", "c", "d", "e"],
    "commas in an address": ["w_100,h_50/a.png 1x, w_200,h_100/a.png 2x", "w_100,h_50/a.png", "w_200,h_100/a.png"],
    "a data: URL": ["data:image/png;base64,AA== 1x,b.png 2x", "data:image/png;base64,AA==", "b.png"],
    "no descriptor": ["a.png, b.png 2x", "a.png", "b.png"],
    "stray commas and lines": [" ,\n\ta.png  1x ,, b.png,,\r\n", "a.png", "b.png"],
    "a space that is not ASCII": ["a\u00A0b.png 2x", "a\u00A0b.png"],
    "a bad candidate among good ones": ["a.png 1x, my photo.png 2x, c.png 3x", "a.png", "c.png"],
    "a long run of commas": [`a${",".repeat(1e6)}b, c.png 2x`, "c.png"],
    "nothing": [" "],
  };
  for (const [name, [srcset, ...expected]] of Object.entries(cases)) {
    await t.step(name, () => assert.deepEqual(srcsetUrls(srcset), expected));
  }
  assert.equal(replaceSrcsetUrls(" a,b 1x,c 2x ,\nd, e f", (url) => `<${url}>`), " <a,b> 1x,<c> 2x ,\n<d>, e f");
});

const AWKWARD_SITE = {
  "page.html": '<link rel=stylesheet href=a.css><img srcset="w_1,h_1.png .5x,two.png 2x">',
  "a.css": String.raw`a{content:"/*";b:url(a\ \(1\).png);c:image-set("set" 1x);d:url("two.png#\"\3c/style>")}/**/`,
  "w_1,h_1.png": "1",
  "two.png": "2",
  "a (1).png": "3",
  "set": "4",
};

Deno.test("a single page brings the files that its CSS and srcset name", () => {
  using folder = tempFolder({ ...AWKWARD_SITE, "unused.png": "" });
  const { site } = resolveSettings({ source: folder.at("page.html") }, recordingReporter());
  assert.deepEqual(site.files.map(({ sitePath }) => sitePath), Object.keys(AWKWARD_SITE).sort());
});

Deno.test("a Quick Look page embeds the same files", async () => {
  using folder = tempFolder(AWKWARD_SITE);
  const page = await selfContainedPage(folder.at("page.html"), { root: folder.path }, recordingReporter());
  const embedded = [...page.matchAll(/;base64,([\w=]+)/g)].map(([, data]) => atob(data));
  assert.deepEqual(embedded, ["3", "4", "2", "1", "2"]);
  assert(page.includes('#%22%3C/style>")'), "a fragment ends neither its string nor its element");
});

Deno.test("an icon's reference may be quoted or escaped", async (t) => {
  const draw = async (fill) => {
    const gradient = '<linearGradient id="a.b"><stop stop-color="red"/></linearGradient>';
    const content = `${gradient}<style>rect{fill:${fill}}</style><rect width="9" height="9"/>`;
    return await drawImage(Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">${content}</svg>`));
  };
  for (const fill of ["url( '#a.b' ) blue", String.raw`URL(#a\.b) blue`]) {
    await t.step(fill, async () => assert.equal((await draw(fill)).at(50, 50), "red"));
  }
});
