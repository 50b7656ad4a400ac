/** Sets up and runs scenes, each in a process of its own, and judges how they ended. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { libraryBundles } from "../../compiler/engine/runtime_bundle.ts";
import { signalChild } from "../../compiler/host/programs.ts";
import { manifestFor } from "../../compiler/plan/manifest.ts";
import { resolveSettings } from "../../compiler/settings/mod.ts";
import { writeSiteArchive } from "../../compiler/site/archive.ts";
import { CLI_ENV } from "../support/cli.ts";
import { startPlainDesktop } from "../support/desktop.ts";
import { namesIn, PROJECT, tempFolder, textOrNothing, writeFiles } from "../support/files.ts";
import { TEST_PORT } from "../support/ports.ts";
import { eventually, output, start } from "../support/process.ts";
import { recordingReporter } from "../support/settings.ts";
import { SMALL_PNG } from "./small_png.ts";
import { offerUpdate } from "./update_host.ts";

const CONFIG = "--config=tests/deno.dev.json";

const ID = "com.example.scene";

/** What plays a scene: the processor, the command that starts Deno for it, and what clang needs to build for it. */
const THIS_MACHINE = { arch: Deno.build.arch, deno: [Deno.execPath()], clangFlags: [], sceneLimitMs: 240_000 };

async function prepareApp(home, scene, libraries) {
  writeFiles(home.at("site"), scene.site ?? { "index.html": "<p>" });
  writeFiles(home.path, scene.files ?? {});
  for (const [name, data] of Object.entries(scene.stored ?? {})) {
    writeFiles(home.at(".local/share", ID), { [`${name}.json`]: { format: 1, data } });
  }
  const options = {
    name: "Scène 读书",
    id: ID,
    width: 640,
    height: 400,
    externalSource: scene.external,
    ...scene.manifest,
  };
  const settings = resolveSettings({ source: home.at("site"), ...options }, recordingReporter());
  writeFiles(home.at("Resources"), {
    "app.json": manifestFor({ ...settings, ...scene.settings }, "stock"),
    "page.js": "",
    ...Object.fromEntries(libraries),
    "icon.png": Uint8Array.fromBase64(SMALL_PNG),
  });
  await writeSiteArchive(home.at("Resources/site.zip"), settings.site.files);
  if (scene.damaged) Deno.truncateSync(home.at("Resources", scene.damaged), 10);
}

/** Its file name holds its version, which differs between releases of Debian and Ubuntu. */
function appKitLibrary() {
  const version = output("dpkg-query", ["--show", "--showformat=${Version}", "gnustep-gui-runtime"]);
  return `libgnustep-gui.so.${/\d+\.\d+/.exec(version)[0]}`;
}

function buildGlue(folder, { arch, clangFlags }) {
  const source = join(import.meta.dirname, "host/glue.c");
  const glue = folder.at(`glue-${arch}.so`);
  const flags = [...clangFlags, "-fuse-ld=lld", "-shared", "-fPIC", "-fblocks"];
  output("clang-19", [...flags, source, "-l:libobjc.so.4", "-o", glue]);
  return glue;
}

/**
 * Every GNUstep app connects to `gdnc` as it launches. Left to themselves, all of a user's apps share one, which ends
 * when it is idle or when the stage that started it closes. An app that connects just then dies: "port was invalidated".
 */
async function startNotificationDaemon(stack, env) {
  const daemon = stack.use(start("gdnc", ["--no-fork"], { env, clearEnv: true }));
  const names = join(env.TEMP, "NSMessagePort/names");
  await eventually(() => assert(namesIn(names).some((name) => !name.endsWith(".lock")), daemon.printed.stderr));
}

export async function openStage(machine = THIS_MACHINE) {
  await using stack = new AsyncDisposableStack();
  const desktop = stack.use(await startPlainDesktop());
  const env = {
    ...desktop.env,
    DENO_DIR: CLI_ENV.DENO_DIR,
    NO_COLOR: "1",
    COCOA_APPKIT: appKitLibrary(),
    COCOA_PORT: String(TEST_PORT),
    // GNUstep's programs find each other through this folder, which they use as it is because it is private.
    TEMP: desktop.home.path,
  };
  await startNotificationDaemon(stack, env);
  // Every machine has the same scenes, and this one lists them soonest.
  const ownGlue = buildGlue(desktop.home, THIS_MACHINE);
  const listing = output(Deno.execPath(), ["run", "-A", CONFIG, "tests/cocoa/host/list_scenes.ts"], {
    cwd: PROJECT,
    env: { ...env, COCOA_GLUE: ownGlue },
  });
  const glue = machine === THIS_MACHINE ? ownGlue : buildGlue(desktop.home, machine);
  const [command, ...commandArgs] = machine.deno;
  const libraries = await libraryBundles();
  const resources = stack.move();

  return {
    /** Each has its `file`, its `name` and its settings. */
    scenes: JSON.parse(listing),
    /** Throws unless the scene ends as it should. Returns the delegate methods that ran. */
    async play(scene, { project = PROJECT, coverage } = {}) {
      using home = tempFolder();
      await prepareApp(home, scene, libraries);
      await using update = scene.hasUpdate ? await offerUpdate(home) : undefined;
      const flags = [...commandArgs, "run", "-A", CONFIG, ...coverage ? [`--coverage=${coverage}`] : []];
      const child = new Deno.Command(command, {
        args: [...flags, join(project, "tests/cocoa/host/main.ts"), ...scene.args?.map((path) => home.at(path)) ?? []],
        cwd: project,
        clearEnv: true,
        stdout: "piped",
        stderr: "piped",
        env: {
          ...env,
          HOME: home.path,
          COCOA_GLUE: glue,
          COCOA_SCENE: JSON.stringify([scene.file, scene.name]),
          COCOA_RESOURCES: update?.resources ?? home.at("Resources"),
          COCOA_WAIT_MS: String(machine.sceneLimitMs / 4),
          COCOA_MACOS: scene.macos ?? "newest",
          // A freed object stays behind as a marker, and any message to it ends the process.
          NSZombieEnabled: "YES",
          CRASH_ON_ZOMBIE: "YES",
        },
      }).spawn();
      // The limit only ends a scene that hangs.
      const timer = setTimeout(() => signalChild(child, "SIGKILL"), machine.sceneLimitMs * (scene.isLong ? 4 : 1));
      const result = await child.output();
      clearTimeout(timer);
      const stdout = new TextDecoder().decode(result.stdout);
      const stderr = new TextDecoder().decode(result.stderr);
      const report = `${scene.name}: ended with ${result.signal ?? result.code}\n${stderr}`;
      assert(result.code === (scene.fatal ? 1 : 0), report);
      assert.equal(/^processor (.*)/m.exec(stdout)?.[1], machine.arch, `${scene.name} ran on another processor`);
      assert.doesNotMatch(stderr, /ignoring exception/, report);
      assert.match(stdout, scene.fatal ? new RegExp(`^modal .*${scene.fatal}`, "m") : /^finished$/m, report);

      const log = textOrNothing(home.at(".local/state", ID, "app.log"));
      assert.match(log, new RegExp(scene.logs ?? (scene.fatal ? "." : "^$")), `${scene.name}: the log has\n${log}`);
      return [...stdout.matchAll(/^ran (.*)/gm)].map((match) => match[1]);
    },
    [Symbol.asyncDispose]: () => resources.disposeAsync(),
  };
}
