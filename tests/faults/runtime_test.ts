import assert from "node:assert/strict";
import { linux } from "../../common/system/operating_systems.ts";
import { bindFunctions, loadLibraries } from "../../runtime/ffi/calls.ts";
import { buffer, i32, i64, str, u64 } from "../../runtime/ffi/types.ts";
import { WorkerClient } from "../../runtime/worker/client.ts";
import { openItem } from "../support/file_bridge.ts";
import { namesIn, PROJECT, tempFolder } from "../support/files.ts";
import { eventually, output, sleep, start } from "../support/process.ts";
import { randomMoments } from "./rounds.ts";
import { onSmallDisk } from "./small_disk.ts";

const WRITER = ["run", "-A", `${PROJECT}/tests/support/programs/write_for_ever.ts`];

Deno.test("an atomic write that is killed at any moment leaves the old content or the new", async () => {
  using folder = tempFolder({ "a.txt": "" });
  using home = tempFolder();
  const writing = [...WRITER, folder.at("a.txt"), home.path];
  for (const moment of randomMoments(50)) {
    const writer = start(Deno.execPath(), writing);
    await eventually(() => assert.match(writer.printed.stdout, /saved/));
    await sleep(moment);
    writer.kill("SIGKILL");
    await writer[Symbol.asyncDispose]();
    const text = Deno.readTextFileSync(folder.at("a.txt"));
    assert(text === text[0].repeat(4e6));
    assert.deepEqual(openItem(folder.path)("list").rows.map(([name]) => name), ["a.txt"]);
  }
  output(Deno.execPath(), [...writing, "once"]);
  assert.deepEqual(namesIn(folder.path), ["a.txt"]);
});

Deno.test("an atomic write to a full disk leaves the old content, and nothing else", () => {
  using folder = tempFolder({ "disk/.keep": "" });
  const { stdout } = onSmallDisk(
    folder,
    "disk",
    1e6,
    'echo old > disk/a.txt && "$@"; cat disk/a.txt; ls -A disk',
    Deno.execPath(),
    ...WRITER,
    folder.at("disk/a.txt"),
    folder.at("home"),
    "once",
  );
  assert.match(stdout, /^io "a\.txt".*(the disk is full|File too large)\nold\na\.txt\n$/);
});

Deno.test("an atomic write keeps extended attributes", () => {
  using folder = tempFolder({ "a.txt": "" });
  const c = bindFunctions(loadLibraries("libc.so.6"), {
    setxattr: [i32, str, str, str, u64, i32],
    getxattr: [i64, str, str, buffer, u64],
  });
  assert.equal(
    c.setxattr(folder.at("a.txt"), "user.xdg.tags", "red", 3, 0),
    0,
    `The disk of ${folder.path} has no extended attributes. Set TMPDIR to a folder on one that has.`,
  );
  openItem(folder.at("a.txt"), { copyAttributes: linux.copyAttributes })("writeText");
  const value = new Uint8Array(9);
  const length = c.getxattr(folder.at("a.txt"), "user.xdg.tags", value, value.length);
  assert.equal(new TextDecoder().decode(value.subarray(0, length)), "red");
});

Deno.test("when the Worker ends, every pending job settles, and the next one gets a new Worker", {
  sanitizeOps: false,
  sanitizeResources: false,
}, async () => {
  const source = `import { serveWorker } from "${import.meta.resolve("../../runtime/worker/mod.ts")}";
    serveWorker(() => ({ wake() {}, notifications: () => ({ permission: () => new Promise(() => self.close()) }) }));`;
  using folder = tempFolder({ "worker.js": source, "a.txt": "" });
  const after = (milliseconds, action) => clearTimeout.bind(null, setTimeout(action, milliseconds));
  const worker = new WorkerClient(`file://${folder.at("worker.js")}`, { manifest: { id: "test", network: {} } }, {
    after,
    wakeAddress: () => 1n,
  });
  const call = (job, args) => new Promise((resolve) => worker.call(job, args, resolve));
  const locate = () => call("diskPathOf", { id: "a", base: "", path: "a.txt" });
  worker.tellEveryWorker("a", "grant", { id: "a", path: folder.path, root: folder.path, isDirectory: true });

  assert.equal(await locate(), folder.at("a.txt"));
  assert.equal((await call("notificationPermission", {})).code, "io");
  assert.equal(await locate(), folder.at("a.txt"));
});
