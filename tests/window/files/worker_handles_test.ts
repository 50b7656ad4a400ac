import assert from "node:assert/strict";
import { namesIn, textOrNothing } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { page, runningApp } from "../../support/real_app.ts";

const SHARED = `
  self.textOf = async (handle) => await (await handle.getFile()).text();
  self.nextMessage = (target) => new Promise((resolve) => target.onmessage = ({ data }) => resolve(data));
  self.resultOf = (request) => new Promise((resolve) => request.onsuccess = () => resolve(request.result));
  self.inStore = async (action) => {
    const opening = indexedDB.open("handles");
    opening.onupgradeneeded = () => opening.result.createObjectStore("all");
    const transaction = (await resultOf(opening)).transaction("all", "readwrite");
    const result = resultOf(action(transaction.objectStore("all")));
    await new Promise((resolve) => transaction.oncomplete = resolve);
    return await result;
  };`;
/** Runs the function that it is sent. A message of the runtime's would make it throw, or answer out of turn. */
const WORKER = `${SHARED}
  self.codeOf = (promise) => promise.then(() => "no error", ({ name }) => name);
  onmessage = async ({ data: { code, value } }) => {
    try {
      postMessage(await (0, eval)("(" + code + ")")(value) ?? "nothing");
    } catch (error) {
      postMessage(String(error));
    }
  };`;
const head = `<meta name="htmltoapp:open-with" content="role=editor; folders=true"><script>${SHARED}
  launchQueue.setConsumer(({ files }) => self.folder = files[0]);
  function runIn(worker, code, value, transfer = []) {
    worker.postMessage({ code: String(code), value }, transfer);
    return nextMessage(worker);
  }
</script>`;
const site = {
  "index.html": page("", head),
  "classic.js": WORKER,
  "module.js": `import "./classic.js";`,
  "strict.js": `"use strict";\n\npostMessage([(function () { return !this; })(), new Error().line]);`,
};
const files = { "Docs/a.txt": "first", "Docs/Sub/b.md": "second" };

Deno.test("handles in workers", async (t) => {
  await using app = await runningApp(site, [], { files, args: ["Docs"] });
  const { at } = app.folder;

  for (const type of ["classic", "module"]) {
    await t.step(`a ${type} worker lists, reads, writes and moves, and sends a handle back`, async () => {
      const seen = await app.evaluate(async (type) => {
        const worker = new Worker(`/${type}.js`, { type });
        const { file, ...facts } = await runIn(worker, async ({ folder, type }) => {
          const sub = await folder.getDirectoryHandle("Sub");
          const file = await folder.getFileHandle("new", { create: true });
          await new Blob([new Uint8Array(1_300_000).fill(65), "end"]).stream().pipeTo(await file.createWritable());
          await file.move(sub, type);
          return {
            file,
            classes: [folder instanceof FileSystemDirectoryHandle, structuredClone(file).constructor.name],
            names: [folder.name, file.name, await folder.resolve(file), (await Array.fromAsync(folder.keys())).sort()],
            text: await textOf(await folder.getFileHandle("a.txt")),
            errors: await Promise.all([
              folder.getFileHandle("missing"),
              folder.getFileHandle(".."),
              file.createSyncAccessHandle(),
            ].map(codeOf)),
          };
        }, { folder, type });
        return { ...facts, size: (await file.getFile()).size };
      }, type);
      assert.deepEqual(seen, {
        classes: [true, "FileSystemFileHandle"],
        names: ["Docs", type, ["Sub", type], ["Sub", "a.txt"]],
        text: "first",
        errors: ["NotFoundError", "TypeError", "InvalidStateError"],
        size: 1_300_003,
      });
      assert(textOrNothing(at("Docs/Sub", type)) === `${"A".repeat(1_300_000)}end`);
    });
  }

  await t.step("a worker's script keeps its strict mode and its line numbers", async () => {
    assert.deepEqual(await app.evaluate(() => nextMessage(new Worker("/strict.js"))), [true, 3]);
  });

  await t.step("a worker's first handle may come deep in a large message, or through a port", async () => {
    const texts = await app.evaluate(async () => {
      const file = await folder.getFileHandle("a.txt");
      const rows = Array.from({ length: 5000 }, (_, index) => ({ cells: [index === 4999 ? file : {}] }));
      const { port1, port2 } = new MessageChannel();
      port1.postMessage({ file });
      return [
        await runIn(new Worker("/classic.js"), (rows) => textOf(rows[4999].cells[0]), rows),
        await runIn(new Worker("/classic.js"), async (port) => textOf((await nextMessage(port)).file), port2, [port2]),
      ];
    });
    assert.deepEqual(texts, ["first", "first"]);
  });

  await t.step("a worker cannot widen a handle", async () => {
    const codes = await app.evaluate(async () => {
      const [inWorker, widened] = await runIn(new Worker("/classic.js"), async (file) => {
        const [[name, record]] = Object.entries(file);
        const changed = (fields) => structuredClone({ [name]: JSON.stringify({ ...JSON.parse(record), ...fields }) });
        const root = changed({ relativePath: "", kind: "directory" });
        const attempts = [root.keys().next(), changed({ relativePath: "a.txt" }).getFile(), file.move(root)];
        return [await Promise.all(attempts.map(codeOf)), root];
      }, await (await folder.getDirectoryHandle("Sub")).getFileHandle("b.md"));
      return [...inWorker, await codeOf(widened.keys().next())];
    });
    assert.deepEqual(codes, Array(4).fill("NotAllowedError"));
  });

  await t.step("a worker that ends leaves no stream open", async () => {
    await app.evaluate(async () => {
      self.workers = [new Worker("/classic.js"), new Worker("/classic.js")];
      const file = await folder.getFileHandle("a.txt");
      for (const worker of workers) await runIn(worker, async (file) => void await file.createWritable(), file);
    });
    assert.equal(namesIn(at("Docs")).length, 4);
    await app.evaluate(() => {
      workers[0].terminate();
      runIn(workers[1], () => close());
    });
    await eventually(() => assert.deepEqual(namesIn(at("Docs")), ["Sub", "a.txt"]));
  });

  await t.step("a worker from a blob is refused a handle, and takes its File", async () => {
    const seen = await app.evaluate(async () => {
      const script = new Blob(["onmessage = async ({ data }) => postMessage(await data.text())"]);
      const worker = new Worker(URL.createObjectURL(script));
      const file = await folder.getFileHandle("a.txt");
      const code = await codeOf(Promise.resolve().then(() => worker.postMessage({ file })));
      worker.postMessage(await file.getFile());
      return [code, await nextMessage(worker)];
    });
    assert.deepEqual(seen, ["DataCloneError", "first"]);
  });

  await t.step("what a worker stores works in another after a relaunch, once the page has permission", async () => {
    await app.evaluate(async () => {
      await runIn(new Worker("/classic.js"), async (folder) => {
        const file = await folder.getFileHandle("a.txt");
        await inStore((store) => store.put({ file }, "last"));
      }, folder);
    });
    await app.quit();
    await app.launch();
    await app.begin(async () => {
      const worker = new Worker("/module.js", { type: "module" });
      const [file, ...before] = await runIn(worker, async () => {
        self.file = (await inStore((store) => store.get("last"))).file;
        return [self.file, await self.file.requestPermission(), await codeOf(textOf(self.file))];
      });
      return [...before, await file.requestPermission(), await runIn(worker, () => textOf(self.file))];
    });
    await app.answer("Return");
    assert.deepEqual(await app.outcome(), ["prompt", "NotAllowedError", "granted", "first"]);
  });
});
