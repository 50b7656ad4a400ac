/** Starts an app as its user would. */
import type { BuildResult } from "../../compiler/build.ts";
import { signalChild } from "../../compiler/host/programs.ts";
import { type System, thisHost } from "../../compiler/host/targets.ts";
import { exiting } from "../../compiler/host/temporary_folders.ts";
import type { Desktop, Launch } from "./desktop.ts";
import { LINUX_DESKTOP } from "./linux/mod.ts";
import { MACOS_DESKTOP } from "./macos/mod.ts";

/** How a launch ended. On macOS a crash counts as `quit`, since `open` does not pass on the app's status. */
export type Ending = { kind: "quit" } | { kind: "hung" } | { kind: "failed"; reason: string };

const DESKTOPS: Record<System, Desktop> = { macos: MACOS_DESKTOP, linux: LINUX_DESKTOP };

export function thisDesktop(): Desktop {
  return DESKTOPS[thisHost().os];
}

function spawn([command, ...args]: string[]): Deno.ChildProcess {
  return new Deno.Command(command, { args, stdin: "null", stdout: "null", stderr: "piped" }).spawn();
}

/** Waits for the app to quit, and ends it once `silence` settles. */
export async function launchAndWait(launch: Launch, silence: () => Promise<void>): Promise<Ending> {
  const desktop = thisDesktop();
  Deno.writeTextFileSync(launch.errorFile, "");
  const child = spawn(desktop.launchCommand(launch));
  const ended = child.output();
  function stopApp(): void {
    signalChild(child, "SIGKILL");
    desktop.killApp?.(launch.app);
  }
  exiting.addEventListener("abort", stopApp);
  const output = await Promise.race([ended, silence()]);
  exiting.removeEventListener("abort", stopApp);
  if (!output) {
    stopApp();
    await ended;
    return { kind: "hung" };
  }
  if (output.success) return { kind: "quit" };
  return { kind: "failed", reason: desktop.failureOf(output, Deno.readTextFileSync(launch.errorFile)) };
}

/** Returns what went wrong, if anything. */
export async function openInRunningApp(app: BuildResult, item: string): Promise<string | undefined> {
  const output = await spawn(thisDesktop().openCommand(app, item)).output();
  return output.success ? undefined : thisDesktop().failureOf(output, new TextDecoder().decode(output.stderr));
}
