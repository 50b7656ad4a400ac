/** Deno downloads every package in the tool's lock file on a user's first run. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { listFiles } from "../../compiler/host/folders.ts";
import { TEXT_FONTS } from "../../compiler/embedded/project_files.ts";
import project from "../../deno.json" with { type: "json" };
import { PROJECT } from "../support/files.ts";
import { packageName, TEST_LOCK, TOOL_LOCK } from "../support/packages.ts";

Deno.test("the tool imports or reads every package in deno.json", () => {
  const code = ["bridge", "cli", "common", "compiler", "runtime", "tools"]
    .flatMap((folder) => listFiles(PROJECT, `${folder}/`))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => Deno.readTextFileSync(join(PROJECT, file)))
    .join("\n") + JSON.stringify(TEXT_FONTS);
  const isUsed = (name) => new RegExp(`(from |import\\(|[lL]ibrary\\()"${name}"|"${name}/`).test(code);
  assert.deepEqual([...Object.keys(project.imports), "yaml"].filter((name) => !isUsed(name)), ["yaml"]);
});

Deno.test("deno.lock holds only those packages and what they depend on", () => {
  const ids = Object.keys(TOOL_LOCK.npm);
  const needed = new Set(Object.keys(project.imports));
  for (const name of needed) {
    const dependencies = ids.filter((id) => packageName(id) === name).flatMap((id) => TOOL_LOCK.npm[id].dependencies);
    for (const dependency of dependencies.filter(Boolean)) needed.add(packageName(dependency));
  }
  assert.deepEqual(ids.filter((id) => !needed.has(packageName(id))), []);
});

Deno.test("the tests use the versions that users get, and no lock file names a registry", () => {
  const isLockedForTests = ([id, { integrity }]) => TEST_LOCK.npm[id]?.integrity === integrity;
  assert.deepEqual(Object.entries(TOOL_LOCK.npm).filter((entry) => !isLockedForTests(entry)), []);
  assert.doesNotMatch(JSON.stringify([TOOL_LOCK, TEST_LOCK]), /https?:/);
});
