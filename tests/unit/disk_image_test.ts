import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import { parseBinary } from "plist";
import { dsStore } from "../../compiler/macos/dmg/ds_store.ts";
import { compareNames, storedName } from "../../compiler/macos/dmg/hfs_plus/names.ts";
import { RUN_SIZE, runsOf } from "../../compiler/macos/dmg/runs.ts";
import { expandXz } from "../../compiler/macos/dmg/xz/expand.ts";
import { xzStream } from "../../compiler/macos/dmg/xz/stream.ts";
import { namesIn, tempFolder } from "../support/files.ts";

/** Follows the file's own pointers from its header to the records of its root node. */
function recordsOf(store) {
  const heap = store.subarray(4);
  const allocator = heap.subarray(heap.readUInt32BE(4));
  const block = (id) => heap.subarray(allocator.readUInt32BE(8 + 4 * id) & ~31);
  const tree = block(allocator.readUInt32BE(allocator.indexOf("DSDB") + 4));
  const node = block(tree.readUInt32BE(0));
  let at = 8;
  const take = (length) => Buffer.from(node.subarray(at, at += length));
  return Array.from({ length: node.readUInt32BE(4) }, () => {
    const name = take(2 * take(4).readUInt32BE()).swap16().toString("utf16le");
    const code = take(4).toString();
    const value = take(take(4).toString() === "blob" ? take(4).readUInt32BE() : 4);
    return { name, code, value };
  });
}

Deno.test("the window shows the app left of Applications, in icon view and without a toolbar", () => {
  const records = recordsOf(dsStore("Café.app", "Applications"));
  assert.deepEqual(
    records.map(({ name, code }) => `${name} ${code}`),
    [". bwsp", ". icvl", ". icvp", ". vSrn", "Applications Iloc", "Cafe\u0301.app Iloc"],
  );
  const [window, view, icons, , ...places] = records.map(({ value }) => value);
  const { WindowBounds, ShowToolbar } = parseBinary(new Uint8Array(window));
  assert.deepEqual([WindowBounds, ShowToolbar, view.toString()], ["{{200, 200}, {600, 340}}", false, "icnv"]);
  const { iconSize, arrangeBy, viewOptionsVersion } = parseBinary(new Uint8Array(icons));
  assert.deepEqual([iconSize, arrangeBy, viewOptionsVersion], [128, "none", 1]);
  assert.deepEqual(places.map((place) => [place.readUInt32BE(0), place.readUInt32BE(4)]), [[450, 140], [150, 140]]);
});

Deno.test("names are stored and ordered as HFS+ does it", () => {
  assert.equal(storedName("é ≠ 豈\uF900"), "e\u0301 ≠ 豈\uF900");
  const ordered = [".DS_Store", "_CodeSignature", "app.json", "Applications", "\u200Db", "Zebra", "读书"];
  assert.deepEqual(ordered.toReversed().sort(compareNames), ordered);
});

Deno.test("noise is stored as it is, and an engine's runs are cached by place and content", async () => {
  using cache = tempFolder();
  const before = Deno.env.get("HTMLTOAPP_CACHE");
  using stack = new DisposableStack();
  stack.defer(() => before ? Deno.env.set("HTMLTOAPP_CACHE", before) : Deno.env.delete("HTMLTOAPP_CACHE"));
  Deno.env.set("HTMLTOAPP_CACHE", cache.path);
  const inodes = () => namesIn(cache.path).map((name) => Deno.statSync(cache.at(name)).ino);
  async function pack(ending) {
    const engine = { chunks: [Buffer.alloc(RUN_SIZE, "engine"), Buffer.alloc(512, ending)], file: { diskPath: "e" } };
    const runs = await Array.fromAsync(runsOf([{ chunks: [randomBytes(4096)] }, engine], { diskPath: "e", kind: "k" }));
    assert.deepEqual(runs.map(({ xz }) => xz !== undefined), [false, true, true]);
    for (const { plain, xz } of runs.slice(1)) assert.equal(Buffer.compare(expandXz(xz, RUN_SIZE), plain), 0);
    assert.throws(() => expandXz(runs[1].xz, 512), /too large/);
  }
  await pack("one");
  const first = inodes();
  await pack("two");
  assert.equal(inodes().length, 2);
  assert.equal(inodes().filter((inode, index) => inode === first[index]).length, 1);
});

Deno.test("an xz stream is laid out as liblzma does it, and one from liblzma is read", () => {
  // From lzma_easy_buffer_encode with preset 6 and no check, the call that libdmg-hfsplus makes.
  const stream = Buffer.from(
    "/Td6WFoAAAD/EtlBA8ATgAQhARYAAAAAHo9SzuAB/wALXQA3m4jmjcwuS6AAAAAAAAEjgAQAAACAhOl8qAAK/AIAAAAAAFla",
    "base64",
  );
  assert.deepEqual(xzStream(stream.subarray(28, 47), 512), stream);
  assert.deepEqual(Buffer.from(expandXz(stream, 512)), Buffer.alloc(512, "one"));
  assert.throws(() => expandXz(stream, 511), /too large/);
  assert.throws(() => expandXz(Buffer.concat([stream, stream]), 512), /too large/);
  assert.throws(() => expandXz(stream.with(-9, 1), 512), /CRC32/);
});
