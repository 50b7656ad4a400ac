/** The start of an app's process. It gives both engines the same footing: see docs/engines.md. */
import { cleanEnvironment } from "./environment.ts";
import { raiseOpenFileLimit } from "./open_file_limit.ts";

export { saveCodeCache } from "./code_cache.ts";
export { isTrial, runTrial } from "./trial.ts";

/** Called on every thread, before anything else. Its work is the process's, so a Worker has none. */
export function prepareProcess(): void {
  if ("WorkerGlobalScope" in globalThis) return;
  cleanEnvironment();
  raiseOpenFileLimit();
}
