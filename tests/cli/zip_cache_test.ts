/** The cache keeps an engine's deflated chunks, and must leave no trace in a zip file. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { sha256OfFile } from "../../compiler/bytes/hashing.ts";
import { engineOf as cachedEngineOf } from "../../compiler/app/engine_cache.ts";
import { cacheFolder } from "../../compiler/host/cache.ts";
import { readBuiltApp } from "../../compiler/platforms/built_app.ts";
import { CHUNK_SIZE } from "../../compiler/zip/writer.ts";
import { build, LINUX_TARGET } from "../support/cli.ts";
import { zipFolder } from "../support/disk_trees.ts";
import { namesIn, tempFolder } from "../support/files.ts";

const PAGE = { "site/index.html": "<title>Notes</title>" };
const digest = (path) => sha256OfFile(path).toString("hex");

function engineOf(root) {
  const { platform, manifest } = readBuiltApp(root);
  return cachedEngineOf({ root, manifest, engineFile: platform.engineFile(manifest) });
}

async function zipDigest(folder, app, options) {
  await zipFolder(app, folder.at("made.zip"), options);
  const made = digest(folder.at("made.zip"));
  Deno.removeSync(folder.at("made.zip"));
  return made;
}

function overwrite(path, offset, bytes) {
  using file = Deno.openSync(path, { write: true });
  file.seekSync(offset, Deno.SeekMode.Start);
  file.writeSync(bytes);
}

Deno.test("after a build under another name and id, each target's zip file is as it would be without a cache", async (t) => {
  for (const target of ["macos-arm64", "macos-x64", "macos-universal", LINUX_TARGET]) {
    await t.step(target, async () => {
      using folder = tempFolder(PAGE);
      const flags = ["--target", target, "--zip"];
      build(folder.at("site"), folder.at("out"), flags);
      const { app, zip } = build(folder.at("site"), folder.at("out"), [...flags, "--name", "Diary", "--id", "a.b.c"]);
      assert.equal(digest(zip), await zipDigest(folder, app));
      assert(Deno.statSync(engineOf(app).diskPath).size > 50 * CHUNK_SIZE, "the cached file is the engine");
    });
  }
});

Deno.test("a cold, warm or damaged cache gives the same zip file, also after signing changes the engine", async (t) => {
  using folder = tempFolder(PAGE);
  const { app, executable } = build(folder.at("site"), folder.at("out"), ["--target", "macos-arm64"]);
  // A few chunks show as much as all of them.
  Deno.truncateSync(executable, 3.5 * CHUNK_SIZE);

  using stack = new DisposableStack();
  const shared = cacheFolder();
  stack.defer(() => Deno.env.set("HTMLTOAPP_CACHE", shared));
  const cache = folder.at("cache");
  Deno.env.set("HTMLTOAPP_CACHE", cache);
  const entries = () => namesIn(cache).map((name) => join(cache, name));
  const inodes = () => entries().map((path) => Deno.statSync(path).ino);
  const assertSameZip = async () =>
    assert.equal(await zipDigest(folder, app, { engine: engineOf(app) }), await zipDigest(folder, app));

  await t.step("cold", assertSameZip);
  function swapEntries() {
    const [first, second] = entries();
    Deno.copyFileSync(first, second);
  }
  function signAgain() {
    overwrite(executable, 100, Uint8Array.of(0xA5, 0x5A));
    Deno.writeFileSync(executable, new Uint8Array(9000).fill(7), { append: true });
  }
  const changes = [
    ["warm", 0, () => {}],
    ["a changed byte in an entry", 1, () => overwrite(entries()[0], 5000, Uint8Array.of(0xA5, 0x5A, 0xA5))],
    ["an entry cut short", 1, () => Deno.truncateSync(entries()[1], 2)],
    ["an entry that has grown", 1, () => Deno.truncateSync(entries()[2], 5 * CHUNK_SIZE)],
    ["a whole entry in another's place", 1, swapEntries],
    ["a new header and a longer signature", 2, signAgain],
  ];
  for (const [name, rewritten, change] of changes) {
    await t.step(name, async () => {
      change();
      const before = inodes();
      await assertSameZip();
      assert.equal(before.length, 4);
      assert.equal(inodes().filter((inode, index) => inode !== before[index]).length, rewritten);
    });
  }
  await t.step("a cache that cannot be written", async () => {
    Deno.env.set("HTMLTOAPP_CACHE", folder.at("site/index.html/cache"));
    await assertSameZip();
  });
});
