import assert from "node:assert/strict";
import { namesIn, PROJECT, tempFolder } from "../../support/files.ts";

const PROGRAM = `${PROJECT}/tests/support/programs/write_at_once.ts`;
const FILES = { "shared/draft.txt": "", "shared/file.txt": "" };

/** Resolves when the copy has a draft open. */
async function startCopy(folder, letter, home) {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", PROGRAM, folder.at("shared"), letter, folder.at(home)],
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const reader = child.stdout.getReader();
  await reader.read();
  reader.releaseLock();
  return {
    kill: () => child.kill("SIGKILL"),
    async finish() {
      await child.stdin.close();
      const { code, stderr } = await child.output();
      return [code, new TextDecoder().decode(stderr)];
    },
  };
}

Deno.test("copies of an app, also another user's, all succeed in writing one file, draft and store", async () => {
  using folder = tempFolder(FILES);
  const copies = [];
  for (const [letter, home] of [["a", "home"], ["b", "home"], ["c", "other home"]]) {
    copies.push(await startCopy(folder, letter, home));
  }
  assert.deepEqual(await Promise.all(copies.map(({ finish }) => finish())), [[0, ""], [0, ""], [0, ""]]);
  assert.deepEqual(namesIn(folder.at("shared")), ["draft.txt", "file.txt", "stored.json"]);
  const text = (name) => Deno.readTextFileSync(folder.at("shared", name));
  for (const content of [text("draft.txt"), text("file.txt"), JSON.parse(text("stored.json")).data]) {
    assert(content === content[0].repeat(20_000));
  }
});

Deno.test("one copy clears away what several killed copies have left", async () => {
  using folder = tempFolder(FILES);
  const killed = [await startCopy(folder, "a", "home"), await startCopy(folder, "b", "home")];
  for (const copy of killed) {
    copy.kill();
    await copy.finish();
  }
  assert.equal(namesIn(folder.at("shared")).length, 4);
  assert.deepEqual(await (await startCopy(folder, "c", "home")).finish(), [0, ""]);
  assert.deepEqual(namesIn(folder.at("shared")), ["draft.txt", "file.txt", "stored.json"]);
});

Deno.test("a cache that cannot be written stops no write", async () => {
  using folder = tempFolder({ ...FILES, "home": "a file in place of the home folder" });
  assert.deepEqual(await (await startCopy(folder, "a", "home")).finish(), [0, ""]);
});
