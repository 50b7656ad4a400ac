/** `denort` cannot be downloaded here, so small C programs stand in for it as the base of `deno compile`. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { inMemory } from "../../compiler/bytes/binary.ts";
import { runtimeBundle } from "../../compiler/engine/runtime_bundle.ts";
import { stockBinary } from "../../compiler/engine/stock.ts";
import { runTrial } from "../../compiler/engine/trial.ts";
import { writeTrialApp } from "../../compiler/engine/trial_app.ts";
import { machinesOf } from "../../compiler/host/targets.ts";
import { bundleProblems } from "../../compiler/macos/check_bundle.ts";
import { readBuiltApp } from "../../compiler/platforms/built_app.ts";
import { cacheWithoutVerdicts } from "../support/caches.ts";
import { assertRefused, build, CLI, cli, CLI_ENV, LINUX_TARGET } from "../support/cli.ts";
import { namesIn, tempFolder, textOrNothing, writeFiles } from "../support/files.ts";
import { output, run } from "../support/process.ts";

const PAGE = { "site/index.html": "<title>Notes</title>", "tmp/.keep": "" };
const HERE = machinesOf(LINUX_TARGET);
const FOR_HERE = ["--target", LINUX_TARGET];

/** A base that counts its starts and then becomes the shell script `denort.sh`, whose `$0` is the engine. */
function standInDenort(folder) {
  const script = `echo >> "${folder.at("starts")}"; . "${folder.at("denort.sh")}"`;
  writeFiles(folder.path, {
    "denort.c": `#include <unistd.h>
      int main(int count, char **given) {
        return execl("/bin/sh", "sh", "-c", ${JSON.stringify(script)}, given[0], given[count - 1], (char *)0);
      }`,
  });
  output("clang-19", ["-fuse-ld=lld", folder.at("denort.c"), "-o", folder.at("denort")]);
  return {
    env: { DENORT_BIN: folder.at("denort"), HTMLTOAPP_ENGINE: "", TMPDIR: folder.at("tmp") },
    behave: (commands) => writeFiles(folder.path, { "denort.sh": commands }),
    starts: () => textOrNothing(folder.at("starts")).length,
  };
}

/** Commands that run the real runtime from the engine's resources, as `denort` runs it from its payload. */
async function workingCommands(folder) {
  writeFiles(folder.path, { "runtime.js": await runtimeBundle("linux") });
  return `cp "${folder.at("runtime.js")}" "\${0%/*}/resources/"
    exec "${Deno.execPath()}" run -A --no-config "\${0%/*}/resources/runtime.js" "$1"`;
}

/** Runs the CLI in a mount namespace of its own, after `mount` with these arguments. */
function cliAfterMount(mountArgs, args, env) {
  const script = `mount ${mountArgs} && exec "$@"`;
  const command = ["--map-root-user", "--mount", "sh", "-c", script, "sh", Deno.execPath(), ...CLI, ...args];
  return run("unshare", command, { env: { ...CLI_ENV, ...env } });
}

Deno.test("with deno itself as DENORT_BIN, auto falls back to stock and compiled fails", () => {
  using folder = tempFolder(PAGE);
  const env = {
    DENORT_BIN: Deno.execPath(),
    HTMLTOAPP_ENGINE: "",
    HTMLTOAPP_CACHE: cacheWithoutVerdicts(folder.at("cache")),
  };
  const args = ["build", folder.at("site"), "--out", folder.at("out"), ...FOR_HERE, "--engine", "compiled"];
  assertRefused(cli(args, { env }), /compiled engine failed its trial: it ended with .*DENORT_BIN must be denort/, 1);
  assert(!namesIn(folder.path).includes("out"));
  const built = build(folder.at("site"), folder.at("out"), FOR_HERE, { env });
  assert.equal(built.engine, "stock");
  assert.match(built.warnings, /^warning: Using the stock engine, because the compiled engine failed its trial: .+$/);
});

