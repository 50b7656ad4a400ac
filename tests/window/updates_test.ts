import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { Updater } from "../../runtime/updater/main.ts";
import { buildServedApp } from "../../tools/serve/mod.ts";
import { fingerprint } from "../support/bundles.ts";
import { CLI, cli, CLI_ENV } from "../support/cli.ts";
import { startPlainDesktop } from "../support/desktop.ts";
import { namesIn, tempFolder, textOrNothing, writeFiles } from "../support/files.ts";
import { eventually } from "../support/process.ts";
import { page, realApp } from "../support/real_app.ts";
import { recordingReporter } from "../support/settings.ts";
import { INSTALL, printedBy, startHost } from "../support/updates.ts";

const HELP_MENU = 3;
/** A check reads the whole app, and an installation writes it. */
const WHOLE_APP_MS = 180_000;

Deno.test("a Linux app updates itself", async (t) => {
  const backendOf = (version) => `export const version = () => "${version}";`;
  using files = tempFolder({
    "notes.txt": "Saving is faster.\nThe list sorts by date.",
    "backend.ts": backendOf("1.0.0"),
  });
  cli(["keygen", files.at("key")]);
  await using host = startHost(files.at("host"));
  const flags = ["--update-url", host.url, "--update-key", files.at("key"), "--backend", files.at("backend.ts")];
  await using app = await realApp({ "version.txt": "1.0.0" }, flags);
  const installed = app.folder.at("apps/Test");
  cpSync(app.built.app, installed, { recursive: true });
  app.built.executable = `${installed}/test`;
  // A daily check would put its dialog between the steps.
  const choices = { format: 1, data: { isAutomatic: false, checkedAt: 0 } };
  writeFiles(app.desktop.home.at(".local/share", app.built.id), { "updates.json": choices });

  function publish({ updateFiles }) {
    for (const path of updateFiles) cpSync(path, files.at("host", path.split("/").at(-1)));
  }
  function release(version) {
    writeFiles(app.folder.at("site"), { "version.txt": version, "index.html": page(`Version ${version}`) });
    writeFiles(files.path, { "backend.ts": backendOf(version) });
    publish(app.rebuild(["--app-version", version, "--release-notes", files.at("notes.txt")]));
  }
  const runs = (version) =>
    app.shows(
      async () => [
        HTMLtoApp.app.version,
        await (await fetch("/version.txt")).text(),
        await HTMLtoApp.backend.version(),
      ],
      [version, version, version],
    );
  async function askForUpdate() {
    try {
      await app.activate("Test");
      await app.chooseMenu(HELP_MENU, 0);
      await eventually(() => assert(app.hasDialog()), WHOLE_APP_MS);
    } catch (cause) {
      // These tell an app that has crashed from one that has quit or updated itself.
      const { version } = JSON.parse(textOrNothing(`${installed}/resources/app.json`));
      throw new Error(`No dialog came. ${version} is installed.\n${app.log()}${app.process.printed.stderr}`, { cause });
    }
  }
  await app.launch();

  await t.step("the menu says when there is no feed, and when there is nothing newer", async () => {
    assert.equal(await app.evaluate(() => codeOf(HTMLtoApp.updates.check())), "io");
    await askForUpdate();
    await app.dialog("updates-no-feed");
    await app.answer("Return");
    publish(app.built);
    assert.equal(await app.evaluate(() => HTMLtoApp.updates.check()), null);
    await askForUpdate();
    await app.dialog("updates-up-to-date");
    await app.answer("Return");
  });
  await t.step("a page installs a small download, and the old version goes on running", async () => {
    release("1.1.0");
    host.sent = 0;
    const { size, ...update } = await app.evaluate(() => HTMLtoApp.updates.check());
    assert.deepEqual(update, { version: "1.1.0", notes: "Saving is faster.\nThe list sorts by date." });
    await app.evaluate(async () => {
      localStorage.kept = "yes";
      HTMLtoApp.updates.onProgress((progress) => self.progress = progress);
      await HTMLtoApp.updates.install({ relaunch: false });
    });
    await app.shows(() => self.progress, { loaded: size, total: size });
    assert(host.sent < 1e6, `${host.sent}`);
    assert.deepEqual(fingerprint(installed), fingerprint(app.built.app));
    await app.reload();
    await runs("1.0.0");
  });
  await t.step("the relaunch asks about unsaved work, keeps stored data, and clears the old app", async () => {
    await app.evaluate(() => HTMLtoApp.window.setDocumentEdited(true));
    await app.evaluate(() => HTMLtoApp.updates.install());
    await app.answer("Escape");
    await runs("1.0.0");
    await app.evaluate(() => HTMLtoApp.window.setDocumentEdited(false));
    await app.loads(() => app.begin(() => HTMLtoApp.updates.install()));
    assert.equal((await app.process.exited()).code, 0);
    await runs("1.1.0");
    assert.equal(await app.evaluate(() => localStorage.kept), "yes");
    await eventually(() => assert.deepEqual(namesIn(app.folder.at("apps")), ["Test"]));
  });
  await t.step("the menu asks, says what is in the way, and then installs and relaunches", async () => {
    release("1.2.0");
    writeFiles(installed, { "diary.txt": "mine" });
    await askForUpdate();
    await app.dialog("updates-available");
    await app.answer("Return");
    await app.dialog("updates-obstacle");
    await app.answer("Return");
    Deno.removeSync(`${installed}/diary.txt`);
    await askForUpdate();
    await app.loads(async () => {
      await app.answer("Return");
      await eventually(() => assert.match(textOrNothing(`${installed}/resources/app.json`), /"1\.2\.0"/), WHOLE_APP_MS);
    });
    await runs("1.2.0");
    assert.equal(app.log(), "");
  });
  await t.step("a running copy keeps its own version when another has updated the app and ended", async () => {
    await app.evaluate(() => void setTimeout(() => HTMLtoApp.quit()));
    await app.hasWindows();
    await app.launch();
    release("1.3.0");
    const manifestPath = `${installed}/resources/app.json`;
    const manifest = Deno.readTextFileSync(manifestPath);
    Deno.writeTextFileSync(manifestPath, manifest.replace("1.2.0", "1.2.1"));
    await assert.rejects(app.evaluate(() => HTMLtoApp.backend.version()), /replaced while it ran\. Quit it/);
    Deno.writeTextFileSync(manifestPath, manifest);

    assert.equal(await printedBy([...INSTALL, installed]), "installed 1.3.0\n");
    // This is what a launch of the new version does.
    new Updater(installed, JSON.parse(Deno.readTextFileSync(manifestPath))).clearLeftovers();
    await runs("1.2.0");
    assert.deepEqual(await app.evaluate(() => HTMLtoApp.updates.check()), { version: "1.3.0", notes: "", size: 0 });
    await app.loads(() => app.begin(() => HTMLtoApp.updates.install()));
    await runs("1.3.0");
    await eventually(() => assert.deepEqual(namesIn(app.folder.at("apps")), ["Test"]));
  });
  await t.step("the runtime's bundle holds no updater, and serve turns a built app's updates off", async () => {
    assert.match(Deno.readTextFileSync(`${installed}/resources/updater.js`), /AppTranslocation/);
    assert.doesNotMatch(Deno.readTextFileSync(`${installed}/resources/runtime.js`), /AppTranslocation/);
    using _ = await buildServedApp({ source: installed }, {}, files.path, recordingReporter());
    assert.equal(JSON.parse(Deno.readTextFileSync(files.at("served.app/resources/app.json"))).updates, undefined);
  });
});

Deno.test("under dev there are no updates, whatever the config says, and no key is needed", async () => {
  await using desktop = await startPlainDesktop();
  using folder = tempFolder({
    "htmltoapp.json": { updateUrl: "https://example.com/", updateKey: "absent.key" },
    "index.html": `<script>
      const calls = [HTMLtoApp.updates.check(), HTMLtoApp.updates.install()];
      Promise.allSettled(calls).then((all) => console.log(all.map(({ reason }) => reason?.code).join()));
    </script>`,
  });
  const dev = desktop.start(Deno.execPath(), [...CLI, "dev", folder.path], { env: CLI_ENV });
  await eventually(() => assert.match(dev.printed.stdout, /unsupported,unsupported/, dev.printed.stderr), WHOLE_APP_MS);
});
