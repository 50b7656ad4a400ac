/** Gets the binaries that run the runtime inside an app. */
import type { Engine } from "../app/engine.ts";
import type { Binary } from "../bytes/binary.ts";
import { cacheKey, readRecord, writeRecord } from "../host/cache.ts";
import { type EngineChoice, type Machine, machinesOf, systemOf, type Target, targetOf } from "../host/targets.ts";
import { engineAsset, readReleaseAsset, type ReleaseAssets, releaseAssets } from "../embedded/release_assets.ts";
import { BuildError, InputError, reasonOf } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { cachedBinary, readCachedBinary } from "./binary_cache.ts";
import { compileBase, compiledBinary, compiledCacheKey } from "./compiled.ts";
import { runtimeBundle } from "./runtime_bundle.ts";
import { stockBinary } from "./stock.ts";
import type { TrialResult } from "./trial.ts";
import { trialResult } from "./trial_results.ts";

async function eachBinary(target: Target, get: (machine: Machine) => Promise<Binary>): Promise<Binary[]> {
  const binaries: Binary[] = [];
  for (const machine of machinesOf(target)) binaries.push(await get(machine));
  return binaries;
}

/**
 * The compiled binaries, or why there are none. `trustFailure` spares each build of a day the wait for a download that
 * cannot work.
 */
async function tryCompiled(target: Target, runtime: Uint8Array, trustFailure: boolean): Promise<Binary[] | string> {
  const ready = machinesOf(target).map((machine) => readCachedBinary(compiledCacheKey(machine, runtime)));
  if (ready.every((binary) => binary !== undefined)) return ready;
  const failureKey = cacheKey("compile-failure", target, compileBase());
  const failure = readRecord<{ reason: string }>(failureKey);
  if (trustFailure && failure?.isRecent) return failure.value.reason;
  try {
    return await eachBinary(target, (machine) => compiledBinary(machine, runtime));
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    writeRecord(failureKey, { reason: reasonOf(error) });
    return reasonOf(error);
  }
}

function warnIfUntried({ kind }: Engine, result: TrialResult, reporter: Reporter): void {
  if (result.outcome !== "untried") return;
  reporter.warn(
    `The ${kind} engine is untried, because it cannot be started here: ${result.reason}. ` +
      `Set TMPDIR to a folder with room where programs may run, or HTMLTOAPP_TRIAL=off to skip the trial.`,
  );
}

/** A compiled engine that has not failed its trial, or why there is none and what to do. */
async function compiledEngine(
  target: Target,
  runtime: Uint8Array,
  reporter: Reporter,
  { trustFailure }: { trustFailure: boolean },
): Promise<Engine | { cause: string; fix: string }> {
  reporter.progress("Compiling the engine");
  const binaries = await tryCompiled(target, runtime, trustFailure);
  if (typeof binaries === "string") {
    return {
      cause: `"deno compile" failed: ${binaries}`,
      fix: "It downloads denort from Deno's own host; where only npm can be reached, use --engine stock.",
    };
  }
  const engine: Engine = { kind: "compiled", binaries, runtime };
  const result = await trialResult(engine, target, reporter, { trustFailure });
  const hasOwnBase = Boolean(Deno.env.get("DENORT_BIN"));
  if (result.outcome === "failed") {
    return {
      cause: `the compiled engine failed its trial: ${result.reason}`,
      fix: hasOwnBase ? "DENORT_BIN must be denort. Unset it, or use --engine stock." : "Use --engine stock.",
    };
  }
  warnIfUntried(engine, result, reporter);
  if (hasOwnBase && !result.outcome.startsWith("passed")) {
    reporter.warn("The engine is built on DENORT_BIN. It runs only if that is denort.");
  }
  return engine;
}

/** Tries an engine that has no fallback, so a failed trial ends the build. */
async function afterTrial(engine: Engine, target: Target, reporter: Reporter): Promise<Engine> {
  const result = await trialResult(engine, target, reporter);
  if (result.outcome === "failed") {
    throw new BuildError(
      `The ${engine.kind} engine failed its trial: ${result.reason}. An app would not start on this machine. ` +
        `To build one for other machines all the same, set HTMLTOAPP_TRIAL=off.`,
    );
  }
  warnIfUntried(engine, result, reporter);
  return engine;
}

async function embeddedEngine(
  { engine, targets, stamp }: ReleaseAssets,
  choice: EngineChoice,
  target: Target,
  runtime: Uint8Array,
): Promise<Engine> {
  const otherwise = "install htmltoapp-deno through npm, which fetches any engine";
  if (choice !== "auto" && choice !== engine) {
    throw new InputError(`This release carries only the ${engine} engine. Use --engine auto, or ${otherwise}.`);
  }
  const machines = machinesOf(target);
  if (!machines.every((machine) => targets.includes(targetOf(machine)))) {
    throw new InputError(
      `This release carries engines for ${targets.join(", ")}, and none for ${target}. ` +
        `Use the release for that system, or ${otherwise}.`,
    );
  }
  const unpacked = (machine: Machine): Promise<Binary> =>
    cachedBinary(
      cacheKey(`embedded-${targetOf(machine)}`, engine, stamp),
      () => readReleaseAsset(engineAsset(targetOf(machine))),
    );
  return { kind: engine, binaries: await eachBinary(target, unpacked), runtime };
}

export async function obtainEngine(choice: EngineChoice, target: Target, reporter: Reporter): Promise<Engine> {
  reporter.progress("Bundling the runtime");
  const runtime = await runtimeBundle(systemOf(target));
  if (releaseAssets) return afterTrial(await embeddedEngine(releaseAssets, choice, target, runtime), target, reporter);
  if (choice !== "stock") {
    const compiled = await compiledEngine(target, runtime, reporter, { trustFailure: choice === "auto" });
    if ("kind" in compiled) return compiled;
    if (choice === "compiled") {
      throw new BuildError(`Cannot use --engine compiled, because ${compiled.cause}. ${compiled.fix}`);
    }
    reporter.warn(`Using the stock engine, because ${compiled.cause}. --engine compiled tries again.`);
  }
  reporter.progress("Fetching the engine");
  return afterTrial({ kind: "stock", binaries: await eachBinary(target, stockBinary), runtime }, target, reporter);
}
