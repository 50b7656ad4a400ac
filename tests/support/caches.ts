/** Caches that start warm. They link to the entries of the usual cache, and a build writes only beside the links. */
import { join } from "node:path";
import { cachedBinary } from "../../compiler/engine/binary_cache.ts";
import { stockCacheKey } from "../../compiler/engine/stock.ts";
import { cacheFolder } from "../../compiler/host/cache.ts";
import { splitSlices } from "../../compiler/macos/fat.ts";
import { parseMachO } from "../../compiler/macos/macho.ts";
import { readPackageFile } from "../../compiler/embedded/project_files.ts";
import { CLI_ENV } from "./cli.ts";
import { namesIn } from "./files.ts";

const USUAL_CACHE = cacheFolder();
const SMALL_ENGINES_CACHE = join(USUAL_CACHE, "tests-small-engines");
const SMALL_MAC_PROGRAM = "quicklookjs/dist/PreviewExtension.appex/Contents/MacOS/PreviewExtension";

/** The entries that are slow to make, and say nothing about any engine. */
const COMMON_ENTRY = /^(icon|notices|runtime|stamp)-|\.c?js-/;

function linkEntries(path, isWanted) {
  for (const folder of [USUAL_CACHE, path]) Deno.mkdirSync(folder, { recursive: true });
  const present = new Set(namesIn(path));
  for (const name of namesIn(USUAL_CACHE).filter((name) => isWanted(name) && !present.has(name))) {
    try {
      Deno.symlinkSync(join(USUAL_CACHE, name), join(path, name));
    } catch (error) {
      // Another test file is filling the same cache.
      if (!(error instanceof Deno.errors.AlreadyExists)) throw error;
    }
  }
}

/** Makes a cache at `path` that has compiled and tried no engine yet, and returns that path. */
export function cacheWithoutVerdicts(path) {
  linkEntries(path, (name) => COMMON_ENTRY.test(name) || name.startsWith("deno-"));
  return path;
}

/**
 * Gives every Mac app that this test file builds a program of 400 kB in place of its engine. Such an app is signed,
 * packed and hashed in no time, and cannot run. It is for a file in which no test is about the engine.
 */
export async function useSmallMacEngines() {
  linkEntries(SMALL_ENGINES_CACHE, (name) => COMMON_ENTRY.test(name) || /^deno-.*-linux-/.test(name));
  Object.assign(CLI_ENV, { HTMLTOAPP_CACHE: SMALL_ENGINES_CACHE, HTMLTOAPP_TRIAL: "off" });
  // Under plain `deno test`, the files that follow have this process's environment too.
  using stack = new DisposableStack();
  stack.defer(() => Deno.env.set("HTMLTOAPP_CACHE", USUAL_CACHE));
  Deno.env.set("HTMLTOAPP_CACHE", SMALL_ENGINES_CACHE);
  for (const slice of splitSlices(readPackageFile(SMALL_MAC_PROGRAM))) {
    await cachedBinary(stockCacheKey({ os: "macos", arch: parseMachO(slice).arch }), () => slice);
  }
}
