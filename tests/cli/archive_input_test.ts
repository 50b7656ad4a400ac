/** Archives as input: a zipped site for `build`, and a packed app for `verify` and `inspect`. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { writeZipInSteps } from "../../compiler/zip/writer.ts";
import { fingerprint } from "../support/bundles.ts";
import { useSmallMacEngines } from "../support/caches.ts";
import { assertRefused, build, cli, cliOn, siteNames } from "../support/cli.ts";
import { namesIn, tempFolder, writeFiles } from "../support/files.ts";
import { output } from "../support/process.ts";
import { standIns } from "./stand_ins.ts";

await useSmallMacEngines();

/** A value is text, or `{ link }`, or `{ size }` for an entry that only claims that size. */
function zipOf(files) {
  using folder = tempFolder();
  const items = Object.entries(files).map(([name, content]) => {
    const data = Buffer.from(content.size ? "x" : typeof content === "string" ? content : content.link);
    const mode = typeof content.link === "string" ? 0o120777 : 0o100644;
    return { name, mode, size: content.size ?? data.length, method: "deflated", chunks: [data] };
  });
  Array.from(writeZipInSteps(folder.at("a.zip"), items, {}));
  return Buffer.from(Deno.readFileSync(folder.at("a.zip")));
}

const CENTRAL_HEADER = Buffer.from("PK\x01\x02");
const FIELDS = { flags: 8, method: 10, crc: 16 };

function withField(zip, field, value) {
  for (let at = zip.indexOf(CENTRAL_HEADER); at >= 0; at = zip.indexOf(CENTRAL_HEADER, at + 1)) {
    zip.writeUInt16LE(value, at + FIELDS[field]);
  }
  return zip;
}

/** Only the end of a Zip64 file, which is where the count of its entries stands. */
function zipClaiming(count) {
  const [record, locator, end] = [56, 20, 22].map((size) => Buffer.alloc(size));
  record.write("PK\x06\x06");
  record.writeBigUInt64LE(44n, 4);
  for (const at of [24, 32]) record.writeBigUInt64LE(BigInt(count), at);
  locator.write("PK\x06\x07");
  end.fill(0xFF, 8, 20).write("PK\x05\x06");
  return Buffer.concat([record, locator, end]);
}

const SITE = { "index.html": "<img src=img/é.png>", "img/é.png": "x" };
const renamed = (rename) => Object.fromEntries(Object.entries(SITE).map(([name, text]) => [rename(name), text]));

Deno.test("a zip file gives the app that its folder gives", async (t) => {
  using folder = tempFolder({ ...renamed((name) => `Notes/${name}`), "tmp/keep": "" });
  const expected = fingerprint(build(folder.at("Notes"), folder.at("out")).app);
  const cases = [
    ["without a wrapping folder", zipOf(SITE)],
    [
      "from Finder",
      withField(zipOf({ ...renamed((name) => `a/${name}`), "__MACOSX/a/._b": "", ".DS_Store": "" }), "flags", 0),
    ],
    ["with backslashes, in two folders", zipOf(renamed((name) => `a/dist/${name}`.replaceAll("/", "\\")))],
    ["with a link", zipOf({ ...SITE, "img/é.png": { link: "../.env" }, ".env": "x" })],
    [
      "with a config that names other places",
      zipOf({ ...SITE, "htmltoapp.json": '{"externalSource": true, "sign": "a"}' }),
    ],
  ];
  for (const [name, zip] of cases) {
    await t.step(name, () => {
      writeFiles(folder.path, { "Notes.ZIP": zip });
      const built = build(folder.at("Notes.ZIP"), folder.at("out"), [], { env: { TMPDIR: folder.at("tmp") } });
      assert.deepEqual([fingerprint(built.app), built.warnings, namesIn(folder.at("tmp"))], [expected, "", ["keep"]]);
    });
  }
});

Deno.test("a name in a zip file that is not UTF-8 is read as code page 437, with a warning", () => {
  const zip = withField(zipOf({ "index.html": "<p>", "caf?.txt": "x" }), "flags", 0).toString("latin1");
  using folder = tempFolder({ "a.zip": Buffer.from(zip.replaceAll("caf?", "caf\x82"), "latin1") });
  const built = build(folder.at("a.zip"), folder.at("out"));
  assert.match(built.warnings, /does not say how its names are encoded\. If "café\.txt" is wrong/);
  assert.deepEqual(siteNames(built).sort(), ["café.txt", "index.html"]);
});

