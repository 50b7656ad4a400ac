/** A whole app in both archives. The first run compresses an engine with xz, so this belongs to `test:slow`. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { dsStore } from "../../compiler/macos/dmg/ds_store.ts";
import { assertSameApp, fingerprint } from "../support/bundles.ts";
import { build, cli, siteNames } from "../support/cli.ts";
import { namesIn, tempFolder } from "../support/files.ts";
import { output } from "../support/process.ts";
import { rawDisk } from "./raw_disk.ts";

const PAGE = { "site/index.html": "<title>Notes</title>" };
const UTF8 = { env: { LC_ALL: "C.UTF-8" } };

Deno.test("an app's zip file and disk image unpack, with other makers' tools, to the same app", async (t) => {
  using folder = tempFolder(PAGE);
  const name = "Ação & 读书";
  const stored = `${name}.app`.normalize("NFD");
  const make = () => build(folder.at("site"), folder.at("site/out"), ["--zip", "--dmg", "--name", name]);
  const { app, zip, dmg, size } = make();
  assert.deepEqual([zip, dmg], ["zip", "dmg"].map((extension) => folder.at("site/out", `${name}.${extension}`)));
  assert(Deno.statSync(zip).size < 0.6 * size);
  assert(Deno.statSync(dmg).size < 0.8 * Deno.statSync(zip).size);

  await t.step("unzip", () => {
    output("unzip", ["-q", zip, "-d", folder.at("unzip")], UTF8);
    assertSameApp(folder.at("unzip", `${name}.app`), app);
  });
  await t.step("7-Zip, which checks the image's checksums", () => {
    const report = output("7zz", ["t", "-tdmg", dmg], UTF8);
    assert.match(report, /Method = .*XZ/);
    assert.doesNotMatch(report, /warning|error/i);
    output("7zz", ["x", `-o${folder.at("7z")}`, "-xr!Applications", dmg], UTF8);
    const volume = folder.at("7z", name.normalize("NFD"));
    assert.deepEqual(namesIn(volume), [".DS_Store", stored]);
    assertSameApp(join(volume, stored), app);
    assert(dsStore(stored, "Applications").equals(Deno.readFileSync(join(volume, ".DS_Store"))));
  });
  await t.step("libfshfs, which finds a name by searching the catalog", () => {
    const disk = rawDisk(dmg, folder.at("raw"));
    assert(output("fshfsinfo", [disk], UTF8).includes(name.normalize("NFD")));
    assert.match(output("fshfsinfo", ["-F", "/Applications", disk], UTF8), /link target\s*: \/Applications$/m);
  });
  await t.step("verify", () => {
    for (const archive of [zip, dmg]) {
      assert.deepEqual(JSON.parse(cli(["verify", archive, "--json"]).stdout), { app: archive, ok: true, problems: [] });
    }
  });
  await t.step("the next build leaves them out of the site, and replaces them with the same bytes", () => {
    const before = fingerprint(folder.at("site/out"));
    const again = make();
    assert.deepEqual(siteNames(again), ["index.html"]);
    assert.equal(again.leftOut.length, 3);
    assert.deepEqual(fingerprint(folder.at("site/out")), before);
  });
});
