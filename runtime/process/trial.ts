/**
 * The engine's side of the trial that a build gives it (`compiler/engine/trial.ts`). It does what a launch needs of an
 * engine, with no window and no write to disk, and prints one line of JSON. Any error ends the process.
 */
import { RESOURCES } from "../../common/manifest/mod.ts";
import { TRIAL_ARGUMENT } from "../../common/manifest/trial.ts";
import { readTextFile } from "../../common/system/file_io.ts";
import { ffi, thisProcess, threads } from "../../common/system/mod.ts";

const TRIAL_WORKER_NAME = "htmltoapp-trial";
/** The build waits longer, so that this is the one to say what hung. */
const WORKER_LIMIT_MS = 30_000;

/** Loads the system's libraries and calls into them. Gives the reason if this machine does not have them. */
export type TryLibraries = () => string | undefined;

interface TrialApp {
  resources: string;
  workerUrl: string;
}

type Answer = { id: string } | { error: string };

export function isTrial(): boolean {
  const name = threads.currentName();
  return name === undefined ? thisProcess.args()[0] === TRIAL_ARGUMENT : name === TRIAL_WORKER_NAME;
}

/** Every event of an app arrives as a call from native code. */
function tryCallback(): void {
  const definition = { parameters: ["i32"], result: "i32" } as const;
  const result = ffi.functionAt(ffi.callback(definition, (value: number) => value + 1), definition)(1);
  if (result !== 2) throw new Error(`A call from native code gave ${result} in place of 2`);
}

/** Waits as an app does: with the main thread's event loop standing still. */
function askWorker(url: string, resources: string): Answer {
  const worker = threads.start<never, Answer>(url, { name: TRIAL_WORKER_NAME, setup: resources, isMonitored: false });
  return worker.receive(WORKER_LIMIT_MS) ?? { error: `no answer in ${WORKER_LIMIT_MS / 1000} seconds` };
}

function answerFor(resources: string, tryLibraries: TryLibraries): Answer {
  try {
    tryLibraries();
    return { id: JSON.parse(readTextFile(`${resources}/${RESOURCES.manifest}`)).id };
  } catch (error) {
    return { error: String(error) };
  }
}

function reportOn(app: TrialApp, tryLibraries: TryLibraries): { id: string; missingLibrary?: string } {
  tryCallback();
  const missingLibrary = tryLibraries();
  const answer = askWorker(app.workerUrl, app.resources);
  if ("error" in answer) throw new Error(`The Worker failed: ${answer.error}`);
  return { id: answer.id, missingLibrary };
}

/** Called on the main thread, where it ends the process, and again in the trial's Worker. */
export function runTrial(app: TrialApp, tryLibraries: TryLibraries): void {
  if (threads.currentName() !== undefined) {
    return threads.onStart((resources: string, main) => main.send(answerFor(resources, tryLibraries)));
  }
  try {
    console.log(JSON.stringify(reportOn(app, tryLibraries)));
  } catch (error) {
    console.error(`error: ${error}`);
    // Deno's shutdown after an uncaught error can crash once WebKitGTK is loaded, and the reason is then lost.
    thisProcess.exit(1);
  }
  thisProcess.exit(0);
}
