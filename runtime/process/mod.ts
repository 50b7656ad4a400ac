/** The start of an app's process. It gives both engines the same footing: see docs/engines.md. */
import { engine, threads } from "../../common/system/mod.ts";
import { raiseOpenFileLimit } from "./open_file_limit.ts";

export { isTrial, runTrial } from "./trial.ts";

/** Called on every thread, before anything else. Its work is the process's, so a Worker has none. */
export function prepareProcess(): void {
  if (threads.currentName() !== undefined) return;
  engine.prepare();
  raiseOpenFileLimit();
}