Deno.test("a zip file's config names the app, but not where it goes", () => {
  using folder = tempFolder({ "a.zip": zipOf({ ...SITE, "htmltoapp.json": '{"name": "Inner", "out": "apps"}' }) });
  const built = JSON.parse(cli(["build", "a.zip", "--json"], { cwd: folder.path }).stdout);
  assert.deepEqual([built.app, siteNames(built).length], [folder.at("Inner.app"), 2]);
});

Deno.test("a zip file that is unsafe or unreadable is refused, and leaves nothing behind", async (t) => {
  const cases = [
    ["a path that goes up", zipOf({ ...SITE, "a/../../up": "x" }), /holds "a\/\.\.\/\.\.\/up", which leads outside/],
    ["the same with backslashes", zipOf({ "..\\up": "x" }), /leads outside/],
    ["a drive", zipOf({ "C:\\up": "x" }), /leads outside/],
    ["a link that leaves", zipOf({ ...SITE, up: { link: "../keep" } }), /holds "up", which leads outside/],
    ["two links that leave", zipOf({ ...SITE, here: { link: "." }, up: { link: "here/../keep" } }), /leads outside/],
    ["a file below a link", zipOf({ up: { link: ".." }, "up/a": "x" }), /two files of one name/],
    ["too large", zipOf({ a: { size: 3 * 2 ** 30 }, b: { size: 2 * 2 ** 30 } }), /unpacks to more than 4 GiB/],
    ["too many files", zipClaiming(200_001), /holds more than 200000 files\. Unpack it yourself/],
    ["a false size", zipOf({ a: { size: 5 } }), /Cannot read "a\.zip" as a zip file/],
    ["a password", withField(zipOf(SITE), "flags", 1), /protected by a password/],
    ["another method", withField(zipOf(SITE), "method", 12), /other than Deflate/],
    ["damage", withField(zipOf(SITE), "crc", 0), /"index\.html" fails its checksum/],
    ["cut off", zipOf(SITE).subarray(0, 80), /Cannot read "a\.zip" as a zip file/],
    ["no page", zipOf({ "site/a.css": "" }), /No index\.html in "a\.zip\/site"/],
    ["--external-source", zipOf(SITE), /Unpack "a\.zip"/, "--external-source"],
  ];
  for (const [name, zip, message, ...flags] of cases) {
    await t.step(name, () => {
      using folder = tempFolder({ "a.zip": zip, keep: "" });
      assertRefused(cli(["build", "a.zip", ...flags], { cwd: folder.path, env: { TMPDIR: folder.path } }), message);
      assert.deepEqual(namesIn(folder.path), ["a.zip", "keep"]);
    });
  }
});

