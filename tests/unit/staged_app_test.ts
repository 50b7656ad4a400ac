import assert from "node:assert/strict";
import { EXECUTABLE_MODE } from "../../compiler/app/files.ts";
import { stageApp } from "../../compiler/app/staged_app.ts";
import { treeOf } from "../../compiler/app/tree.ts";
import { inMemory } from "../../compiler/bytes/binary.ts";
import { platformOf } from "../../compiler/platforms/mod.ts";
import { writeUpdateFiles } from "../../compiler/updates/feed.ts";
import { tempFolder } from "../support/files.ts";
import { recordingReporter } from "../support/settings.ts";
import { newKey } from "../support/updates.ts";

const linesOf = ({ name, mode, children = [] }) => [`${name} ${mode.toString(8)}`, ...children.flatMap(linesOf)];

Deno.test("archives and the feed take an app's files and modes from its list, whatever the disk says", async () => {
  using folder = tempFolder({ "Notes/stray": "" });
  const manifest = { id: "a.b", version: "1.0.0", target: "linux-x64", engine: "stock", executable: "notes" };
  const program = Uint8Array.of(1);
  await using app = stageApp(folder.at("Notes"), platformOf(manifest.target), manifest, {
    binaries: [inMemory(program)],
  });
  await app.writeEngine([program]);
  app.write("notes", "#!/bin/sh", EXECUTABLE_MODE);
  app.writeResource("app.json", "{}");
  for (const file of app.files.keys()) Deno.chmodSync(folder.at("Notes", file), 0o666);

  assert.deepEqual(linesOf(treeOf(app)), [
    "Notes 40755",
    "notes 100755",
    "resources 40755",
    "app.json 100644",
    "deno 100755",
  ]);
  await writeUpdateFiles(app, { key: await newKey(folder.at("key")), notes: "" }, folder.path, recordingReporter());
  const { release } = JSON.parse(Deno.readTextFileSync(folder.at("a.b-linux-x64.update.json")));
  assert.deepEqual(
    JSON.parse(release).files.map(({ path, mode }) => `${path} ${mode.toString(8)}`),
    ["notes 755", "resources/app.json 644", "resources/deno 755"],
  );
});
