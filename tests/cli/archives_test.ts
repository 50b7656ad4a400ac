import assert from "node:assert/strict";
import { join } from "node:path";
import { hfsPlusVolume } from "../../compiler/macos/dmg/hfs_plus/mod.ts";
import { writeUdif } from "../../compiler/macos/dmg/udif.ts";
import { isOurArchive } from "../../compiler/output/archive_marks.ts";
import { buildPreview } from "../../tools/preview/mod.ts";
import { assertSameApp, fingerprint } from "../support/bundles.ts";
import { assertRefused, build, cli, cliOn, LINUX_TARGET } from "../support/cli.ts";
import { readTree, zipFolder } from "../support/disk_trees.ts";
import { namesIn, tempFolder, writeFiles } from "../support/files.ts";
import { output } from "../support/process.ts";
import { recordingReporter } from "../support/settings.ts";
import { rawDisk } from "./raw_disk.ts";

const PAGE = { "site/index.html": "<title>Notes</title>" };

/** Each entry's path, and its mode or where it links to. A link's own mode depends on the system. */
function listing(folder, prefix = "") {
  return namesIn(join(folder, prefix)).flatMap((name) => {
    const entry = join(prefix, name);
    const { isDirectory, isSymlink, mode } = Deno.lstatSync(join(folder, entry));
    if (isSymlink) return [`${entry} -> ${Deno.readLinkSync(join(folder, entry))}`];
    const line = `${entry} ${mode.toString(8)}`;
    return isDirectory ? [line, ...listing(folder, entry)] : [line];
  });
}

function assertSameTree(copy, original) {
  assert.deepEqual(listing(copy), listing(original));
  assert.deepEqual(fingerprint(copy), fingerprint(original));
}

/** Its subfolder `top` has what archives tend to lose. */
function awkwardTree() {
  const noise = new Uint8Array(1_300_000).map((_, index) => Math.imul(index, index * 2654435761) >>> 24);
  const many = Object.fromEntries(
    Array.from({ length: 60 }, (_, index) => [`top/many/file number ${index}`, `${index}`]),
  );
  const links = { "top/a/up": { link: "../run" }, "top/a/b/here": { link: "./c" } };
  const folder = tempFolder({
    "top/run": "#!/bin/sh",
    "top/a/b/c": noise,
    "top/empty": "",
    [`top/${"n".repeat(160)}`]: "",
    ...links,
    ...many,
  });
  Deno.chmodSync(folder.at("top/run"), 0o750);
  Deno.mkdirSync(folder.at("top/hollow"));
  return folder;
}

Deno.test("a Linux app is zipped too, and a config's settings for macOS do not stop it", () => {
  using folder = tempFolder({ ...PAGE, "site/htmltoapp.json": { zip: true, dmg: true, sign: "absent.p12" } });
  const { app, zip } = build(folder.at("site"), folder.at("out"), ["--target", LINUX_TARGET]);
  assert.deepEqual(namesIn(folder.at("out")), [`Notes-${LINUX_TARGET}`, `Notes-${LINUX_TARGET}.zip`]);
  output("unzip", ["-q", zip, "-d", folder.at("copy")]);
  assertSameApp(folder.at("copy", `Notes-${LINUX_TARGET}`), app);
});

Deno.test("a preview is neither signed nor packed, whatever the config says", async () => {
  const config = { zip: true, dmg: true, sign: "absent.p12", notarize: "absent.json" };
  using folder = tempFolder({ ...PAGE, "site/htmltoapp.json": config });
  await buildPreview({ source: folder.at("site"), engine: "stock" }, folder.at("out"), recordingReporter());
  assert.deepEqual(namesIn(folder.at("out")), [Deno.build.os === "darwin" ? "Notes.app" : `Notes-${LINUX_TARGET}`]);
});

Deno.test("a zip file keeps modes, links, empty things and long folders", async (t) => {
  using folder = awkwardTree();
  for (const zip64From of [undefined, 100]) {
    await t.step(zip64From ? "Zip64" : "zip", async () => {
      const zip = folder.at(`${zip64From}.zip`);
      await zipFolder(folder.at("top"), zip, { zip64From });
      output("unzip", ["-q", zip, "-d", folder.at(`${zip64From}`)]);
      assertSameTree(folder.at(`${zip64From}/top`), folder.at("top"));
      assert(isOurArchive(zip));
    });
  }
});

