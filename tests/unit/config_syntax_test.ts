import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readJsonObject } from "../../compiler/input/json_file.ts";
import { planApp } from "../../compiler/plan/mod.ts";
import { openSource } from "../../compiler/source/mod.ts";
import { tempFolder } from "../support/files.ts";
import { recordingReporter } from "../support/settings.ts";

function read(content) {
  using folder = tempFolder({ "a.json": content });
  return readJsonObject(folder.at("a.json"));
}

Deno.test("JSON may have comments and trailing commas, and strings keep what looks like them", () => {
  const text = `// It's "ours"\n{ /* a\n, */ "a": "http://x/*y*/,]", "b\\\\": ["\\" //", 2, /* c */ ], // d\n}// e`;
  const expected = { a: "http://x/*y*/,]", "b\\": ['" //', 2] };
  for (const lineEnd of ["\n", "\r\n", "\r"]) assert.deepEqual(read(text.replaceAll("\n", lineEnd)), expected);
  assert.deepEqual(read(Buffer.from(`\uFEFF${text}`, "utf16le")), expected);
  assert.deepEqual(read('{\u00A0"a": "\u00A0"}'), { a: "\u00A0" });
});

Deno.test("a string may have millions of escapes, and brackets in one do not count as depth", () => {
  const value = { a: '"'.repeat(3e6), b: "[".repeat(2000) };
  assert.deepEqual(read(JSON.stringify(value)), value);
  assert.throws(() => read(`{"a": ${"[".repeat(1000)}${"]".repeat(1000)}}`), /more than 1000 deep/);
});

Deno.test("a syntax error shows its line and column", async (t) => {
  const cases = [
    ['{\n  "a": 1\n  "b": 2\n}', /unexpected "\\"" at line 3, column 3/],
    ["/* one\r\ntwo */ {\r\n\"a\": 'x'}", /unexpected "'" at line 3, column 6/],
    ["{ name: 1 }", /unexpected "n" at line 1, column 3/],
    ['{"a": “x”}', /unexpected "“" at line 1, column 7/],
    ['{"a": truth}', /unexpected "t" at line 1, column 10/],
    ['{"a": "C:\\Users"}', /unexpected "U" at line 1, column 11/],
    ['{"a": "x\n}', /unexpected "\\n" at line 1, column 9/],
    ['{"a": [1,,2]}', /unexpected "," at line 1, column 10/],
    ["{}\n}", /unexpected "}" at line 2, column 1/],
    ["{} /* open", /unexpected "\/" at line 1, column 4/],
    ['{"a": [1\n', /ends too early, at line 2, column 1/],
    ["// nothing", /does not hold a JSON object/],
  ];
  for (const [text, message] of cases) {
    await t.step(JSON.stringify(text), () => assert.throws(() => read(text), message));
  }
});

async function backgroundOf(files) {
  using folder = tempFolder({ "index.html": "<p>", ...files });
  const reporter = recordingReporter();
  using source = await openSource({ source: folder.path }, reporter);
  return [(await source.plan(planApp)).window.backgroundColor, ...reporter.warnings];
}

Deno.test("the config and the web app manifest take any CSS colour", async (t) => {
  const cases = [
    ["#ABC", "#aabbcc"],
    ["1e1e1e", "#1e1e1e"],
    ["#11223380", "#112233"],
    [" RebeccaPurple ", "#663399"],
    ["rgba(1, 2, 3, .5)", "#010203"],
    ["RGB(100% 0% 0%)", "#ff0000"],
    ["hsl(120deg 100% 25%)", "#008000"],
    ["oklch(1 0 0)", "#ffffff"],
    ["color(srgb 0 0.2 1)", "#0033ff"],
    ["color-mix(in srgb, red 20%, blue)", "#3300cc"],
    ["transparent", undefined],
  ];
  for (const [text, hex] of cases) {
    await t.step(text, async () => {
      assert.deepEqual(await backgroundOf({ "htmltoapp.json": { backgroundColor: text } }), [hex]);
      assert.deepEqual(await backgroundOf({ "site.webmanifest": `{"background_color": "${text}", // a\n}` }), [hex]);
    });
  }
});

Deno.test("what is no colour is an error in the config, and a warning in the web app manifest", async () => {
  for (const text of ["blak", "red blue", "var(--a)", "rgb(1 2", "currentcolor"]) {
    await assert.rejects(backgroundOf({ "htmltoapp.json": { backgroundColor: text } }), /Use a CSS colour/);
    const [color, warning] = await backgroundOf({ "site.webmanifest": { background_color: text } });
    assert.equal(color, undefined);
    assert.match(warning, /Ignored the web app manifest's background_color/);
  }
});