Deno.test("nothing in a zip file can bring a file from outside it into the app", async (t) => {
  const own = {
    "own.js": "export const a = 1;",
    "own.html": "<p>",
    "own.svg": "<svg/>",
    "node_modules/own/index.js": "",
  };
  using folder = tempFolder(own);
  const config = (settings) => ({ "htmltoapp.json": JSON.stringify({ files: ["md"], ...settings }) });
  const backend = (code, more) => ({ ...config({ backend: "b.ts" }), "b.ts": code, ...more });
  const preview = (html) => ({ ...config({ quickLook: "p.html" }), "p.html": html });
  const cases = [
    ["the icon", config({ icon: "../own.svg" }), /"icon" in "a\.zip\/htmltoapp\.json" is "\.\.\/own\.svg", which lies/],
    ["the back end", config({ backend: folder.at("own.js") })],
    ["the Quick Look page", config({ quickLook: "../own.html" })],
    ["a Quick Look page in the working folder", config({ quickLook: "own.html" }), /own\.html" does not exist/],
    ["the entry page", config({ entry: "../own.html" }), /lies outside/],
    ["an import", backend('export { default as a } from "../own.html" with { type: "text" };')],
    ["a file URL", backend(`export * from "file://${folder.at("own.js")}";`)],
    ["an import map", backend('export * from "a";', { "deno.json": '{"imports": {"a": "../own.js"}}' })],
    [
      "a path in tsconfig.json",
      backend('export * from "a";', { "tsconfig.json": '{"compilerOptions": {"paths": {"a": ["../own.js"]}}}' }),
    ],
    [
      "a package's main",
      backend('export * from "a";', { "node_modules/a/package.json": '{"main": "../../../own.js"}' }),
    ],
    ["a package above it", backend('export * from "own";')],
    ["a preview's image", preview('<img src="../own.svg">')],
    ["a preview's style", preview("<style>p { background: url(%2e%2e/own.svg) }</style>")],
    ["a preview's import", preview('<script type="module">import "../own.js";</script>')],
  ];
  const options = { cwd: folder.path, env: { TMPDIR: folder.path } };
  for (const [name, files, message = /lies outside the zip file\. If you trust/] of cases) {
    await t.step(name, () => {
      writeFiles(folder.path, { "a.zip": zipOf({ ...SITE, ...files }) });
      assertRefused(cli(["build", "a.zip"], options), message);
    });
  }
  await t.step("its own files, a package from npm and the user's flags are taken", () => {
    const code = 'export * from "./lib/a.js"; export { distance } from "npm:fastest-levenshtein@1.0.16";';
    const files = { ...backend(code, { "lib/a.js": "export function a() {}" }), "p.html": "<img src=/img/é.png>" };
    writeFiles(folder.path, {
      "a.zip": zipOf({ ...SITE, ...files, ...config({ backend: "b.ts", quickLook: "/p.html" }) }),
    });
    const built = build("a.zip", "out", [], options);
    assert.deepEqual([built.backend.name, built.quickLook.page], ["b.ts", "p.html"]);
    assert.equal(build("a.zip", "out", ["--backend", "own.js"], options).backend.name, "own.js");
  });
});

Deno.test("verify and inspect take an app's archives", () => {
  using folder = tempFolder({ "site/index.html": "<title>Café</title>", "site.zip": zipOf(SITE) });
  const { app, zip, dmg } = build(folder.at("site"), folder.at("out"), ["--zip", "--dmg"]);
  const json = (command, path) => JSON.parse(cli([command, path, "--json"]).stdout);
  const described = json("inspect", app);
  for (const archive of [zip, dmg]) {
    assert.deepEqual(json("verify", archive), { app: archive, ok: true, problems: [] });
    const executable = `${archive}/Café.app/Contents/MacOS/Cafe`;
    const inspected = json("inspect", archive);
    assert.deepEqual({ ...inspected, executable: inspected.executable.normalize() }, {
      ...described,
      app: archive,
      executable,
    });
  }
  assertRefused(cli(["build", zip]), /holds a built app/);
  assertRefused(cli(["verify", folder.at("site.zip")]), /holds no app/);

  output("zip", ["-qd", zip, "*/icon.icns"]);
  assertRefused(cli(["verify", zip]), /is damaged[^]*icon\.icns/, 1);
  writeFiles(folder.path, { "bad.dmg": Deno.readFileSync(dmg).fill(7, 5000, 6000) });
  assertRefused(cliOn("linux", ["verify", folder.at("bad.dmg")]), /as a disk image|only a Mac can open/);
});

Deno.test("a disk image of an earlier version, with ISO 9660 and zlib, is still read", () => {
  const dmg = `${import.meta.dirname}/../data/0a87209/Notes.dmg`;
  const { name, id } = JSON.parse(cliOn("linux", ["inspect", dmg, "--json"]).stdout);
  assert.deepEqual([name, id], ["Notes", "local.htmltoapp.notes"]);
  // It holds only a part of an app.
  assertRefused(cliOn("linux", ["verify", dmg]), /is damaged/, 1);
});

Deno.test("on a Mac, hdiutil opens a disk image for reading, and closes it whatever it holds", () => {
  using folder = tempFolder({ "a.dmg": "" });
  const { env, commands } = standIns(folder, ["hdiutil"]);
  assertRefused(cliOn("darwin", ["verify", folder.at("a.dmg")], { env }), /holds no app/);
  assert.deepEqual(commands(), [
    "hdiutil attach a.dmg -readonly -nobrowse -noautoopen -mountpoint content",
    "hdiutil detach content -force",
  ]);
});
