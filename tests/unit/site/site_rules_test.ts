import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { resolveSettings } from "../../../compiler/settings/mod.ts";
import { warnAboutOffline } from "../../../compiler/site/offline.ts";
import { tempFolder } from "../../support/files.ts";
import { recordingReporter, settingsOf } from "../../support/settings.ts";

const ISOLATION = "  Cross-Origin-Opener-Policy: same-origin\n  Cross-Origin-Embedder-Policy: require-corp\n";

function settingsFor(files, flags) {
  const all = Object.entries({ "index.html": "<p>", ...files }).map(([name, content]) => [`site/${name}`, content]);
  return settingsOf(Object.fromEntries(all), flags);
}

Deno.test("the base is found where the entry page's references resolve only that way", async (t) => {
  const script = (url) => `<script src="${url}"></script>`;
  const cases = [
    ["a script", script("/repo/js/a.js"), "/repo/"],
    ["two levels, encoded", script("/my%20docs/v2/js/a.js?v=1"), "/my docs/v2/"],
    ["an inline import", '<script type=module>import("/repo/js/a.js")</script>', "/repo/"],
    ["a base element", '<base href="/repo/"><img src="logo.png">', "/repo/"],
    ["a base that is also a folder", script("/js/js/a.js"), "/js/"],
    ["the root", script("/js/a.js"), undefined],
    ["relative paths", script("repo/js/a.js"), undefined],
    ["a stray image", '<img src="/images/logo.png">', undefined],
    ["a stray script", `${script("/js/a.js")}<img src="/logo.png">${script("/lib/b.js")}`, undefined],
    ["a rule that brings the file", script("/v1/b.js"), undefined, { _redirects: "/v1/* /:splat 200" }],
    ["a rule for routes", script("/v1/b.js"), "/v1/", { _redirects: "/* /index.html 200" }],
    ["the config", script("/repo/js/a.js"), undefined, { "htmltoapp.json": { base: "/" } }],
  ];
  for (const [name, page, base, more] of cases) {
    await t.step(name, () => {
      const { site } = settingsFor({ "index.html": page, "js/a.js": "", "b.js": "", "logo.png": "", ...more });
      assert.equal(site.base, base);
    });
  }
});

