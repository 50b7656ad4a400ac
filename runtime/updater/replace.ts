/**
 * Puts the new app in the old one's place with two renames, as Sparkle does where it cannot swap them in one step:
 * https://github.com/sparkle-project/Sparkle/blob/2.x/Autoupdate/SUPlainInstaller.m
 */
import { childProcess, fs } from "../../common/system/mod.ts";

/** `read` returns when the pipe closes, which it also does when this process is killed. */
const PUT_BACK_IF_MISSING = 'read -r _; [ -e "$1" ] || command -p mv "$2" "$1"';

/** The result is that of a swap: the old app lies at `next`. After a failure or a crash, it is back at `app`. */
export async function replaceInTwoSteps(app: string, next: string): Promise<void> {
  const slash = next.lastIndexOf("/");
  const waiting = fs.makeTempDir(next.slice(0, slash)) + next.slice(slash);
  fs.rename(next, waiting);
  const args = ["-c", PUT_BACK_IF_MISSING, "sh", app, next];
  const watchdog = childProcess.spawnDetached("/bin/sh", args);
  try {
    fs.rename(app, next);
    fs.rename(waiting, app);
  } finally {
    await watchdog.finish();
  }
}
