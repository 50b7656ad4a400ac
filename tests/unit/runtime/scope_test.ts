import assert from "node:assert/strict";
import fc from "fast-check";
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import { decodeFile, encodeFile } from "../../../runtime/files/text.ts";
import { openItem } from "../../support/file_bridge.ts";
import { tempFolder } from "../../support/files.ts";

const FILES = {
  "SECRET.txt": "SECRET",
  "outside/SECRET.txt": "SECRET",
  "outside/back": { link: "../root/sub" },
  "root-SECRET/a": "SECRET",
  "root/a": "inside",
  "root/sub/b": "inside",
  "root/sub/up": { link: ".." },
  "root/sub/far": { link: "../../outside" },
  "root/sub/near": { link: "../outside" },
  "root/out": { link: "../outside" },
  "root/key": { link: "../SECRET.txt" },
  "root/dangling": { link: "../outside/new" },
  "root/sibling": { link: "../root-SECRET" },
  "root/loop": { link: "loop" },
};

/** Everything but what is below `root`, with each file's content and time. */
function outsideOf(folder, path = "") {
  return [...Deno.readDirSync(folder.at(path))].filter(({ name }) => path || name !== "root").flatMap(
    ({ name, isDirectory, isFile }) => {
      const child = `${path}/${name}`;
      const state = [child, Deno.lstatSync(folder.at(child)).ctime, isFile && Deno.readTextFileSync(folder.at(child))]
        .join();
      return isDirectory ? [state, ...outsideOf(folder, child)] : [state];
    },
  ).sort();
}

Deno.test("no sequence of calls reads or changes anything outside the opened items", () => {
  const segment = fc.constantFrom(
    "..",
    "..",
    ".",
    "",
    "a",
    "b",
    "new",
    "sub",
    "up",
    "far",
    "near",
    "out",
    "key",
    "dangling",
    "sibling",
    "loop",
    "back",
    "root",
    "outside",
    "SECRET.txt",
    "HOME",
  );
  const path = fc.array(segment, { maxLength: 3 }).map((segments) => segments.join("/"));
  const step = fc.record({
    item: fc.constantFrom("root", "root", "root/sub", "root/a"),
    method: fc.constantFrom(
      "stat",
      "list",
      "readText",
      "readData",
      "writeText",
      "createDirectory",
      "remove",
      "move",
      "move",
    ),
    base: fc.oneof({ arbitrary: fc.constant(""), weight: 3 }, path),
    path,
    to: path,
    atomic: fc.boolean(),
    recursive: fc.boolean(),
    overwrite: fc.boolean(),
    createIntermediates: fc.boolean(),
  });
  const outcomes = new Set();
  // A link that leads outside takes the place of an item that is open.
  const swap = [{ item: "root", method: "move", path: "sub", to: "new" }, {
    item: "root",
    method: "move",
    path: "out",
    to: "sub",
  }, { item: "root/sub", method: "list", path: "" }];
  fc.assert(
    fc.property(fc.array(step, { minLength: 10, maxLength: 40 }), (steps) => {
      using folder = tempFolder(FILES);
      const before = outsideOf(folder);
      const items = Object.fromEntries(["root", "root/sub", "root/a"].map((name) => [name, openItem(folder.at(name))]));
      for (const { item, method, ...args } of steps) {
        try {
          const { rows = [], content } = items[item](method, { ...args, path: args.path.replace("HOME", folder.path) });
          assert(
            ![btoa("SECRET"), "SECRET"].includes(content?.first) &&
              rows.every(([name, size]) => name !== "SECRET.txt" || size !== 6),
          );
          outcomes.add(method);
        } catch (error) {
          if (!(error instanceof BridgeError)) throw error;
          outcomes.add(error.code);
        }
      }
      assert.deepEqual(outsideOf(folder), before);
    }),
    { seed: 1, numRuns: 400, examples: [[swap]] },
  );
  assert.deepEqual(
    ["list", "readText", "writeText", "remove", "move", "out-of-scope"].filter((each) => !outcomes.has(each)),
    [],
  );
});

Deno.test("any file's text goes back as the same bytes", () => {
  const mark = fc.constantFrom([], [0xEF, 0xBB, 0xBF], [0xFF, 0xFE], [0xFE, 0xFF]);
  const encoded = fc.tuple(fc.string({ unit: "binary" }), fc.constantFrom("utf-8", "utf-16le", "utf-16be")).map((
    args,
  ) => encodeFile(...args).bytes);
  fc.assert(
    fc.property(mark, fc.oneof(fc.uint8Array(), encoded), (start, rest) => {
      const bytes = Uint8Array.of(...start, ...rest);
      const { text, encoding } = decodeFile(bytes);
      assert.deepEqual([...encodeFile(JSON.parse(JSON.stringify(text)), encoding).bytes], [...bytes]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

Deno.test("text is recognised, written in the encoding that is named, or refused", () => {
  const hex = (text, encoding) => encodeFile(text, encoding).bytes.toHex();
  assert.deepEqual(decodeFile(Uint8Array.fromHex("006100e9000a")), { text: "aé\n", encoding: "utf-16be" });
  assert.deepEqual(decodeFile(Uint8Array.fromHex("6180e9")), { text: "a€é", encoding: "windows-1252" });
  assert.deepEqual([
    hex("é", "UTF8"),
    hex("é", "utf-16"),
    hex("é", "latin1"),
    hex("é", "macroman"),
    hex("a日", "shift_jis"),
  ], ["c3a9", "fffee900", "e9", "8e", "6193fa"]);
  for (const args of [["é", "ascii"], ["€", "iso-8859-1"], ["😀", "shift_jis"], ["\uD800", "utf-8"]]) {
    assert.throws(() => encodeFile(...args), { code: "encoding" });
  }
});
