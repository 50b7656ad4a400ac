/** Starts an engine once, with no window, and judges what it does. `runtime/process/trial.ts` is the other side. */
import { stripVTControlCharacters } from "node:util";
import { TRIAL_ARGUMENT } from "../../common/manifest/trial.ts";
import { systemErrorCode } from "../../common/system/errors.ts";
import type { Engine } from "../app/engine.ts";
import { inPrivateFolder, signalChild } from "../host/programs.ts";
import { type Machine, type Target, thisHost, thisMachine } from "../host/targets.ts";
import { BuildError, reasonOf } from "../reporting/errors.ts";
import { PLAIN_ERRORS } from "./deno_command.ts";
import { TRIAL_APP_ID, writeTrialApp } from "./trial_app.ts";

/** A trial takes under a second, but macOS first scans a new program, and Rosetta translates it. */
const LIMIT_MS = 60_000;
const MAX_PRINTED = 64 * 1024;
const MAX_REASON = 300;
/** The shell and the dynamic loader exit with these for a program that this system has no means to start. */
const CANNOT_START_CODES = [126, 127];

export type TrialResult =
  | { outcome: "passed" }
  /** This machine lacks WebKitGTK, and the engine did all the rest. */
  | { outcome: "passed-without-webview" }
  /** This machine cannot run the target, or the user wants no trial. */
  | { outcome: "skipped" }
  /** This machine should have been able to start it, and could not. */
  | { outcome: "untried"; reason: string }
  | { outcome: "failed"; reason: string };

interface Ending {
  status: Deno.CommandStatus;
  stdout: string;
  stderr: string;
}

/** Reads to the end, so that the program is never held up, and keeps only the start. */
async function startOf(stream: ReadableStream<Uint8Array<ArrayBuffer>>, signal: AbortSignal): Promise<string> {
  const decoder = new TextDecoder();
  let text = "";
  const sink = new WritableStream<Uint8Array>({
    write(bytes): void {
      if (text.length < MAX_PRINTED) text += decoder.decode(bytes, { stream: true });
    },
  });
  try {
    await stream.pipeTo(sink, { signal });
  } catch (error) {
    if (!signal.aborted) throw error;
  }
  return stripVTControlCharacters(text);
}

/** Gives nothing if the time runs out. A program that the child started may hold its pipes, so they end then too. */
async function endingOf(child: Deno.ChildProcess, limitMs: number): Promise<Ending | undefined> {
  const deadline = new AbortController();
  const timer = setTimeout(() => {
    signalChild(child, "SIGKILL");
    deadline.abort();
  }, limitMs);
  try {
    const printed = [startOf(child.stdout, deadline.signal), startOf(child.stderr, deadline.signal)];
    const [status, stdout, stderr] = await Promise.all([child.status, ...printed] as const);
    return deadline.signal.aborted ? undefined : { status, stdout, stderr };
  } finally {
    clearTimeout(timer);
  }
}

/** The line that says most about why a program ended. */
function errorLineIn({ stdout, stderr }: Ending): string {
  const lines = `${stderr}\n${stdout}`.split("\n").map((line) => line.trim()).filter(Boolean);
  const line = lines.find((each) => /^(error|dyld)/i.test(each)) ?? lines[0];
  return line ? ` (${line.slice(0, MAX_REASON)})` : "";
}

/** Looks through every line, since libraries may print lines of their own. */
function reportIn(stdout: string): { missingLibrary?: string } | undefined {
  for (const line of stdout.split("\n")) {
    try {
      const report = JSON.parse(line);
      if (report.id === TRIAL_APP_ID) return report;
    } catch {
      // Not the report.
    }
  }
}

function resultOf(ending: Ending): TrialResult {
  const { success, code, signal } = ending.status;
  if (!success) {
    const reason = `it ended with ${signal ?? `status ${code}`}${errorLineIn(ending)}`;
    return { outcome: CANNOT_START_CODES.includes(code) ? "untried" : "failed", reason };
  }
  const report = reportIn(ending.stdout);
  if (!report) return { outcome: "failed", reason: `it did not run the app's code${errorLineIn(ending)}` };
  return { outcome: report.missingLibrary ? "passed-without-webview" : "passed" };
}

/** True where the folder lets nothing run, the system lacks the program's loader, or the tool may start no programs. */
function isRefusalByHost(error: unknown): boolean {
  const { NotCapable, NotFound, PermissionDenied } = Deno.errors;
  return [NotCapable, NotFound, PermissionDenied].some((kind) => error instanceof kind);
}

async function tryAs(machine: Machine, program: string, folder: string, limitMs: number): Promise<TrialResult> {
  const emulator = machine.arch === thisMachine()?.arch ? [] : thisHost().x64Emulator?.command ?? [];
  const [command, ...args] = [...emulator, program, TRIAL_ARGUMENT];
  // Whatever the engine stores goes away with the folder.
  const env = { ...PLAIN_ERRORS, DENO_DIR: folder, TMPDIR: folder };
  let child: Deno.ChildProcess;
  try {
    child = new Deno.Command(command, { args, cwd: folder, env, stdin: "null", stdout: "piped", stderr: "piped" })
      .spawn();
  } catch (error) {
    return { outcome: isRefusalByHost(error) ? "untried" : "failed", reason: reasonOf(error) };
  }
  const ending = await endingOf(child, limitMs);
  return ending ? resultOf(ending) : { outcome: "failed", reason: `it gave no answer in ${limitMs / 1000} seconds` };
}

/** Tries the engine as each of `machines`, which this one must be able to run. The first that falls short decides. */
export async function runTrial(
  engine: Engine,
  target: Target,
  machines: Machine[],
  limitMs: number = LIMIT_MS,
): Promise<TrialResult> {
  try {
    return await inPrivateFolder(async (folder) => {
      const program = await writeTrialApp(folder, engine, target);
      for (const machine of machines) {
        const result = await tryAs(machine, program, folder, limitMs);
        if (result.outcome !== "passed") return result;
      }
      return { outcome: "passed" };
    });
  } catch (error) {
    // An engine that cannot be signed is at fault. A temporary folder that is full or missing says nothing about it.
    if (error instanceof BuildError) return { outcome: "failed", reason: reasonOf(error) };
    if (systemErrorCode(error)) return { outcome: "untried", reason: reasonOf(error) };
    throw error;
  }
}
