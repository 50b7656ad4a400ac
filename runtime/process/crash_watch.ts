/**
 * No JavaScript runs after a crash in native code, on whichever thread. So a shell waits beside the app, and writes the
 * line to the log if the app ends without having dismissed it.
 */
import { thisProcess } from "../../common/system/mod.ts";
import { logError, logPath } from "./log.ts";
import { runAfterExit } from "./relaunch.ts";

const APPEND_LINE = 'mkdir -p "${1%/*}" && printf "%s %s\\n" "$(date -u +%Y-%m-%dT%H:%M:%SZ)" "$2" >>"$1"';

let cancelLine: (() => void) | undefined;

export function startCrashWatch(): void {
  const path = logPath();
  if (path === undefined) return;
  const line = `The app (process ${thisProcess.pid()}) ended without quitting. It crashed, or it was killed.`;
  try {
    cancelLine = runAfterExit(["/bin/sh", "-c", APPEND_LINE, "sh", path, line]);
  } catch (error) {
    logError("A crash will not be logged.", error);
  }
  thisProcess.onExit(stopCrashWatch);
}

/** Call when the app is about to end on purpose. */
export function stopCrashWatch(): void {
  cancelLine?.();
  cancelLine = undefined;
}
