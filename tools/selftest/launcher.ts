/** Starts an app as its user would: through Launch Services on macOS, and by its executable on Linux. */
import type { BuildResult } from "../../compiler/build.ts";
import { findTool, signalChild } from "../../compiler/host/programs.ts";
import { exiting } from "../../compiler/host/temporary_folders.ts";

/** How a launch ended. On macOS a crash counts as `quit`, since `open` does not pass on the app's status. */
export type Ending = { kind: "quit" } | { kind: "hung" } | { kind: "failed"; reason: string };

export interface Launch {
  app: BuildResult;
  /** Files and links for the app to open. */
  items: readonly string[];
  /** The file that receives the app's standard error. */
  errorFile: string;
}

const isMac = (): boolean => Deno.build.os === "darwin";
const macTool = (name: string): string => findTool(name) ?? `/usr/bin/${name}`;

function spawn([command, ...args]: string[]): Deno.ChildProcess {
  return new Deno.Command(command, { args, stdin: "null", stdout: "null", stderr: "piped" }).spawn();
}

function launchCommand({ app, items, errorFile }: Launch): string[] {
  // Without -n, Launch Services may hand the request to the copy that has only just quit, and fail with error -600.
  if (isMac()) return [macTool("open"), "-n", "--wait-apps", "--stderr", errorFile, "-a", app.app, ...items];
  // A file, because WebKit's processes inherit it, and would hold a pipe open after the app has ended.
  return ["/bin/sh", "-c", 'exec "$@" 2> "$0"', errorFile, app.executable, ...items];
}

function stop(child: Deno.ChildProcess, { executable }: BuildResult): void {
  signalChild(child, "SIGKILL");
  if (!isMac()) return;
  // There the child is only `open`. The app lies in a folder of this run, so no other process has its path.
  const pattern = `^${executable.replace(/[^\w/ -]/g, "\\$&")}`;
  new Deno.Command(macTool("pkill"), { args: ["-9", "-f", pattern] }).outputSync();
}

function lastLine(text: string): string {
  return text.trim().split("\n").at(-1)!;
}

function failureOf({ signal, code, stderr }: Deno.CommandOutput, appErrors: string): string {
  const ending = `ended with ${signal ?? code}`;
  if (isMac()) return `open ${ending}: ${new TextDecoder().decode(stderr).trim()}`;
  // After a signal, the last line may be any earlier warning.
  return (signal ? "" : lastLine(appErrors)) || `it ${ending}`;
}

/** Waits for the app to quit, and ends it once `silence` settles. */
export async function launchAndWait(launch: Launch, silence: () => Promise<void>): Promise<Ending> {
  Deno.writeTextFileSync(launch.errorFile, "");
  const child = spawn(launchCommand(launch));
  const ended = child.output();
  const stopApp = (): void => stop(child, launch.app);
  exiting.addEventListener("abort", stopApp);
  const output = await Promise.race([ended, silence()]);
  exiting.removeEventListener("abort", stopApp);
  if (!output) {
    stopApp();
    await ended;
    return { kind: "hung" };
  }
  if (output.success) return { kind: "quit" };
  return { kind: "failed", reason: failureOf(output, Deno.readTextFileSync(launch.errorFile)) };
}

/** Returns what went wrong, if anything. */
export async function openInRunningApp(app: BuildResult, item: string): Promise<string | undefined> {
  const output = await spawn(isMac() ? [macTool("open"), "-a", app.app, item] : [app.executable, item]).output();
  return output.success ? undefined : failureOf(output, new TextDecoder().decode(output.stderr));
}
