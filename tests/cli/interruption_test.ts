/** A command that is told to stop leaves no temporary folder, no program and no mounted image behind. */
import assert from "node:assert/strict";
import { PASSWORD_VARIABLE } from "../../compiler/macos/developer_id/rcodesign_signer.ts";
import { CHUNK_SIZE, deflateChunk, writeZip } from "../../compiler/zip/writer.ts";
import { useSmallMacEngines } from "../support/caches.ts";
import { CLI, CLI_ENV, pretending } from "../support/cli.ts";
import { namesIn, tempFolder } from "../support/files.ts";
import { eventually, run, start } from "../support/process.ts";
import { standIns } from "./stand_ins.ts";

await useSmallMacEngines();

const FILES = { "site/index.html": "<title>Notes</title>", "tmp/keep": "", "out/keep": "" };

function startCli(folder, args, { env = {}, flags = [] } = {}) {
  const options = { cwd: folder.path, env: { ...CLI_ENV, TMPDIR: folder.at("tmp"), ...env } };
  return start(Deno.execPath(), [...CLI.toSpliced(2, 0, ...flags), ...args], options);
}

Deno.test("a signal while a zip file unpacks removes its folder", async (t) => {
  using folder = tempFolder(FILES);
  // Three gigabytes of zeros take far longer to unpack than the test needs to see it begin.
  const zeros = deflateChunk(new Uint8Array(CHUNK_SIZE));
  const chunks = Array(3000).fill(new Uint8Array());
  const file = { name: "0.txt", mode: 0o100644, size: chunks.length * CHUNK_SIZE, method: "deflated", chunks };
  await writeZip(folder.at("a.zip"), [{ ...file, deflate: () => zeros }]);
  for (const [command, signal] of [["build", "SIGINT"], ["verify", "SIGHUP"], ["serve", "SIGTERM"]]) {
    await t.step(`${command}, ${signal}`, async () => {
      await using running = startCli(folder, [command, "a.zip"]);
      await eventually(() => assert(run("find", [folder.at("tmp"), "-name", "0.txt"]).stdout, running.printed.stderr));
      running.kill(signal);
      const ending = await running.exited();
      // A signal is the ordinary way to end `serve`.
      assert.equal(ending.signal ?? ending.code, command === "serve" ? 0 : signal);
      assert.deepEqual(namesIn(folder.at("tmp")), ["keep"]);
      assert.doesNotMatch(running.printed.stderr, /error/);
    });
  }
});

const BUILD = ["build", "site", "--out", "out", "--target", "macos-arm64"];

Deno.test("Ctrl+C does not wait for a huge site to be packed", async () => {
  using folder = tempFolder({ ...FILES, "site/film.mp4": "" });
  // The file is a hole, which takes no room.
  const size = 8 * 2 ** 30;
  Deno.truncateSync(folder.at("site/film.mp4"), size);
  await using running = startCli(folder, BUILD);
  const find = () => run("find", [folder.at("out"), "-name", "site.zip"]).stdout.trim();
  using archive = Deno.openSync(await eventually(() => find() || assert.fail(running.printed.stderr)));
  running.kill("SIGINT");
  assert.equal((await running.exited()).signal, "SIGINT");
  assert(archive.statSync().size < size);
  assert.deepEqual(namesIn(folder.at("out")), ["keep"]);
});

Deno.test("a build under nohup outlasts its terminal", async () => {
  using folder = tempFolder({ ...FILES, "example.p12": "" });
  const tools = standIns(folder);
  const env = { ...CLI_ENV, ...tools.env, STAND_IN_FAILS: "hang", [PASSWORD_VARIABLE]: "a" };
  const command = [Deno.execPath(), ...CLI, ...BUILD, "--sign", "example.p12"];
  await using running = start("/usr/bin/nohup", command, { cwd: folder.path, env });
  const tool = await eventually(() => tools.record("hanging").trim() || assert.fail(running.printed.stderr));
  running.kill("SIGHUP");
  // The build goes on to report that the tool failed.
  run("kill", [tool]);
  assert.equal((await running.exited()).code, 1);
});

async function stopWhileToolRuns(folder, args) {
  const tools = standIns(folder);
  const env = { ...tools.env, STAND_IN_FAILS: "hang" };
  await using running = startCli(folder, args, { env, flags: pretending("darwin") });
  const pid = await eventually(() => tools.record("hanging").trim() || assert.fail(running.printed.stderr));
  running.kill("SIGTERM");
  assert.equal((await running.exited()).signal, "SIGTERM");
  await eventually(() => assert.match(run("ps", ["-o", "stat=", "-p", pid]).stdout, /^\s*(Z|$)/));
  assert.deepEqual([namesIn(folder.at("tmp")), namesIn(folder.at("out"))], [["keep"], ["keep"]]);
  return tools.commands();
}

Deno.test("a signal while an app is signed ends the tool, and removes the unfinished app and its copy", async () => {
  using folder = tempFolder(FILES);
  await stopWhileToolRuns(folder, [...BUILD, "--sign", "Example"]);
});

Deno.test("a signal while a disk image is being mounted detaches it", async () => {
  using folder = tempFolder({ ...FILES, "a.dmg": "" });
  const commands = await stopWhileToolRuns(folder, ["verify", "a.dmg"]);
  assert.equal(commands.at(-1), "hdiutil detach content -force");
});