Deno.test("a given base is tidied, and one that is no path is refused", () => {
  for (const base of ["repo", "/repo", "./repo/", " /repo// "]) {
    assert.equal(settingsFor({}, { base }).site.base, "/repo/");
  }
  for (const base of ["https://a.test/repo/", "//a.test", "/a?b", "/../a", "/.htmltoapp/", "/a%00", ""]) {
    assert.throws(() => settingsFor({}, { base }), /--base.*such as \/my-repo\//);
  }
});

Deno.test("a single page at a base brings its files, whatever their names", () => {
  const files = {
    "index.html":
      '<script src="/repo/a.js"></script><link rel=stylesheet href=css2><script src=m.js.download></script>',
    "a.js.br": "",
    "css2": "p { background: url(/repo/b.png) }",
    "m.js.download": 'import "./n.js"',
    "b.png": "",
    "n.js": "",
  };
  assert.deepEqual(
    settingsFor({ ...files, other: "" }, { source: "site/index.html" }).paths,
    Object.keys(files).sort(),
  );
});

Deno.test("what a base, a rule or a compressed file provides is not reported missing", async () => {
  using folder = tempFolder({
    "index.html": `<link rel=icon href="/repo/i.svg"><script src="/repo/a.js"></script><a href="/repo/old.html"></a>
      <img src="/repo/pictures/i.svg"><script src="/repo/gone.js"></script>`,
    "i.svg": "",
    "a.js.gz": "",
    "_redirects": "/pictures/* /:splat\n/* /index.html 200",
  });
  const reporter = recordingReporter();
  const { site, entry } = resolveSettings({ source: folder.path }, reporter);
  await warnAboutOffline(site, entry, reporter);
  assert.equal(reporter.warnings.length, 1);
  assert.match(reporter.warnings[0], /gone\.js/);
});

Deno.test("a line that an app will not follow gives a warning with its number", async (t) => {
  const cases = [
    ["_redirects", "/a", /has no target/],
    ["_redirects", "a /b", /"a" is not a path/],
    ["_redirects", "/a b /c", /"b" is neither a target nor name=value/],
    ["_redirects", "/a /b 30", /"30" is not a status/],
    ["_redirects", "/a /b 204", /"204" is not a status/],
    ["_redirects", "/a /b 301 x", /"x" follows the status/],
    ["_redirects", "/a /b 302 Country=pt", /condition "Country=pt"/],
    ["_redirects", "https://a.test/* /b", /names a host/],
    ["_redirects", "/*/* /b", /more than one \*/],
    ["_redirects", "/a https://[", /not a valid address/],
    ["_redirects", "/api/* https://a.test/:splat 200", /does not pass requests on/],
    ["_redirects", "/* /app.html 200", /"\/app.html" is not in the site/],
    ["_redirects", "/ /b 302", /has a file for "\/".*302!/],
    ["_redirects", "/a /b\n/b /a", /loop with line 4/],
    ["_headers", "  X-A: 1", /No path comes before/],
    ["_headers", "https://a.test/*\n X-A: 1", /names a host/],
    ["_headers", "/* X-A: 1", /line of its own/],
    ["_headers", "X-A 1", /neither a path nor a header/],
  ];
  const headerCases = [
    ["X A: 1", /not a header's name/],
    ["X-A:", /has no value/],
    ["X-A: “a”", /not plain ASCII/],
    ["Content-Type: json", /not a media type/],
    ["Content-Encoding: zstd", /cannot decode "zstd"/],
    ["Cross-Origin-Opener-Policy: same-origin", /give a page both/],
  ];
  const all = [
    ...cases.map(([file, text, message]) => [file, `# A comment\n\n${text}`, message]),
    ...headerCases.map(([text, message]) => ["_headers", `\n/*\n  ${text}`, message]),
  ];
  for (const [file, text, message] of all) {
    await t.step(`${file}: ${text.trim().split("\n").at(-1)}`, () => {
      const { warnings } = settingsFor({ [file]: text });
      assert.match(warnings, new RegExp(`^"${file}", line 3: [^\n]*$`));
      assert.match(warnings, message);
    });
  }
});

Deno.test("other things that are ignored are named", () => {
  const warnings = (files) => settingsFor(files).warnings;
  assert.match(
    warnings({ _headers: "/*\n cache-control: a\n X-A: 1\n Expires: 0" }),
    /Cache-Control \(line 2\), Expires/,
  );
  assert.match(warnings({ "_redirects.txt": "/a /b" }), /Rename it to "_redirects"/);
  assert.throws(() => warnings({ _redirects: "#".repeat(2 ** 20 + 1) }), /over the limit of 1 MiB/);
  assert.match(warnings({ _redirects: "x\n".repeat(25) }), /line 10: .*\n.*15 more/);
});

Deno.test("rules are read in any encoding and with any line ends", () => {
  const text = "/ /index.html 200\n/é\t/b\u00A0302 # moved\n/c /d";
  const forms = [`\uFEFF${text}`, text.replaceAll("\n", "\r\n"), text.replaceAll("\n", "\r")];
  for (const _redirects of [...forms, Buffer.from(text, "utf16le"), Buffer.from(text, "latin1")]) {
    const { site, warnings } = settingsFor({ _redirects });
    const rules = site.redirects.map(({ line, from, status }) => `${line} ${from.exact} ${status}`);
    assert.deepEqual([rules, warnings], [["1 / 200", "2 /%C3%A9 302", "3 /c 301"], ""]);
  }
});

Deno.test("isolation headers for a page isolate the app, unless a setting says otherwise", () => {
  const isolates = (files, flags) => settingsFor(files, flags).crossOriginIsolated;
  assert(isolates({ _headers: `/*\n${ISOLATION}` }));
  assert(isolates({ "_headers": `/game/*\n${ISOLATION}`, "game/index.html": "<p>" }));
  assert(isolates({ _headers: `/*\n${ISOLATION.replace("require-corp", "credentialless")}` }));
  assert(!isolates({ _headers: `/game/*\n${ISOLATION}` }));
  assert(!isolates({ _headers: `/*\n${ISOLATION}` }, { crossOriginIsolated: false }));
  assert(!isolates({ _headers: `/*\n${ISOLATION}` }, { exclude: ["_headers"] }));
});
