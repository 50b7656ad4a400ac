import assert from "node:assert/strict";
import { cpSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { cli } from "../support/cli.ts";
import { PROJECT, textOrNothing, writeFiles } from "../support/files.ts";
import { eventually } from "../support/process.ts";
import { realApp } from "../support/real_app.ts";
import { startTray } from "../support/services.ts";

const released = (path) => join(PROJECT, "tests/data/c3dde46", path);
const config = () => ({ "htmltoapp.json": Deno.readTextFileSync(released("htmltoapp.json")) });

function storedNote() {
  return new Promise((resolve) => {
    indexedDB.open("notes").onsuccess = ({ target }) => {
      const request = target.result.transaction("notes").objectStore("notes").get(1);
      request.onsuccess = () => resolve(request.result);
    };
  });
}

for (const windows of ["single", "per-document"]) {
  Deno.test(`what the released version stored opens whole, with --windows ${windows}`, async () => {
    await using app = await realApp(config(), ["--windows", windows, "--origin", "scheme"]);
    cpSync(released("data"), app.desktop.home.at(".local/share/local.htmltoapp.released-notes"), { recursive: true });
    await startTray(app.desktop);
    await app.launch();
    await app.shows(() => HTMLtoApp.window.getBounds(), { x: 120, y: 90, width: 500, height: 300 });
    await app.shows(() => innerWidth, 250);
    const stored = await app.evaluate(() => [localStorage.note, document.cookie, Notification.permission]);
    assert.deepEqual(stored, ["ação", "theme=dark", "granted"]);
    assert.equal(await app.evaluate(storedNote), "kept");
    assert.deepEqual((await app.evaluate(() => HTMLtoApp.recent.list())).map(({ path }) => path), ["/usr/share"]);

    // The user has seen the message about closing to the menu bar, so the window goes without one.
    await app.evaluate(() => HTMLtoApp.menuBar.setIcon({ closeToMenuBarOnWindowClose: true }));
    app.desktop.tool("wmctrl", "-i", "-c", app.window);
    await eventually(() => assert(!app.desktop.windows().some(({ id }) => id === app.window)));
    assert.deepEqual([app.hasDialog(), app.log()], [false, ""]);
  });
}

Deno.test("an app with the released version's manifest is described, starts, and is replaced by a build", async () => {
  await using app = await realApp(config());
  const manifest = join(app.built.app, "resources/app.json");
  const { target } = JSON.parse(Deno.readTextFileSync(manifest));
  Deno.writeTextFileSync(manifest, Deno.readTextFileSync(released("app.json")).replace("linux-x64", target));
  const { id, files, role } = JSON.parse(cli(["inspect", app.built.app, "--json"]).stdout);
  assert.deepEqual([id, files, role], ["local.htmltoapp.released-notes", ["md"], "editor"]);
  await app.launch();
  await app.hasWindows("Released Notes");
  await app.quit();
  app.rebuild();
  assert.equal(JSON.parse(Deno.readTextFileSync(manifest)).window.mode, "single");
});

/** Web storage hangs on its port, and a handle on its path, so both are as they were when the sample was written. */
const SAMPLE = { port: 10992, folder: "/tmp/htmltoapp-9dd0431" };
/** This file marks the folder as the test's own, which an interrupted run may have left. */
const OWNER_MARK = ".made-by-released-data-test";
/** Another run holds the places for its whole test, which on a busy machine takes longer than any one wait. */
const OTHER_RUN_MS = 300_000;
const MENUS = { edit: 1, help: 3 };

/** The port before the sample's is held as a lock, in case another run of the tests is at the same point. */
async function claimSamplePlaces() {
  const listen = (port) => Deno.listen({ hostname: "127.0.0.1", port });
  using stack = new DisposableStack();
  stack.use(await eventually(() => listen(SAMPLE.port - 1), OTHER_RUN_MS));
  assert.doesNotThrow(() => listen(SAMPLE.port).close(), `End the program that listens on port ${SAMPLE.port}`);
  const clear = () => rmSync(SAMPLE.folder, { recursive: true, force: true });
  if (existsSync(join(SAMPLE.folder, OWNER_MARK))) clear();
  assert(!existsSync(SAMPLE.folder), `The test needs the path ${SAMPLE.folder}. Move what is there`);
  stack.defer(clear);
  writeFiles(SAMPLE.folder, {
    [OWNER_MARK]: "",
    "Always/a.txt": "always",
    "Asks/a.txt": "asks",
    "one.note": "note",
    "Exports/.keep": "",
  });
  return stack.move();
}

Deno.test("what 9dd0431 stored at the HTTP origin opens whole", async (t) => {
  const sample = (path) => join(PROJECT, "tests/data/9dd0431", path);
  const site = Object.fromEntries(["htmltoapp.json", "backend.js"].map((name) => [name, textOrNothing(sample(name))]));
  using _ = await claimSamplePlaces();
  // Writing an update compresses a whole engine, so the app is built without one. The sample's manifest turns updates on.
  await using app = await realApp(site, ["--no-update-url"]);
  const manifest = join(app.built.app, "resources/app.json");
  Deno.writeTextFileSync(manifest, textOrNothing(sample("app.json")).replace("linux-x64", app.built.target));

  const share = join(SAMPLE.folder, "share");
  const env = { XDG_DATA_HOME: share };
  const storedIn = (name) => JSON.parse(Deno.readTextFileSync(join(share, app.built.id, name))).data;
  cpSync(sample("data"), join(share, app.built.id), { recursive: true });
  cpSync(sample("installed"), share, { recursive: true });
  await app.launch([], { env });

  await t.step("the port, and the web storage there", async () => {
    const stored = await app.evaluate(async () => {
      const draft = await (await navigator.storage.getDirectory()).getFileHandle("draft.txt");
      return [location.origin, localStorage.note, await (await draft.getFile()).text()];
    });
    assert.deepEqual(stored, [`http://127.0.0.1:${SAMPLE.port}`, "ação", "private"]);
  });
  await t.step("file handles, with what the user has allowed", async () => {
    await app.begin(async (storedNote) => {
      const { text, always, child, asks, files: [note] } = await (0, eval)(`(${storedNote})`)();
      const textOf = async (handle) => await (await handle.getFile()).text();
      const states = [always, child, asks, note].map((handle) => handle.queryPermission({ mode: "readwrite" }));
      return [
        [text, always.name, child.name, asks.name, note.name],
        await Promise.all(states),
        [await textOf(child), await note.requestPermission(), await textOf(note)],
      ];
    }, String(storedNote));
    await app.answer("Return");
    assert.deepEqual(await app.outcome(), [
      ["kept", "Always", "a.txt", "Asks", "one.note"],
      ["granted", "granted", "prompt", "prompt"],
      ["always", "granted", "note"],
    ]);
  });
  await t.step("the back end's folder", async () => {
    assert.deepEqual(await app.evaluate(() => HTMLtoApp.backend.stored()), [["Café"], "Café"]);
  });
  await t.step("the folder that a picker last showed", async () => {
    await app.begin(async () => void await showSaveFilePicker({ id: "export", suggestedName: "second.txt" }));
    await app.answer("Return");
    await app.outcome();
    assert(existsSync(join(SAMPLE.folder, "Exports/second.txt")));
  });
  await t.step("a named window's place", async () => {
    await app.loads(() => app.evaluate(() => HTMLtoApp.windows.open("/", { name: "palette", title: "Palette" })));
    await app.shows(() => HTMLtoApp.window.getBounds(), { x: 200, y: 150, width: 320, height: 240 });
    await app.closeWindow("Palette");
    await app.hasWindows("Released Notes");
    assert.equal(app.log(), "");
  });
  await t.step("the choices about spelling and updates, which the menus turn back on", async () => {
    await app.activate("Released Notes");
    await app.openMenu(MENUS.edit);
    app.key("Up", "Return");
    await eventually(() => assert.deepEqual(storedIn("spelling.json"), { isOn: true }));
    await app.chooseMenu(MENUS.help, 1);
    await eventually(() => assert.equal(storedIn("updates.json").isAutomatic, true));
    assert.equal(storedIn("updates.json").skipped, "1.1.0");
    await app.quit();
  });
  await t.step("the receipt of --install", async () => {
    const installed = [`applications/${app.built.id}.desktop`, `mime/packages/${app.built.id}.xml`];
    const left = () => installed.filter((path) => existsSync(join(share, path)));
    assert.deepEqual(left(), installed);
    assert.equal((await app.desktop.start(app.built.executable, ["--uninstall"], { env }).exited()).code, 0);
    assert.deepEqual(left(), []);
  });
});
