import assert from "node:assert/strict";
import { resolve } from "../../../runtime/files/scope.ts";
import { Watches } from "../../../runtime/files/watching.ts";
import { tempFolder, writeFiles } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";

const FILES = { "a/top.txt": "", "a/sub/low.txt": "", "b/other.txt": "", "a/to b": { link: "../b" } };
/** What is watched, and the files whose change it must hear of. Those in `new` come with a new folder. */
const HEARS = {
  "a": ["a/top.txt", "a/sub/low.txt", "a/new/late.txt"],
  "a/top.txt": ["a/top.txt"],
  "a/sub": ["a/sub/low.txt", "a/sub/new/late.txt"],
  "a/sub/low.txt": ["a/sub/low.txt"],
  "b": ["b/other.txt"],
};

/** Each watch belongs to a window of its own. */
async function watch(folder, path) {
  const heard = new Set();
  const grant = { id: "item", path: folder.path, root: folder.path, isDirectory: true, origin: "app://test" };
  const watches = new Watches((_, { relativePath }) => heard.add(relativePath));
  await watches.start(1, resolve(grant, { base: "", path }));
  return { heard, stop: () => watches.stopAll() };
}

/** A file in a new folder may be written before that folder is watched, so a folder's own event is waited for. */
async function assertHears(folder, { heard }, paths) {
  for (const path of paths.filter((path) => path.includes("/new/"))) {
    const parent = path.replace(/\/[^/]*$/, "");
    Deno.mkdirSync(folder.at(parent));
    await eventually(() => assert(heard.has(parent), `nothing was heard of ${parent}`));
  }
  writeFiles(folder.path, Object.fromEntries(paths.map((path) => [path, "changed"])));
  await eventually(() => assert.deepEqual(paths.filter((path) => !heard.has(path)), []));
}

Deno.test("a watch goes on when another starts before or after it, and stops", async (t) => {
  for (const [kept, paths] of Object.entries(HEARS)) {
    for (const order of ["before", "after"]) {
      await t.step(`${kept}, with each other one ${order} it`, async () => {
        using folder = tempFolder(FILES);
        const startOthers = () => Promise.all(Object.keys(HEARS).map((path) => watch(folder, path)));
        const earlier = order === "before" ? await startOthers() : [];
        const watching = await watch(folder, kept);
        const later = order === "after" ? await startOthers() : [];
        using _ = { [Symbol.dispose]: watching.stop };
        for (const other of [...earlier, ...later]) other.stop();
        await assertHears(folder, watching, paths);
      });
    }
  }
});

Deno.test("a watch works when it starts just as another stops", async () => {
  using folder = tempFolder(FILES);
  (await watch(folder, "a")).stop();
  const watching = await watch(folder, "a/top.txt");
  using _ = { [Symbol.dispose]: watching.stop };
  await assertHears(folder, watching, ["a/top.txt"]);
});

Deno.test("a watch outlasts many that come and go", async () => {
  const names = Array.from({ length: 40 }, (_, index) => `many/${index}`);
  using folder = tempFolder({ ...FILES, ...Object.fromEntries(names.map((name) => [`${name}/file.txt`, ""])) });
  const watching = await watch(folder, "a/sub");
  using _ = { [Symbol.dispose]: watching.stop };
  for (const name of ["a", ...names]) (await watch(folder, name)).stop();
  await assertHears(folder, watching, HEARS["a/sub"]);
});

Deno.test("a watch outlasts a closed one that links to its folder", async () => {
  const names = Array.from({ length: 20 }, (_, index) => `many/${index}`);
  using folder = tempFolder({ ...FILES, ...Object.fromEntries(names.map((name) => [`${name}/file.txt`, ""])) });
  const watching = await watch(folder, "b");
  using _ = { [Symbol.dispose]: watching.stop };
  for (const name of ["a", ...names]) (await watch(folder, name)).stop();
  await assertHears(folder, watching, HEARS.b);
});

Deno.test("a watch goes on when a link to one of its folders is removed", async () => {
  using folder = tempFolder({ "app/package/a.txt": "", "app/node_modules/package": { link: "../package" } });
  const watching = await watch(folder, "app");
  using _ = { [Symbol.dispose]: watching.stop };
  Deno.removeSync(folder.at("app/node_modules"), { recursive: true });
  await eventually(() => assert(watching.heard.has("app/node_modules")));
  // A change that falls before the watcher is opened anew is reported for the watched folder.
  Deno.writeTextFileSync(folder.at("app/package/a.txt"), "early");
  await eventually(() => assert(watching.heard.has("app") || watching.heard.has("app/package/a.txt")));
  await assertHears(folder, watching, ["app/package/late.txt"]);
});

Deno.test("a watch goes on when its folder is removed and comes back", async (t) => {
  for (const paths of [["a/sub"], ["a/sub/low.txt"], ["a/sub/low.txt", ""]]) {
    await t.step(paths.join(", inside a watched folder"), async () => {
      using folder = tempFolder({ ...FILES, "other branch/sub/low.txt": "" });
      const watches = await Promise.all(paths.map((path) => watch(folder, path)));
      using _ = { [Symbol.dispose]: () => watches.forEach(({ stop }) => stop()) };
      const [{ heard }] = watches;
      Deno.removeSync(folder.at("a"), { recursive: true });
      await eventually(() => assert(heard.has(paths[0]), "the removal was not heard"));
      heard.clear();
      Deno.renameSync(folder.at("other branch"), folder.at("a"));
      await eventually(() => assert(heard.has(paths[0]), "the return was not heard"));
      heard.clear();
      await assertHears(folder, watches[0], ["a/sub/low.txt"]);
    });
  }
});

Deno.test("a folder that was made anew can be watched while the old one still is", async () => {
  using folder = tempFolder(FILES);
  const old = await watch(folder, "b");
  Deno.renameSync(folder.at("b"), folder.at("old b"));
  Deno.mkdirSync(folder.at("b"));
  const watching = await watch(folder, "b");
  using _ = { [Symbol.dispose]: () => [old, watching].forEach(({ stop }) => stop()) };
  await assertHears(folder, watching, ["b/fresh.txt"]);
});

Deno.test("a watch in a missing folder is refused, also inside a watched one", async () => {
  using folder = tempFolder(FILES);
  using _ = { [Symbol.dispose]: (await watch(folder, "a")).stop };
  await assert.rejects(watch(folder, "a/none/file.txt"), { code: "not-found" });
});
