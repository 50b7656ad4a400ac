/** Whether an engine works, as far as this machine can tell. The cache keeps the answer, so a warm build starts nothing. */
import type { Engine } from "../app/engine.ts";
import { cacheKey, readRecord, writeRecord } from "../host/cache.ts";
import { canRunHere, machinesOf, type Target, targetOf } from "../host/targets.ts";
import { InputError } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import type { TrialResult } from "./trial.ts";

function isTrialWanted(): boolean {
  const setting = Deno.env.get("HTMLTOAPP_TRIAL") || "on";
  if (setting !== "on" && setting !== "off") {
    throw new InputError(`HTMLTOAPP_TRIAL is "${setting}". Set it to on or off, or unset it.`);
  }
  return setting === "on";
}

/** The key follows the engine's content. For a cached binary, the hashes of its pages stand for that. */
function resultKey({ kind, runtime, binaries }: Engine, target: Target, triedAs: Target[]): string {
  const contents = binaries.flatMap(({ size, head, rest }) => [String(size), rest?.pageHashes ?? head]);
  return cacheKey(`trial-${kind}-${target}`, triedAs.join(), runtime, ...contents);
}

/** A failure is taken from the cache only with `trustFailure`, which is for a build that has another engine to use. */
export async function trialResult(
  engine: Engine,
  target: Target,
  reporter: Reporter,
  { trustFailure = false } = {},
): Promise<TrialResult> {
  const machines = machinesOf(target).filter(canRunHere);
  if (!isTrialWanted() || machines.length === 0) return { outcome: "skipped" };
  const key = resultKey(engine, target, machines.map(targetOf));
  const cached = readRecord<TrialResult>(key);
  if (cached?.value.outcome === "passed") return cached.value;
  // The machine may have been mended since, or have gained WebKitGTK.
  if (cached?.isRecent && (trustFailure || cached.value.outcome !== "failed")) return cached.value;

  reporter.progress("Trying the engine");
  const { runTrial } = await import("./trial.ts");
  const result = await runTrial(engine, target, machines);
  if (result.outcome !== "untried") writeRecord(key, result);
  return result;
}