Deno.test("a verdict is remembered, and a failure only where stock can take its place", async (t) => {
  using folder = tempFolder(PAGE);
  const denort = standInDenort(folder);
  const env = { ...denort.env, HTMLTOAPP_CACHE: cacheWithoutVerdicts(folder.at("cache")) };
  const buildWith = (flags = [], more = {}) =>
    build(folder.at("site"), folder.at("out"), [...FOR_HERE, ...flags], { env: { ...env, ...more } });

  await t.step("a base that only opens a prompt is started once", () => {
    denort.behave(`exec "${Deno.execPath()}" repl`);
    for (let time = 0; time < 2; time++) {
      const built = buildWith();
      assert.equal(built.engine, "stock");
      assert.match(built.warnings, /failed its trial: it did not run the app's code \(.*\)\. --engine compiled tries/);
    }
    assert.equal(denort.starts(), 1);
  });
  await t.step("HTMLTOAPP_TRIAL=off starts nothing", () => {
    const built = buildWith([], { HTMLTOAPP_TRIAL: "off" });
    assert.deepEqual([built.engine, denort.starts()], ["compiled", 1]);
    assert.match(built.warnings, /It runs only if that is denort/);
    const misspelt = cli(["build", folder.at("site"), "--out", folder.at("out")], { env: { HTMLTOAPP_TRIAL: "no" } });
    assertRefused(misspelt, /HTMLTOAPP_TRIAL is "no"\. Set it to on or off/);
  });
  await t.step("--engine compiled tries again, and a pass holds for later builds", async () => {
    denort.behave(await workingCommands(folder));
    for (const flags of [["--engine", "compiled"], [], ["--name", "Other"]]) {
      const built = buildWith(flags);
      assert.deepEqual([built.engine, built.warnings], ["compiled", ""]);
    }
    assert.equal(denort.starts(), 2);
  });
  assert.deepEqual(namesIn(folder.at("tmp")), [".keep"]);
});

Deno.test("a stock engine that fails stops the build, and is tried again by the next", () => {
  // The launcher finds deno through readlink, so this one leads it to a deno that is broken.
  using folder = tempFolder({ ...PAGE, "resources/deno": "#!/bin/sh\necho 'error: broken' >&2; exit 3" });
  writeFiles(folder.path, { "bin/readlink": `#!/bin/sh\necho "${folder.at("app")}"` });
  for (const file of ["resources/deno", "bin/readlink"]) Deno.chmodSync(folder.at(file), 0o755);
  const env = { HTMLTOAPP_CACHE: cacheWithoutVerdicts(folder.at("cache")) };
  const broken = { ...env, PATH: `${folder.at("bin")}:${Deno.env.get("PATH")}` };
  const refused = cli(["build", folder.at("site"), "--out", folder.at("out"), ...FOR_HERE], { env: broken });
  assertRefused(
    refused,
    /stock engine failed its trial: it ended with status 3 \(error: broken\).*HTMLTOAPP_TRIAL=off/,
    1,
  );
  assert.equal(build(folder.at("site"), folder.at("out"), FOR_HERE, { env }).warnings, "");
});

Deno.test("what the machine lacks is not held against the engine", async (t) => {
  using folder = tempFolder(PAGE);
  const denort = standInDenort(folder);
  denort.behave(await workingCommands(folder));
  const env = {
    ...denort.env,
    HTMLTOAPP_CACHE: cacheWithoutVerdicts(folder.at("cache")),
    DISPLAY: "",
    WAYLAND_DISPLAY: "",
  };
  const args = ["build", folder.at("site"), "--out", folder.at("out"), ...FOR_HERE, "--engine", "compiled"];

  await t.step("a temporary folder where nothing may run", () => {
    const { code, stderr } = cliAfterMount(`-t tmpfs -o noexec none "${folder.at("tmp")}"`, args, env);
    assert.deepEqual([code, denort.starts()], [0, 0], stderr);
    assert.match(stderr, /compiled engine is untried, because it cannot be started here: .*Set TMPDIR/);
  });
  await t.step("WebKitGTK and a display", () => {
    const library = /libwebkit2gtk-4\.1\.so\.0 .*=> (.*)/.exec(output("/sbin/ldconfig", ["-p"]))[1];
    for (let time = 0; time < 2; time++) {
      const { code, stderr } = cliAfterMount(`--bind /dev/null "${library}"`, args, env);
      assert.deepEqual([code, denort.starts()], [0, 1], stderr);
      assert.doesNotMatch(stderr, /warning/);
    }
  });
});

Deno.test("the trial names what went wrong", async (t) => {
  const runtime = await runtimeBundle("linux");
  const stock = { kind: "stock", runtime, binaries: [await stockBinary(HERE[0])] };
  const withPrelude = (code) => ({ ...stock, runtime: Buffer.concat([Buffer.from(code), runtime]) });
  const script = (text) => ({ kind: "compiled", runtime, binaries: [inMemory(Buffer.from(`#!/bin/sh\n${text}`))] });

  assert.deepEqual(await runTrial(stock, LINUX_TARGET, HERE), { outcome: "passed" });
  const cases = [
    ["a crash", script("kill -KILL $$"), /^it ended with SIGKILL$/],
    ["no payload", script("echo 'error: no binary section' >&2; exit 1"), /status 1 \(error: no binary section\)/],
    ["silence", script("exit 0"), /^it did not run the app's code$/],
    ["no callbacks", withPrelude("Deno.UnsafeCallback = undefined;"), /UnsafeCallback/],
    ["no Worker", withPrelude("globalThis.Worker = undefined;"), /Worker is not a constructor/],
    ["no resources", withPrelude("TextDecoder.prototype.decode = () => '';"), /The Worker failed: SyntaxError/],
  ];
  for (const [name, engine, reason] of cases) {
    await t.step(name, async () => {
      const verdict = await runTrial(engine, LINUX_TARGET, HERE);
      assert.equal(verdict.outcome, "failed");
      assert.match(verdict.reason, reason);
    });
  }
  await t.step("a program that never ends, and whose child holds its output", async () => {
    assert.deepEqual(await runTrial(script("yes & wait"), LINUX_TARGET, HERE, 500), {
      outcome: "failed",
      reason: "it gave no answer in 0.5 seconds",
    });
  });
});

Deno.test("a Mac's trial runs a signed bundle, and leaves the engine as it was for the app", async () => {
  using folder = tempFolder();
  const binaries = [];
  for (const machine of machinesOf("macos-universal")) binaries.push(await stockBinary(machine));
  const heads = binaries.map(({ head }) => Buffer.from(head));
  const engine = { kind: "stock", binaries, runtime: await runtimeBundle("macos") };
  const program = await writeTrialApp(folder.path, engine, "macos-universal");
  assert.equal(program, folder.at("Trial.app/Contents/MacOS/Trial"));
  assert.deepEqual(bundleProblems(readBuiltApp(folder.at("Trial.app"))), []);
  assert(binaries.every(({ head }, index) => heads[index].equals(head)));
});
