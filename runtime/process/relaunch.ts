import type { DetachedProgram } from "../../common/system/interface/process.ts";
import { childProcess } from "../../common/system/mod.ts";

/** The shell waits for the end of its input, which comes when this process ends, however that happens. */
const WAIT_THEN_RUN = 'read -r _; exec "$@" </dev/null';

/** Kept here so that they are never collected, which would close their pipes early. */
const waitingShells: DetachedProgram[] = [];

/**
 * Runs a command once this process has ended. Any sooner, a new copy of the app would hand over to this one. Returns a
 * function that calls it off.
 */
export function runAfterExit(command: string[]): () => void {
  const args = ["-c", WAIT_THEN_RUN, "sh", ...command];
  const child = childProcess.spawnDetached("/bin/sh", args);
  waitingShells.push(child);
  return () => {
    try {
      child.kill();
    } catch {
      // Something else has ended it.
    }
  };
}
