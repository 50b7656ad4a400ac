import assert from "node:assert/strict";
import { CHUNK_SIZE } from "../../../runtime/serving/responses.ts";
import { writeFiles } from "../../support/files.ts";
import { realApp } from "../../support/real_app.ts";

/** Just too long to be sent in one turn. */
const LARGE = new Uint8Array(CHUNK_SIZE + 1).fill(7);
/** More than the limit on open files. */
const COUNT = 300;

/** How many of the fetches gave each length, or each error. */
async function fetchAll(url, count) {
  async function lengthOf(index) {
    const reader = (await fetch(`${url}?${index}`)).body.getReader();
    let length = 0;
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) length += chunk.value.length;
    return length;
  }
  const outcomes = {};
  for (const outcome of await Promise.all(Array.from({ length: count }, (_, index) => lengthOf(index).catch(String)))) {
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  }
  return outcomes;
}

async function abandonAll(url, count) {
  const controller = new AbortController();
  const fetches = Array.from({ length: count }, (_, index) => fetch(`${url}?${index}`, { signal: controller.signal }));
  await Promise.race(fetches);
  controller.abort();
  await Promise.allSettled(fetches);
}

Deno.test("300 fetches at once all arrive, under a hard limit of 256 open files", async (t) => {
  await using app = await realApp({ "large.bin": LARGE }, ["--external-source", "--folders"]);
  writeFiles(app.folder.path, { "opened/large.bin": LARGE, "opened/small.bin": "small" });
  const limited = ["-c", 'ulimit -n 256 && exec "$@"', "sh", app.built.executable, app.folder.at("opened")];
  await app.loads(() => void (app.process = app.desktop.start("sh", limited)));
  assert.match(Deno.readTextFileSync(`/proc/${app.process.pid}/limits`), /Max open files +256 +256/);
  const opened = await app.evaluate(() => HTMLtoApp.launchItems[0].baseURL);

  const cases = [
    ["a large file of the site", "/large.bin", LARGE.length],
    ["a large opened file", `${opened}large.bin`, LARGE.length],
    ["a small opened file", `${opened}small.bin`, 5],
  ];
  for (const [name, url, length] of cases) {
    await t.step(name, async () => {
      await app.evaluate(abandonAll, url, COUNT);
      assert.deepEqual(await app.evaluate(fetchAll, url, COUNT), { [length]: COUNT });
    });
  }
  assert.equal(app.log(), "");
});
