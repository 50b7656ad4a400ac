import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { PROJECT, tempFolder } from "../support/files.ts";
import { run } from "../support/process.ts";
import { FAULTS, SDK } from "./faults.ts";
import { openStage } from "./stage.ts";

Deno.test("the checks catch each seeded fault", async (t) => {
  await using stage = await openStage();
  using copy = tempFolder();
  for (const part of ["deno.json", "deno.lock", "bridge", "common", "compiler", "runtime", "tests"]) {
    cpSync(join(PROJECT, part), copy.at(part), { recursive: true });
  }

  async function failureOf(check) {
    if (check === SDK) {
      const { code, stdout } = run(Deno.execPath(), [
        "test",
        "-A",
        "--no-check",
        "--config=tests/deno.dev.json",
        "--filter=as Apple declares",
        "tests/sdk",
      ], { cwd: copy.path });
      return code === 0 ? "" : stdout;
    }
    const scene = stage.scenes.find(({ name }) => name.includes(check)) ?? assert.fail(`No scene "${check}"`);
    return await stage.play(scene, { project: copy.path }).then(() => "", (error) => error.message);
  }

  for (const [name, [file, from, to, check, expected]] of Object.entries(FAULTS)) {
    await t.step(name, async () => {
      const path = copy.at("runtime/macos", file);
      const source = Deno.readTextFileSync(path);
      assert(source.includes(from), `${file} no longer has: ${from}`);
      Deno.writeTextFileSync(path, source.replace(from, () => to));
      const failure = await failureOf(check).finally(() => Deno.writeTextFileSync(path, source));
      assert.match(failure, expected);
    });
  }
});