Deno.test("a disk image keeps modes, links, empty things and long folders", async () => {
  using folder = awkwardTree();
  // Enough for a catalog of three levels, with names whose order depends on folding their case.
  const names = Array.from({ length: 200 }, (_, index) => `${"aB_c"[index % 4]}${index}`.padEnd(200, "x"));
  writeFiles(folder.at("top/cases"), Object.fromEntries(names.map((name) => [name, ""])));
  await writeUdif(folder.at("top.dmg"), hfsPlusVolume(readTree(folder.at("top"))));
  output("7zz", ["x", "-snld20", `-o${folder.at("7z")}`, folder.at("top.dmg")]);
  assertSameTree(folder.at("7z/top"), folder.at("top"));

  const disk = rawDisk(folder.at("top.dmg"), folder.at("raw"));
  // As libdmg-hfsplus and newfs_hfs write them: the plst resource, and the volume's attributes.
  assert.match(Deno.readTextFileSync(folder.at("top.dmg")), /<key>blkx<[^]*<key>plst</);
  assert.equal(Deno.readFileSync(disk).subarray(1028, 1032).toHex(), "80000100");
  for (const name of names.filter((_, index) => index % 9 === 0)) {
    assert(output("fshfsinfo", ["-F", `/cases/${name}`, disk]).includes(name));
  }
  assert.match(output("fsstat", [disk]), /Volume Name: top\n[^]*Unmounted Properly[^]*Startup Open Folder ID: 2\b/);
  assert.match(output("fls", ["-rp", disk]), /\ta\/b\/c$/m);
  assert.equal(output("blkls", ["-l", "-A", disk]).match(/^\d+\|f$/m), null);
});

Deno.test("an archive that the tool did not make is never replaced, and is packed like any file", async (t) => {
  const cases = {
    "a short file": ["Notes.zip", (path) => Deno.writeTextFileSync(path, "mine")],
    "another zip file": ["Notes.zip", (path, site) => output("zip", ["-j", path, `${site}/index.html`])],
    "ours, with a file added": ["Notes.zip", async (path, site) => {
      await zipFolder(site, path);
      output("zip", ["-j", path, `${site}/index.html`]);
    }],
    "another disk image": ["Notes.dmg", (path, site) => writeUdif(path, hfsPlusVolume(readTree(site)))],
    "a link to ours": ["Notes.zip", async (path, site) => {
      await zipFolder(site, `${path}.zip`);
      writeFiles("/", { [path]: { link: `${path}.zip` } });
    }],
  };
  for (const [name, [file, make]] of Object.entries(cases)) {
    await t.step(name, async () => {
      using folder = tempFolder(PAGE);
      await make(folder.at(file), folder.at("site"));
      const before = fingerprint(folder.path);
      assertRefused(
        cli(["build", "site", "--zip", "--dmg"], { cwd: folder.path }),
        /Notes\.\w+" exists and was not made/,
      );
      assert.deepEqual(fingerprint(folder.path), before);
    });
  }
  using folder = tempFolder({ ...PAGE, "site/download.zip": "x".repeat(600), "site/download.dmg": "x".repeat(600) });
  assert.equal(build(folder.at("site"), folder.path).siteFiles, 3);
});

Deno.test("away from a Mac, a name too long for the image's file system is refused before any work", () => {
  using folder = tempFolder(PAGE);
  const flags = ["build", "site", "--dmg", "--name", "ǖ".repeat(90)];
  assertRefused(cliOn("linux", flags, { cwd: folder.path }), /too long for a disk image/);
  assert.deepEqual(namesIn(folder.path), ["site"]);
});

Deno.test("an app carries the licences of the runtime, of Deno and of each package in it", () => {
  using folder = tempFolder(PAGE);
  const notices = Deno.readTextFileSync(`${build(folder.at("site"), folder.path).app}/Contents/Resources/NOTICES.txt`);
  for (const holder of ["htmltoapp-deno", "Deno", "V8 project"]) {
    assert.match(notices, new RegExp(`Copyright.*the ${holder} authors`));
  }
  for (const name of ["valibot", "mime", "ignore", "html-encoding-sniffer", "@exodus/bytes"]) {
    assert.match(notices, new RegExp(`^${name} [\\d.]+ \\(npm\\)[^=]*Copyright[^=]*Permission is hereby granted`, "m"));
  }
  for (const name of ["chardet", "iconv-lite", "safer-buffer"]) assert.match(notices, new RegExp(`^${name} \\d`, "m"));
  assert.doesNotMatch(notices, /commander|parse5/);
});
