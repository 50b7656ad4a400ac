/** A macOS bundle's update, which is put together on any system. It compresses engines, so it belongs to `test:slow`. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync } from "node:fs";
import { basename } from "node:path";
import { listFiles } from "../../../compiler/host/folders.ts";
import { assertSameApp } from "../../support/bundles.ts";
import { build, cli, cliOn, siteNames } from "../../support/cli.ts";
import { tempFolder, writeFiles } from "../../support/files.ts";
import { startHost } from "../../support/updates.ts";
import { API_KEY, standIns } from "../stand_ins.ts";

const PAGE = { "site/index.html": "<title>Notes</title>" };

Deno.test("a macOS app becomes the next build, as that is after signing and stapling", async () => {
  using folder = tempFolder({ ...PAGE, "notes.txt": "Fixes\n", "id.p12": "certificate", "api.json": API_KEY });
  // The key, a copy of it and the build's own output all lie in the site.
  await using host = startHost(folder.at("site/out"));
  cli(["keygen", folder.at("site/key")]);
  cpSync(folder.at("site/key"), folder.at("site/copy.txt"));
  const flags = ["--target", "macos-arm64", "--update-url", host.url, "--update-key", folder.at("site/key")];
  const first = build(folder.at("site"), folder.at("site/out"), flags);
  const installed = folder.at("Applications/My Notes.app");
  cpSync(first.app, installed, { recursive: true });

  writeFiles(folder.path, { "site/index.html": "<title>Notes</title>One more line" });
  const more = ["--app-version", "1.1.0", "--release-notes", "notes.txt", "--sign", "id.p12", "--notarize", "api.json"];
  const { stdout, stderr } = cliOn("linux", ["build", "site", "--out", "site/out", "--json", ...flags, ...more], {
    cwd: folder.path,
    env: { ...standIns(folder).env, HTMLTOAPP_P12_PASSWORD: "password" },
  });
  const next = JSON.parse(stdout || assert.fail(stderr));
  assert.deepEqual(next.updateFiles.map((path) => basename(path)), [
    "local.htmltoapp.notes-macos-arm64-1.1.0.update.data",
    "local.htmltoapp.notes-macos-arm64.update.json",
  ]);
  assert.deepEqual(siteNames(next), ["index.html"]);
  const secret = Deno.readTextFileSync(folder.at("site/key")).split("\n")[2];
  for (const file of listFiles(folder.at("site/out"))) {
    assert(!Buffer.from(Deno.readFileSync(folder.at("site/out", file)).buffer).includes(secret), file);
  }

  const { Updater } = await import(`${installed}/Contents/Resources/updater.js`);
  const manifest = JSON.parse(Deno.readTextFileSync(`${installed}/Contents/Resources/app.json`));
  const { version, notes } = await new Updater(installed, manifest, { runTool() {} }).install(() => {});
  assert.deepEqual([version, notes], ["1.1.0", "Fixes"]);
  assert.equal(Deno.readTextFileSync(`${installed}/Contents/CodeResources`), "ticket\n");
  assertSameApp(installed, next.app);
  assert.deepEqual(listFiles(installed).filter((file) => !manifest.appFiles.includes(file)), []);
  assert(host.sent < 1e6, `${host.sent}`);
});
