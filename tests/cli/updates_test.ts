/** `keygen`, and a build's settings for updates. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { isUpdateKey } from "../../compiler/output/update_marks.ts";
import { planUpdates } from "../../compiler/updates/mod.ts";
import { assertRefused, cli } from "../support/cli.ts";
import { listedApp } from "../support/disk_trees.ts";
import { namesIn, tempFolder, writeFiles } from "../support/files.ts";
import { recordingReporter } from "../support/settings.ts";

const PAGE = { "site/index.html": "<title>Notes</title>" };

Deno.test("keygen writes a private file, and overwrites nothing", () => {
  using folder = tempFolder({ link: { link: "elsewhere" } });
  const { code, stdout } = cli(["keygen", folder.at("key")]);
  const key = Deno.readTextFileSync(folder.at("key"));
  assert.deepEqual([code, Deno.statSync(folder.at("key")).mode & 0o777], [0, 0o600]);
  assert(!stdout.includes(key.split("\n")[2]));
  for (const name of ["key", "link"]) assertRefused(cli(["keygen", folder.at(name)]), /overwrites nothing/);
  assert.deepEqual([Deno.readTextFileSync(folder.at("key")), namesIn(folder.path)], [key, ["key", "link"]]);
});

Deno.test("bad settings for updates are refused before anything is written, and never show the key", () => {
  using folder = tempFolder({ ...PAGE, "taken/a.b-macos-arm64.update.json": "{}" });
  cli(["keygen", folder.at("key")]);
  const key = Deno.readTextFileSync(folder.at("key"));
  const secret = key.split("\n")[2];
  const url = ["--update-url", "https://example.com/notes"];
  const cases = [
    [url, /Make one with keygen/],
    [["--update-key", "key"], /Add --update-url/],
    [["--update-url", "http://example.com/", "--update-key", "key"], /not an HTTPS address/],
    [["--update-url", "https://example.com/a/feed.json"], /use "https:\/\/example\.com\/a\/"/],
    [[...url, "--update-key", "taken/a.b-macos-arm64.update.json"], /not an Ed25519 private key/],
    [[...url, "--update-key", key], /Bad value for --update-key/],
    [[...url, "--update-key", secret], /the key itself/],
    [[...url, "--update-key", "key", "--release-notes", "key"], /hold a private key/],
    [[...url, "--update-key", "key", "--external-source"], /no site to update/],
    [[...url, "--update-key", "key", "--id", "a.b", "--out", "taken"], /was not made by/],
  ];
  for (const [flags, message] of cases) {
    const result = cli(["build", "site", "--target", "macos-arm64", ...flags], { cwd: folder.path });
    assertRefused(result, message);
    assert(!result.stderr.includes(secret));
  }
  assert.deepEqual(namesIn(folder.path), ["key", "site", "taken"]);
});

Deno.test("release notes and the key are read as Windows and other editors save them", async (t) => {
  using folder = tempFolder();
  cli(["keygen", folder.at("key")]);
  const key = Deno.readTextFileSync(folder.at("key"));
  const notes = "Correções na edição.\nA lista é ordenada por data.";
  const windows = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  const forms = {
    "UTF-8 with a mark": (text) => Buffer.from(windows(text)),
    "UTF-16": (text) => Buffer.from(windows(text), "utf16le"),
    "big-endian UTF-16 without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
    "Latin-1": (text) => Buffer.from(text, "latin1"),
  };
  const app = { id: "a.b", target: "linux-x64", version: "1.0.0", executable: "notes", network: {} };
  const plan = (keyFile, notesFile) =>
    planUpdates({ url: "https://example.com/", keyFile, notesFile }, app, recordingReporter());
  const { publicKey } = (await plan(folder.at("key"))).manifest;
  for (const [name, encode] of Object.entries(forms)) {
    await t.step(name, async () => {
      writeFiles(folder.at(name), { "key": encode(key), "notes.txt": encode(notes), "app/notes": "program" });
      const updates = await plan(folder.at(name, "key"), folder.at(name, "notes.txt"));
      await updates.write(listedApp(folder.at(name, "app"), app));
      const feed = JSON.parse(Deno.readTextFileSync(folder.at(name, "a.b-linux-x64.update.json")));
      assert.deepEqual([JSON.parse(feed.release).notes, updates.manifest.publicKey], [notes, publicKey]);
      assert(isUpdateKey(folder.at(name, "key"), encode(key).length), "a copy in the site would be handed out");
      await assert.rejects(plan(folder.at("key"), folder.at(name, "key")), /hold a private key/);
    });
  }
});
