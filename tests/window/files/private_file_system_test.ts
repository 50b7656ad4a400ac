import assert from "node:assert/strict";
import { FRAME_HOOK } from "../../../bridge/protocol/messages.ts";
import { page, runningApp } from "../../support/real_app.ts";

const WORKER = `onmessage = async () => {
  const file = await (await navigator.storage.getDirectory()).getFileHandle("worker.txt", { create: true });
  const stream = await file.createWritable();
  await stream.write("from a worker");
  await stream.close();
  postMessage(await file.createSyncAccessHandle().then((handle) => handle.close(), ({ name }) => name));
}`;

Deno.test("the origin's private file system", async (t) => {
  await using app = await runningApp({ "worker.js": WORKER });

  await t.step("a page writes to it", async () => {
    const seen = await app.evaluate(async () => {
      const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle("notes", { create: true });
      const file = await folder.getFileHandle("é.txt", { create: true });
      await new Blob(["from the page"]).stream().pipeTo(await file.createWritable());
      return [file instanceof FileSystemFileHandle, await Array.fromAsync(folder.keys())];
    });
    assert.deepEqual(seen, [true, ["é.txt"]]);
  });

  await t.step("so does a worker, which is told that WebKitGTK has no access handles", async () => {
    const accessHandles = await app.evaluate(() =>
      new Promise((resolve) => {
        const worker = new Worker("/worker.js");
        worker.onmessage = ({ data }) => resolve(data);
        worker.postMessage(null);
      })
    );
    assert.equal(accessHandles, "NotSupportedError");
  });

  await t.step("its files outlive the app", async () => {
    await app.quit();
    await app.launch();
    const texts = await app.evaluate(async () => {
      const root = await navigator.storage.getDirectory();
      const notes = await root.getDirectoryHandle("notes");
      const files = [await notes.getFileHandle("é.txt"), await root.getFileHandle("worker.txt")];
      return await Promise.all(files.map(async (file) => (await file.getFile()).text()));
    });
    assert.deepEqual(texts, ["from the page", "from a worker"]);
  });
});

/** WebKitGTK has streams and no access handles, and Safari before 26 has the reverse. This makes one of the other. */
const ACCESS_HANDLES = `FileSystemFileHandle.prototype.createSyncAccessHandle = async function () {
  if (self.isOpen) throw new DOMException("The file has an access handle", "NoModificationAllowedError");
  self.isOpen = true;
  const content = [...new Uint8Array(await (await this.getFile()).arrayBuffer())];
  return {
    getSize: () => content.length,
    truncate: (size) => void (content.length = size),
    write(bytes, { at }) {
      content.splice(at, bytes.length, ...bytes);
      return bytes.length;
    },
    flush() {},
    close: async () => {
      await new Blob([Uint8Array.from(content)]).stream().pipeTo(await this.createWritable());
      self.isOpen = false;
    },
  };
};
const [url, options] = JSON.parse(decodeURIComponent(location.hash.slice(1)));
self.name = options.name;
importScripts(url);`;

Deno.test("private files where WebKit has no createWritable", async (t) => {
  const body = `<iframe src="frame.html"></iframe><iframe src="no_workers.html"></iframe>`;
  await using app = await runningApp({
    "index.html": page(body),
    "frame.html": "<p>",
    "no_workers.html": `<meta http-equiv="Content-Security-Policy" content="worker-src 'none'">`,
    "access_handles.js": ACCESS_HANDLES,
  });
  await app.shows(() => document.readyState, "complete");
  await app.evaluate((hook) => {
    for (const frame of [frames[0], frames[1]]) {
      delete frame.FileSystemFileHandle.prototype.createWritable;
      self[Symbol.for(hook)](frame);
    }
    frames[0].Worker = new Proxy(frames[0].Worker, {
      construct: (Worker, args) => new Worker(`/access_handles.js#${encodeURIComponent(JSON.stringify(args))}`),
    });
    self.fileIn = async (frame, name) => {
      const folder = await (await frame.navigator.storage.getDirectory()).getDirectoryHandle("in", { create: true });
      return await folder.getFileHandle(name, { create: true });
    };
  }, FRAME_HOOK);

  await t.step("the class has the method, and a file changes when its stream closes", async () => {
    const seen = await app.evaluate(async () => {
      const file = await fileIn(frames[0], "a.txt");
      const texts = [];
      async function write(options, chunks, end) {
        const stream = await file.createWritable(options);
        for (const chunk of chunks) await stream.write(chunk);
        await stream[end]();
        texts.push(await (await file.getFile()).text());
      }
      await write({}, ["long ", new Blob(["text"])], "close");
      await write({}, ["lost"], "abort");
      await write({ keepExistingData: true }, ["s", { type: "write", position: 10, data: "!" }], "close");
      await write({}, ["new text", { type: "truncate", size: 3 }], "close");
      return [typeof frames[0].FileSystemFileHandle.prototype.createWritable, ...texts];
    });
    assert.deepEqual(seen, ["function", "long text", "long text", "song text\0!", "new"]);
  });

  await t.step("streams may close at once, and a file that has gone is not found", async () => {
    const codes = await app.evaluate(async () => {
      const file = await fileIn(frames[0], "b.txt");
      const [one, two, late] = await Promise.all([1, 2, 3].map(() => file.createWritable()));
      const closed = await Promise.all([one.close(), two.close()].map(codeOf));
      await file.remove();
      return [...closed, await codeOf(late.close()), await codeOf(file.createWritable())];
    });
    assert.deepEqual(codes, ["no error", "no error", "NotFoundError", "NotFoundError"]);
  });

  await t.step("a policy that forbids workers makes closing fail", async () => {
    const code = await app.evaluate(async () => {
      const stream = await (await fileIn(frames[1], "c.txt")).createWritable();
      return await codeOf(stream.close());
    });
    assert.equal(code, "NotSupportedError");
  });
});
