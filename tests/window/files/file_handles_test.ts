import assert from "node:assert/strict";
import { namesIn, textOrNothing } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { page, runningApp } from "../../support/real_app.ts";
import { dragFiles } from "../../support/services.ts";

const head = `<meta name="htmltoapp:open-with" content="role=editor; folders=true"><script>
  launchQueue.setConsumer(({ files }) => [self.folder] = self.opened = files);
  textOf = async (handle) => await (await handle.getFile()).text();
  nextMessage = (target) => new Promise((resolve) => target.onmessage = ({ data }) => resolve(data));
</script>`;
const site = {
  "index.html": page(`<iframe src="frame.html"></iframe><p id="zone" style="height: 200px">`, head),
  "frame.html": `<script>onmessage = async ({ data: { handle } }) => {
    const file = await handle.getFile();
    parent.postMessage([handle instanceof FileSystemFileHandle, file instanceof File, await file.text(), handle], "*");
  }</script>`,
};
const files = { "Docs/a.txt": "first", "Docs/Sub/b.md": "second", "Other/c.txt": "third" };

Deno.test("file handles", async (t) => {
  await using app = await runningApp(site, [], { files, args: ["Docs"] });
  const { at } = app.folder;

  await t.step("have the standard's class names, and ids of their own", async () => {
    const seen = await app.evaluate(async () => {
      const file = await folder.getFileHandle("a.txt");
      const stream = await file.createWritable();
      await stream.abort();
      const again = await folder.getFileHandle("a.txt");
      const ids = await Promise.all([file, again, folder].map((handle) => handle.getUniqueId()));
      return {
        names: [folder, file, stream].map(({ constructor }) => constructor.name),
        ids,
        json: JSON.stringify(file),
      };
    });
    assert.deepEqual(seen.names, ["FileSystemDirectoryHandle", "FileSystemFileHandle", "FileSystemWritableFileStream"]);
    assert.match(seen.ids[0], /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
    assert.deepEqual([seen.ids[1] === seen.ids[0], seen.ids[2] === seen.ids[0], seen.json], [true, false, "{}"]);
  });

  await t.step("an open stream locks its file until it closes or fails", async () => {
    const codes = await app.evaluate(async () => {
      const sub = await folder.getDirectoryHandle("Sub");
      const file = await sub.getFileHandle("locked", { create: true });
      const [closing, failing] = [await file.createWritable(), await file.createWritable()];
      const refused = await Promise.all([
        sub.removeEntry("locked"),
        file.move("other"),
        folder.removeEntry("Sub", { recursive: true }),
        file.createWritable({ mode: "exclusive" }),
      ].map(codeOf));
      await closing.close();
      await codeOf(failing.write(null));
      return [...refused, await codeOf(file.remove())];
    });
    assert.deepEqual(codes, [...Array(4).fill("NoModificationAllowedError"), "no error"]);
    assert.deepEqual(namesIn(at("Docs/Sub")), ["b.md"]);
  });

  await t.step("move() renames and moves, and never leaves the folder", async () => {
    const seen = await app.evaluate(async () => {
      const sub = await folder.getDirectoryHandle("Sub");
      const file = await folder.getFileHandle("new", { create: true });
      await file.move("renamed");
      await file.move(sub);
      const refused = [file.move("../out"), sub.move(sub), folder.move("Elsewhere")];
      return [file.name, await folder.resolve(file), await Promise.all(refused.map(codeOf))];
    });
    assert.deepEqual(seen, ["renamed", ["Sub", "renamed"], [
      "TypeError",
      "InvalidModificationError",
      "NotAllowedError",
    ]]);
    assert.deepEqual(namesIn(at("Docs/Sub")), ["b.md", "renamed"]);
  });

  await t.step("a stream writes to disk before it is closed, and keeps the file's mode", async () => {
    Deno.chmodSync(at("Docs/Sub/renamed"), 0o750);
    await app.evaluate(async () => {
      self.stream = await (await (await folder.getDirectoryHandle("Sub")).getFileHandle("renamed")).createWritable();
      await stream.write(new Blob([new Uint8Array(4_000_000).fill(65)]));
    });
    const [draft] = namesIn(at("Docs/Sub"));
    assert(Deno.statSync(at("Docs/Sub", draft)).size > 3_000_000);
    await app.evaluate(() => stream.write("end").then(() => stream.close()));
    assert(textOrNothing(at("Docs/Sub/renamed")) === `${"A".repeat(4_000_000)}end`);
    assert.equal(Deno.statSync(at("Docs/Sub/renamed")).mode & 0o777, 0o750);
  });

  await t.step("a stream refuses a link that has taken its draft's place", async () => {
    await app.evaluate(async () => void (self.stream = await (await folder.getFileHandle("a.txt")).createWritable()));
    const [draft] = namesIn(at("Docs"));
    Deno.removeSync(at("Docs", draft));
    Deno.symlinkSync(at("Other/c.txt"), at("Docs", draft));
    assert.equal(await app.evaluate(() => codeOf(stream.write("x").then(() => stream.close()))), "NotFoundError");
    assert.deepEqual([textOrNothing(at("Other/c.txt")), textOrNothing(at("Docs/a.txt"))], ["third", "first"]);
    Deno.removeSync(at("Docs", draft));
  });

  await t.step("survive structuredClone at any depth, beside a handle of the private file system", async () => {
    const seen = await app.evaluate(async () => {
      const file = await folder.getFileHandle("a.txt");
      const value = { map: new Map([[file, new Set([[folder]])]]), file };
      value.circle = value;
      const copy = structuredClone(value);
      const [[key, [[inner]]]] = copy.map;
      const own = await navigator.storage.getDirectory();
      return [key === copy.file, await textOf(key), await inner.isSameEntry(folder), await own.queryPermission()];
    });
    assert.deepEqual(seen, [true, "first", true, "granted"]);
  });

  await t.step("those of the private file system can remove themselves too", async () => {
    const left = await app.evaluate(async () => {
      const root = await navigator.storage.getDirectory();
      const inner = await root.getDirectoryHandle("inner", { create: true });
      await inner.getFileHandle("kept", { create: true });
      await (await inner.getFileHandle("removed", { create: true })).remove();
      const names = await Array.fromAsync(inner.keys());
      await root.remove();
      return [names, await Array.fromAsync(root.keys())];
    });
    assert.deepEqual(left, [["kept"], []]);
  });

  await t.step("travel to a frame, a port and another window", async () => {
    const seen = await app.evaluate(async () => {
      const handle = await folder.getFileHandle("a.txt");
      frames[0].postMessage({ handle }, "*");
      const [isHandle, isFile, text, back] = await nextMessage(self);
      const { port1, port2 } = new MessageChannel();
      port1.postMessage(back);
      const fromPort = await textOf(await nextMessage(port2));
      const channel = new BroadcastChannel("handles");
      channel.onmessage = () => channel.postMessage([handle]);
      return [isHandle, isFile, text, fromPort];
    });
    assert.deepEqual(seen, [true, true, "first", "first"]);
    await app.evaluate(() => HTMLtoApp.windows.open("/"));
    const inOtherWindow = await app.inWindow(2).evaluate(async () => {
      const channel = new BroadcastChannel("handles");
      channel.postMessage("send");
      const [handle] = await nextMessage(channel);
      await handle.createWritable();
      return await textOf(handle);
    });
    assert.equal(inOtherWindow, "first");
    const main = app.inWindow(1);
    assert.equal(await main.evaluate(() => codeOf(folder.removeEntry("a.txt"))), "NoModificationAllowedError");
    await main.evaluate(() => HTMLtoApp.windows.close(2));
    await eventually(() => assert.deepEqual(namesIn(at("Docs")), ["Sub", "a.txt"]));
    await app.loads(() => main.evaluate(() => void setTimeout(() => location.reload())));
  });

  await t.step("a changed copy reaches nothing else", async () => {
    const codes = await app.evaluate(async (other) => {
      const [[name, record]] = Object.entries(await folder.getDirectoryHandle("Sub"));
      const changes = [{ seal: "guess" }, { path: other }, { relativePath: "../Other" }, { relativePath: "" }];
      const { port1, port2 } = new MessageChannel();
      port1.postMessage(changes.map((fields) => ({ [name]: JSON.stringify({ ...JSON.parse(record), ...fields }) })));
      return await Promise.all((await nextMessage(port2)).map((copy) => codeOf(copy.keys().next())));
    }, at("Other"));
    assert.deepEqual(codes, Array(4).fill("NotAllowedError"));
  });

  await t.step("pickers check their options before they open", async () => {
    const codes = await app.evaluate(() =>
      Promise.all([
        showOpenFilePicker({ id: "a b" }),
        showOpenFilePicker({ id: "x".repeat(33) }),
        showOpenFilePicker({ types: [{ accept: { "text/plain;charset=utf8": [".txt"] } }] }),
        showSaveFilePicker({ startIn: "home" }),
        showDirectoryPicker({ mode: "write" }),
        showDirectoryPicker("documents"),
      ].map(codeOf))
    );
    assert.deepEqual([codes, app.hasDialog()], [Array(6).fill("TypeError"), false]);
  });

  await t.step("a frame has pickers, which start at a handle, and then where their id was last", async () => {
    await app.begin(async () => {
      const startIn = await folder.getDirectoryHandle("Sub");
      await frames[0].showSaveFilePicker({ id: "export", startIn, suggestedName: "one.txt" });
      await showSaveFilePicker({ startIn: folder, suggestedName: "two.txt" });
      await showSaveFilePicker({ id: "export", startIn: "music", suggestedName: "three.txt" });
    });
    for (let count = 0; count < 3; count++) await app.answer("Return");
    await app.outcome();
    assert.deepEqual(namesIn(at("Docs/Sub")), ["b.md", "one.txt", "renamed", "three.txt"]);
    assert.deepEqual(namesIn(at("Docs")), ["Sub", "a.txt", "two.txt"]);
  });

  await t.step("a dropped folder gives a handle", async () => {
    await app.evaluate(() => {
      document.ondragover = (event) => event.preventDefault();
      document.ondrop = async (event) => {
        event.preventDefault();
        const handle = await event.dataTransfer.items[0].getAsFileSystemHandle();
        self.droppedText = await textOf(await handle.getFileHandle("c.txt"));
      };
    });
    await dragFiles(app.desktop, [at("Other")], await app.centreOf("#zone"));
    await app.shows(() => self.droppedText, "third");
  });

  await t.step("quitting finishes a stream that was closed, and leaves nothing of one that was not", async () => {
    await app.begin(async () => {
      await (await folder.getFileHandle("a.txt")).createWritable();
      const stream = await (await folder.getFileHandle("two.txt")).createWritable();
      stream.write("last words");
      stream.close();
      HTMLtoApp.quit();
    });
    await app.process.exited();
    assert.deepEqual(namesIn(at("Docs")), ["Sub", "a.txt", "two.txt"]);
    assert.equal(textOrNothing(at("Docs/two.txt")), "last words");
  });
});

Deno.test("moving between opened items", async (t) => {
  // Memory is a disk of its own.
  const otherDisk = Deno.makeTempDirSync({ dir: "/dev/shm" });
  using cleanUp = new DisposableStack();
  cleanUp.defer(() => Deno.removeSync(otherDisk, { recursive: true }));
  await using app = await runningApp(site, [], { files, args: ["Docs", "Other/c.txt", otherDisk] });
  const { at } = app.folder;

  await t.step("a picked file moves into an opened folder, and cannot be renamed where it is", async () => {
    const seen = await app.evaluate(async () => {
      const [docs, file] = opened;
      const renamed = await codeOf(file.move("d.txt"));
      await file.move(docs, "d.txt");
      return [renamed, await docs.resolve(file), await textOf(structuredClone(file))];
    });
    assert.deepEqual([seen, namesIn(at("Other"))], [["NotAllowedError", ["d.txt"], "third"], []]);
  });

  await t.step("a file moves to another disk with its mode and its date", async () => {
    Deno.chmodSync(at("Docs/a.txt"), 0o750);
    Deno.utimeSync(at("Docs/a.txt"), 1000, 1000);
    const text = await app.evaluate(async () => {
      const [docs, , destination] = opened;
      const file = await docs.getFileHandle("a.txt");
      await file.move(destination);
      return await textOf(file);
    });
    const { mode, mtime } = Deno.statSync(`${otherDisk}/a.txt`);
    assert.deepEqual([text, mode & 0o777, mtime.getTime()], ["first", 0o750, 1_000_000]);
    assert.deepEqual([namesIn(otherDisk), namesIn(at("Docs"))], [["a.txt"], ["Sub", "d.txt"]]);
  });
});
