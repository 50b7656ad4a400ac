/** What a warm build takes from the cache in place of reading the tool's source must never be stale. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { findCachedBundle } from "../../cli/cached_bundle.ts";
import { cacheFolder, cacheKey, readRecord } from "../../compiler/host/cache.ts";
import { stampOfFiles } from "../../compiler/own_files/source_tree.ts";
import { assertSameApp } from "../support/bundles.ts";
import { build, CLI_ENV } from "../support/cli.ts";
import { fixture, PROJECT, tempFolder } from "../support/files.ts";
import { output } from "../support/process.ts";

/** Keeps the file's size and its time of modification. */
function editUnseen(path, before, after) {
  const { atime, mtime } = Deno.statSync(path);
  Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace(before, after));
  Deno.utimeSync(path, atime, mtime);
}

Deno.test("the cached bundle builds the same app as the source", () => {
  using folder = tempFolder();
  const fromSource = build(fixture("fractals"), folder.at("source"), [], { env: { HTMLTOAPP_TRACE: "1" } });
  assert(findCachedBundle());
  assertSameApp(build(fixture("fractals"), folder.at("bundle")).app, fromSource.app);
});

Deno.test("the cached bundle finds the libraries that it reads late", () => {
  const title = "Café crème, déjà vu à Noël";
  const page = `<meta charset="windows-1252"><title>${title}</title>`;
  using folder = tempFolder({ "site/index.html": Buffer.from(page, "latin1"), "site/draft.txt": "" });
  build(folder.at("site"), folder.at("source"), [], { env: { HTMLTOAPP_TRACE: "1" } });
  assert(findCachedBundle());
  const { name, leftOut } = build(folder.at("site"), folder.at("bundle"), ["--exclude", "*.txt"]);
  assert.deepEqual([name, leftOut], [title, ["draft.txt"]]);
});

Deno.test("a build after an edit of the source runs the new source", () => {
  using folder = tempFolder();
  const { files } = JSON.parse(Deno.readTextFileSync(join(PROJECT, "package.json")));
  for (const name of [...files.filter((name) => !name.startsWith("docs")), "package.json", "LICENSE"]) {
    cpSync(join(PROJECT, name), folder.at("tool", name), { recursive: true });
  }
  const args = ["run", "-A", folder.at("tool/main.ts"), "build", fixture("fractals"), "--out", folder.at("out")];
  const printed = () => output(Deno.execPath(), args, { env: CLI_ENV });
  assert.match(printed(), /^Built Fractals/);
  editUnseen(folder.at("tool/cli/build.ts"), '"Built"', '"Baked"');
  assert.match(printed(), /^Baked Fractals/);
  assert.match(printed(), /^Baked Fractals/);
});

Deno.test("a stamp follows the names and contents of files, whether or not it is remembered", () => {
  using folder = tempFolder({ "a.ts": "one", "b.ts": "one" });
  using stack = new DisposableStack();
  const key = cacheKey("stamp", folder.path);
  const stamp = (...files) => stampOfFiles(folder.path, files, key);
  const { now } = Date;
  stack.defer(() => Date.now = now);

  const written = Deno.statSync(folder.at("a.ts")).ctime.getTime();
  Date.now = () => written;
  const first = stamp("a.ts");
  assert.equal(readRecord(key), undefined, "a file that has just changed may change again within the clock's tick");

  Date.now = () => written + 60_000;
  assert.equal(stamp("a.ts"), first);
  stack.defer(() => Deno.removeSync(join(cacheFolder(), key)));
  assert.equal(readRecord(key).value.stamp, first);
  while (Deno.statSync(folder.at("a.ts")).ctime.getTime() === written) editUnseen(folder.at("a.ts"), "one", "two");
  assert.equal(new Set([first, stamp("a.ts"), stamp("b.ts"), stamp("a.ts", "b.ts")]).size, 4);
});
