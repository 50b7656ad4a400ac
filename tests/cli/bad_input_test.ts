import assert from "node:assert/strict";
import { assertRefused, cli, cliWithoutPrivileges } from "../support/cli.ts";
import { namesIn, tempFolder } from "../support/files.ts";

const PAGE = { "site/index.html": "<h1>Hi</h1>" };
const config = (content) => ({ ...PAGE, "site/htmltoapp.json": content });
const PNG_START = Uint8Array.fromHex("89504e470d0a1a0a0000000d49484452000001000000010008060000005c72a866");

Deno.test("bad input exits 2, names the cause and the fix, and writes nothing", async (t) => {
  const cases = [
    ["a missing source", {}, ["site"], /"site" does not exist\. Pass an HTML file/],
    ["no source", {}, [], /No site in .*pass the site's folder/],
    ["an empty source", PAGE, [""], /The source is empty/],
    [
      "a project that is not built",
      { "package.json": { devDependencies: { vite: "*" } }, "index.html": "x" },
      [],
      /Vite project has no built site in "dist".*npm run build/,
    ],
    [
      "a missing source in the config",
      { "htmltoapp.json": { source: "dist" } },
      [],
      /dist" does not exist\. Build the project first/,
    ],
    ["MHTML", { "a.MHTML": "x" }, ["a.MHTML"], /Webpage, Complete/],
    ["a web archive", { "a.webarchive": "x" }, ["a.webarchive"], /Safari web archive\. Convert it/],
    ["Markdown", { "a.md": "x" }, ["a.md"], /is Markdown\. Convert it/],
    [
      "a bad colour",
      PAGE,
      ["site", "--background-color", "blak"],
      /Bad value "blak" for --background-color.*CSS colour/,
    ],
    ["--version without a value", PAGE, ["site", "--version"], /argument missing/],
    ["a bad target among several", PAGE, ["site", "--target", "linux,windows"], /"windows" for --target/],
    [
      "a taken place for a later target",
      { ...PAGE, "out/site.app/mine": "" },
      ["site", "--target", "linux,macos"],
      /was not made by/,
    ],
    ["a URL", {}, ["https://example.com"], /is a URL\. Save the site/],
    ["an empty folder", { "site/.DS_Store": "" }, ["site"], /is empty\. Add an index\.html/],
    ["an empty page", { "page.html": "" }, ["page.html"], /is empty\. Put/],
    ["a file that is no page", { "a.txt": "x" }, ["a.txt"], /not an HTML file/],
    ["no page", { "site/a.css": "" }, ["site"], /No index\.html in .*Add one/],
    ["several pages", { "site/a.html": "a", "site/b.html": "b" }, ["site"], /--entry "a\.html"/],
    ["a missing entry", PAGE, ["site", "--entry", "app.html"], /"app\.html" is not an HTML file in/],
    ["an entry outside", { ...PAGE, "x.html": "x" }, ["site", "--entry", "../x.html"], /lies outside/],
    ["an excluded entry", PAGE, ["site", "--exclude", "*.html"], /is left out of the site/],
    ["a missing icon", PAGE, ["site", "--icon", "no.png"], /Cannot read "no\.png".*Check the path/],
    ["text as an icon", { ...PAGE, "i.png": "hello" }, ["site", "--icon", "i.png"], /not an image\. Use a PNG/],
    ["a cut-off icon", { ...PAGE, "i.png": PNG_START }, ["site", "--icon", "i.png"], /damaged or blank/],
    ["a broken SVG", { ...PAGE, "i.svg": "<svg><g></svg>" }, ["site", "--icon", "i.svg"], /"i\.svg" cannot be used/],
    ["a label without a font", PAGE, ["site", "--icon-label", "测试"], /font has no "测"/],
    ["broken JSON", config('{"name": A}'), ["site"], /htmltoapp\.json" is not valid JSON.*line 1, column 10/],
    ["a config of brackets", config("[".repeat(8e6)), ["site"], /has brackets more than 1000 deep\. Check/],
    ["a config of escapes", config(`{"name": "${"\\n".repeat(4e6)}`), ["site"], /not valid JSON\. Check/],
    ["an endless key", config({ ["\n".repeat(4e6)]: 1 }), ["site"], /^error: Unknown setting "\s{80}" in/],
    ["a long _redirects", { ...PAGE, "site/_redirects": "/a /b\n".repeat(2e5) }, ["site"], /limit of 1 MiB\. Merge/],
    ["a long _headers", { ...PAGE, "site/_headers": "# a b\n".repeat(2e5) }, ["site"], /_headers" is over the limit/],
    ["a long manifest", { ...PAGE, "site/site.webmanifest": " ".repeat(9e6) }, ["site"], /over the limit of 8 MiB/],
    ["a list as config", config("[]"), ["site"], /does not hold a JSON object/],
    ["an unknown key", config({ nmae: "A" }), ["site"], /Unknown setting "nmae".*Did you mean "name"/],
    ["a wrong type", config({ width: "wide" }), ["site"], /Bad value "wide" for "width".*whole number/],
    ["a missing config", PAGE, ["site", "--config", "no.json"], /Cannot read "no\.json"/],
    ["a bad id", PAGE, ["site", "--id", "my app!"], /Bad value "my app!" for --id.*com\.example\.notes/],
    ["a blank name", PAGE, ["site", "--name", " "], /for --name/],
    ["a name of two lines", PAGE, ["site", "--name", "a\nExec=b"], /for --name\. Use a name on one line/],
    ["a bad version", PAGE, ["site", "--app-version", "one"], /for --app-version.*1\.2\.0/],
    ["a bad width", PAGE, ["site", "--width", "12"], /Bad value 12 for --width/],
    ["a bad target", PAGE, ["site", "--target", "windows"], /Use one of macos-arm64/],
    ["a bad permission", PAGE, ["site", "--permissions", "camera,usb"], /"usb" for --permissions/],
    ["a path as an extension", PAGE, ["site", "--files", "a/b"], /for --files/],
    ["an unknown flag", PAGE, ["site", "--nmae", "A"], /unknown option '--nmae'[^]*Did you mean --name/],
    [
      "a project's root",
      { "p/package.json": {}, "p/dist/index.html": "x" },
      ["p"],
      /Did you mean its built site, ".*p\/dist"/,
    ],
    ["notarizing an ad hoc app", PAGE, ["site", "--notarize", "profile"], /Add --sign/],
    ["an ad hoc identity", PAGE, ["site", "--sign=-"], /Bad value for --sign\. Use a Developer ID/],
    ["an empty identity", PAGE, ["site", "--sign", ""], /Bad value for --sign/],
    ["a disk image for Linux", PAGE, ["site", "--target", "linux-x64", "--dmg"], /--dmg is for macOS apps.*--zip/],
    ["a file as --out", { ...PAGE, file: "" }, ["site", "--out", "file/out"], /is not a folder/],
  ];
  for (const [name, files, args, message] of cases) {
    await t.step(name, () => {
      using folder = tempFolder(files);
      const before = namesIn(folder.path);
      assertRefused(cli(["build", "--out", "out", ...args], { cwd: folder.path }), message);
      assert.deepEqual(namesIn(folder.path), before);
    });
  }
});

Deno.test("an unreadable file or folder stops the build, unless it is excluded", () => {
  using folder = tempFolder({ ...PAGE, "site/secret.txt": "x", "site/vault/a": "x" });
  const args = ["build", folder.at("site"), "--out", folder.at("out")];
  for (const name of ["secret.txt", "vault"]) Deno.chmodSync(folder.at("site", name), 0);
  try {
    assertRefused(cliWithoutPrivileges(args), /Cannot read ".*secret\.txt": Permission denied\. .*--exclude/);
    assertRefused(cliWithoutPrivileges([...args, "--exclude", "secret.txt"]), /Cannot read ".*vault"/);
    assertRefused(cliWithoutPrivileges([...args, "--entry", "vault/a.html"]), /Cannot read ".*a\.html": Permission/);
    assertRefused(cliWithoutPrivileges(["inspect", folder.at("site/vault/a")]), /Cannot read ".*a": Permission/);
    assert.deepEqual(namesIn(folder.path), ["site"]);
    assert.equal(cliWithoutPrivileges([...args, "--exclude", "secret.txt", "--exclude", "vault"]).code, 0);
  } finally {
    Deno.chmodSync(folder.at("site/vault"), 0o700);
  }
});

Deno.test("help and the version exit 0, and an unknown command 2", () => {
  assert.match(cli(["--help"]).stdout, /build \[options\] \[source\]/);
  assert.match(cli(["build", "--help"]).stdout, /^The window:\n +--width[^]*^Examples:/m);
  for (const args of [["--version"], ["doctor", "--version"]]) assert.match(cli(args).stdout, /^\d+\.\d+\.\d+\n$/);
  assertRefused(cli(["biuld"]), /Did you mean build/);
  assertRefused(cli([]), /Usage:/);
});
