/** The runtime as a `deno compile` program. Nothing in it belongs to one app, so it is made once. */
import { join } from "node:path";
import { RESOURCES } from "../../common/manifest/mod.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { writeAppFile } from "../app/files.ts";
import { WORKER_PERMISSIONS_FLAG } from "../app/stock_launch.ts";
import type { Binary } from "../bytes/binary.ts";
import { cacheKey } from "../host/cache.ts";
import type { Machine } from "../host/targets.ts";
import { PLATFORMS } from "../platforms/mod.ts";
import { BuildError } from "../reporting/errors.ts";
import { cachedBinary } from "./binary_cache.ts";
import { inScratchFolder } from "./deno_command.ts";

/** What `deno compile` builds on, as far as the environment says. */
export function compileBase(): string {
  const custom = Deno.env.get("DENORT_BIN");
  const info = custom ? tryStat(custom) : undefined;
  return [Deno.version.deno, custom, info?.size, info?.mtime?.getTime()].join();
}

export function compiledCacheKey(machine: Machine, runtime: Uint8Array): string {
  return cacheKey(`compiled-${machine.os}-${machine.arch}`, runtime, compileBase());
}

/** Compiles `script`, which needs no other module, with `files` beside it. `base` takes the place of DENORT_BIN. */
export function compileProgram(
  machine: Machine,
  script: [name: string, content: Uint8Array],
  { files = new Map(), base }: { files?: Map<string, Uint8Array>; base?: string } = {},
): Promise<Uint8Array> {
  return inScratchFolder(async (folder, deno) => {
    for (const [name, content] of [script, ...files]) {
      writeAppFile(folder, name, content);
      // The payload records each file's modification time.
      await Deno.utime(join(folder, name), 0, 0);
    }
    const flags = ["--quiet", "--allow-all", "--no-config", "--no-lock", "--no-check", "--no-npm", "--no-remote"];
    const platform = PLATFORMS[machine.os];
    flags.push(WORKER_PERMISSIONS_FLAG, ...platform.compileFlags);
    const triple = `${machine.arch === "arm64" ? "aarch64" : "x86_64"}-${platform.compileTriple}`;
    const included = [...files.keys()].flatMap((name) => ["--include", name]);
    await deno("compile", ...flags, ...included, "--target", triple, "--output", "engine", script[0]);
    const program = await Deno.readFile(join(folder, "engine"));
    if (platform.architectureOf(program) === machine.arch) return program;
    throw new BuildError(`DENORT_BIN is not a ${machine.os}-${machine.arch} program`);
  }, base ? { DENORT_BIN: base } : {});
}

export function compiledBinary(machine: Machine, runtime: Uint8Array): Promise<Binary> {
  return cachedBinary(compiledCacheKey(machine, runtime), () => compileProgram(machine, [RESOURCES.runtime, runtime]));
}
