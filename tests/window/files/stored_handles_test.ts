import assert from "node:assert/strict";
import { textOrNothing } from "../../support/files.ts";
import { page, runningApp } from "../../support/real_app.ts";

const head = `<script>
  launchQueue.setConsumer(({ files }) => self.launched = files);
  resultOf = (request) => new Promise((resolve) => request.onsuccess = () => resolve(request.result));
  async function inStore(action) {
    const opening = indexedDB.open("handles");
    opening.onupgradeneeded = () => opening.result.createObjectStore("all");
    const transaction = (await resultOf(opening)).transaction("all", "readwrite");
    const result = resultOf(action(transaction.objectStore("all")));
    await new Promise((resolve) => transaction.oncomplete = resolve);
    return await result;
  }
  stored = async (name) => (await inStore((store) => store.get(name))).deep[0].handle;
  textIn = async (folder) => await (await (await folder.getFileHandle("a.txt")).getFile()).text();
</script>`;
const files = { "Docs/a.txt": "first", "Refused/a.txt": "", "Gone/a.txt": "", "Linked/a.txt": "", "Secret/a.txt": "" };

Deno.test("handles in IndexedDB", async (t) => {
  const args = ["Docs", "Refused", "Gone", "Linked"];
  await using app = await runningApp({ "index.html": page("", head) }, [], { files, args });
  const { at } = app.folder;
  const stateOfDocs = (mode) =>
    app.evaluate(async (mode) => await (await stored("Docs")).queryPermission({ mode }), mode);

  async function relaunch() {
    await app.quit();
    await app.launch();
  }

  await t.step("come back from get, getAll and a cursor, and work after a reload", async () => {
    await app.evaluate(async () => {
      for (const handle of launched) await inStore((store) => store.put({ deep: [{ handle }] }, handle.name));
    });
    await app.reload();
    const texts = await app.evaluate(async () => {
      const [first] = await inStore((store) => store.getAll());
      const cursor = await inStore((store) => store.openCursor());
      return await Promise.all([await stored("Docs"), first.deep[0].handle, cursor.value.deep[0].handle].map(textIn));
    });
    assert.deepEqual(texts, ["first", "first", "first"]);
  });

  await t.step("need permission after a relaunch, and a refusal stands", async () => {
    await relaunch();
    await app.begin(async () => {
      const [docs, refused] = [await stored("Docs"), await stored("Refused")];
      return [
        [
          docs instanceof FileSystemDirectoryHandle,
          docs.name,
          await docs.queryPermission(),
          await codeOf(textIn(docs)),
        ],
        [await docs.requestPermission(), await textIn(docs), await docs.queryPermission({ mode: "readwrite" })],
        [await refused.requestPermission(), await refused.requestPermission(), await codeOf(textIn(refused))],
      ];
    });
    await app.dialog("stored-handle");
    await app.answer("Return");
    await app.answer("Escape");
    assert.deepEqual(await app.outcome(), [
      [true, "Docs", "prompt", "NotAllowedError"],
      ["granted", "first", "prompt"],
      ["denied", "denied", "NotAllowedError"],
    ]);
  });

  await t.step("are found deep in a large value by a page that has had no handle yet", async () => {
    await app.evaluate(async () => {
      const handle = await stored("Docs");
      const rows = Array.from({ length: 5000 }, (_, index) => ({ cells: [index === 4999 ? handle : {}] }));
      await inStore((store) => store.put(rows, "Rows"));
    });
    await relaunch();
    assert.equal(
      await app.evaluate(async () => (await inStore((store) => store.get("Rows")))[4999].cells[0].name),
      "Docs",
    );
  });

  await t.step("are not found once their folder has gone, or a link has taken its place", async () => {
    for (const name of ["Gone", "Linked"]) Deno.removeSync(at(name), { recursive: true });
    Deno.symlinkSync(at("Secret"), at("Linked"));
    const codes = await app.evaluate(async () => {
      const handles = [await stored("Gone"), await stored("Linked")];
      return await Promise.all(handles.flatMap((handle) => [handle.requestPermission(), textIn(handle)]).map(codeOf));
    });
    assert.deepEqual(codes, Array(4).fill("NotFoundError"));
  });

  await t.step("need none once the user has allowed them on every visit", async () => {
    await relaunch();
    await app.begin(async () => await (await stored("Docs")).requestPermission({ mode: "readwrite" }));
    await app.answer("Left", "Return");
    assert.equal(await app.outcome(), "granted");
    await relaunch();
    assert.equal(await stateOfDocs("readwrite"), "granted");
    await app.evaluate(async () => {
      const file = await (await stored("Docs")).getFileHandle("a.txt");
      await new Blob(["saved"]).stream().pipeTo(await file.createWritable());
    });
    assert.equal(textOrNothing(at("Docs/a.txt")), "saved");
  });

  await t.step("need it again once the recent items are cleared", async () => {
    await app.evaluate(() => HTMLtoApp.recent.clear());
    await relaunch();
    assert.equal(await stateOfDocs("read"), "prompt");
  });

  await t.step("picking the folder again offers to allow it on every visit", async () => {
    await app.begin(() => showDirectoryPicker());
    await app.choose(at("Docs"));
    await app.answer("Return");
    await app.outcome();
    await relaunch();
    assert.deepEqual([await stateOfDocs("read"), await stateOfDocs("readwrite")], ["granted", "prompt"]);
  });
});
