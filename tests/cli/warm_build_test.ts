/** What a warm build takes from the cache in place of reading the tool's source must never be stale. */
import assert from "node:assert/strict";
import { stampOfFiles } from "../../compiler/embedded/project_files.ts";
import { build } from "../support/cli.ts";
import { tempFolder } from "../support/files.ts";
import { output } from "../support/process.ts";

/** Keeps the file's size and its time of modification. */
function editUnseen(path, before, after) {
  const { atime, mtime } = Deno.statSync(path);
  Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace(before, after));
  Deno.utimeSync(path, atime, mtime);
}

Deno.test("a later build decodes a CMYK icon, which needs a library that the first did not load", () => {
  using folder = tempFolder({ "site/index.html": "<title>Notes</title>" });
  build(folder.at("site"), folder.at("out"));
  // The comment keeps the icon from being one that the cache has.
  const picture = ["-size", "512x512", "xc:red", "-colorspace", "CMYK", "-set", "comment", folder.path];
  output("convert", [...picture, folder.at("icon.jpg")]);
  const { warnings } = build(folder.at("site"), folder.at("out"), ["--icon", folder.at("icon.jpg")]);
  assert.match(warnings, /CMYK colours are converted/);
});

Deno.test("a stamp follows the names and contents of files", () => {
  using folder = tempFolder({ "a.ts": "one", "b.ts": "one" });
  const stamp = (...files) => stampOfFiles(folder.path, files);
  const first = stamp("a.ts");
  assert.equal(stamp("a.ts"), first);
  editUnseen(folder.at("a.ts"), "one", "two");
  assert.equal(new Set([first, stamp("a.ts"), stamp("b.ts"), stamp("a.ts", "b.ts")]).size, 4);
});
