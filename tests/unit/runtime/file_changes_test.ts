import assert from "node:assert/strict";
import { FileChanges } from "../../../cli/file_changes.ts";
import { tempFolder, writeFiles } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";

Deno.test("a file that appears while its folder is first being read counts as a change", async () => {
  using folder = tempFolder({ "watched/a.ts": "" });
  const changes = new FileChanges();
  // The file system's clock can be a tick behind.
  const start = Date.now();
  await eventually(() => {
    writeFiles(folder.path, { "clock": "tick" });
    assert(Deno.statSync(folder.at("clock")).ctime > start);
  });

  const { readDirSync } = Deno;
  Deno.readDirSync = (path) => {
    Deno.readDirSync = readDirSync;
    Deno.writeTextFileSync(folder.at("watched/later.ts"), "");
    return readDirSync(path);
  };
  const end = new AbortController();
  const limit = setTimeout(() => end.abort(), 20_000);
  assert.equal(await changes.next([folder.at("watched")], end.signal), folder.at("watched"));
  clearTimeout(limit);
});
