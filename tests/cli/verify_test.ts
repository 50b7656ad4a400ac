import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { useSmallMacEngines } from "../support/caches.ts";
import { assertRefused, build, cli, LINUX_TARGET } from "../support/cli.ts";
import { tempFolder, writeFiles } from "../support/files.ts";

await useSmallMacEngines();

const PAGE = { "site/index.html": "<title>Notes</title>" };

Deno.test("verify finds each kind of damage", async (t) => {
  using folder = tempFolder(PAGE);
  const { app } = build(folder.at("site"), folder.at("out"), ["--target", "macos-arm64"]);
  const flip = (file, at) => (root) => {
    const bytes = Deno.readFileSync(join(root, file));
    bytes[at] ^= 1;
    Deno.writeFileSync(join(root, file), bytes);
  };
  const cases = [
    [flip("Contents/MacOS/Notes", 200_000), /the code changed after signing \(arm64\)/],
    [flip("Contents/Info.plist", 300), /Info\.plist changed/],
    [flip("Contents/_CodeSignature/CodeResources", 300), /CodeResources changed/],
    [flip("Contents/Frameworks/libboot.dylib", 9000), /libboot\.dylib changed/],
    [flip("Contents/Resources/site.zip", 45), /site\.zip changed[^]*index\.html is damaged/],
    [(root) => writeFiles(root, { "Contents/Resources/extra": "" }), /extra was added/],
    [(root) => Deno.removeSync(join(root, "Contents/Resources/icon.icns")), /icon\.icns is missing/],
    [(root) => Deno.chmodSync(join(root, "Contents/MacOS/Notes"), 0o644), /not executable/],
    [(root) => Deno.truncateSync(join(root, "Contents/MacOS/Notes"), 300_000), /Malformed Mach-O/],
  ];
  for (const [damage, message] of cases) {
    await t.step(message.source, () => {
      using copy = tempFolder();
      cpSync(app, copy.at("Notes.app"), { recursive: true });
      damage(copy.at("Notes.app"));
      assertRefused(cli(["verify", copy.at("Notes.app")]), message, 1);
    });
  }
  assertRefused(cli(["verify", folder.at("site")]), /not an app built by htmltoapp-deno/);
  assertRefused(cli(["inspect", folder.at("nothing")]), /does not exist/);
});

Deno.test("verify finds a script missing from a Linux app, which has no seal", () => {
  using folder = tempFolder(PAGE);
  const { app } = build(folder.at("site"), folder.at("out"), ["--target", LINUX_TARGET]);
  const remove = (name) => Deno.removeSync(join(app, "resources", name));
  remove("page.js");
  remove("ignore.cjs");
  assertRefused(cli(["verify", app]), /page\.js is missing[^]*ignore\.cjs is missing/, 1);
  // The first versions had none of these three.
  remove("mime-lite.cjs");
  assert.equal(cli(["verify", app]).code, 0);
});
