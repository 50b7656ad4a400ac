import assert from "node:assert/strict";
import { textOrNothing } from "../support/files.ts";
import { eventually, output } from "../support/process.ts";
import { realApp, runningApp } from "../support/real_app.ts";
import { startTray } from "../support/services.ts";

function crash(app) {
  const pid = Number(output("pgrep", ["-P", String(app.process.pid), "WebKitWebProces"]));
  return app.loads(() => Deno.kill(pid, "SIGKILL"));
}

Deno.test("a crash out of sight is told when the window comes back, if the user has seen the page", async (t) => {
  await using app = await realApp({}, ["--menu-bar-only"]);
  const tray = await startTray(app.desktop);
  await app.loads(() => void (app.process = app.desktop.start(app.built.executable)));
  await tray.shown();

  await t.step("a page that was never shown is reloaded without a word", async () => {
    await crash(app);
    await app.evaluate(() => HTMLtoApp.showWindow());
    await app.hasWindows("panel", "Test");
  });

  await t.step("one that was hidden has its message waiting", async () => {
    await app.evaluate(() => HTMLtoApp.hideWindow());
    await app.hasWindows("panel");
    await crash(app);
    await app.evaluate(() => HTMLtoApp.recent.list());
    assert(!app.hasDialog());
    tray.click();
    await app.dialog("crash");
    await app.answer("Return");
    await app.hasWindows("panel", "Test");
  });
});

/** Gives the page a store of one value in IndexedDB. */
function openDatabase() {
  const opening = indexedDB.open("saved");
  opening.onupgradeneeded = () => opening.result.createObjectStore("values");
  self.inDatabase = (use) =>
    new Promise((resolve) => {
      const transaction = opening.result.transaction("values", "readwrite");
      const request = use(transaction.objectStore("values"));
      transaction.oncomplete = () => resolve(request.result);
    });
  return new Promise((resolve) => opening.onsuccess = () => resolve());
}

Deno.test("a native crash leaves a line in the log, and the next launch has what was saved", async () => {
  await using app = await runningApp({}, ["--files", "txt", "--role", "editor"], {
    files: { "note.txt": "old" },
    args: ["note.txt"],
  });
  await app.evaluate(openDatabase);
  await app.evaluate(async () => {
    const [handle] = await new Promise((resolve) => launchQueue.setConsumer(({ files }) => resolve(files)));
    await HTMLtoApp.fs.writeText(HTMLtoApp.launchItems[0], "saved");
    localStorage.draft = "kept";
    await self.inDatabase((values) => values.put(handle, "file"));
  });
  app.process.kill("SIGABRT");
  assert.equal((await app.process.exited()).signal, "SIGABRT");
  const line = new RegExp(`^\\S+Z The app \\(process ${app.process.pid}\\) ended without quitting\\..*\\n$`);
  await eventually(() => assert.match(app.log(), line));

  await app.launch(["note.txt"], { cwd: app.folder.path });
  await app.evaluate(openDatabase);
  const found = await app.evaluate(async () => {
    const handle = await self.inDatabase((values) => values.get("file"));
    return [await (await handle.getFile()).text(), localStorage.draft];
  });
  assert.deepEqual(found, ["saved", "kept"]);

  const watcher = Number(output("pgrep", ["-P", String(app.process.pid), "-x", "sh"]));
  await app.quit();
  await eventually(() => assert.match(textOrNothing(`/proc/${watcher}/stat`), /^$|\) Z /));
  assert.match(app.log(), line, "quitting is no crash");
});
