/** Temporary folders and other clean-ups, which must also happen when a signal or `Deno.exit` ends the process. */
import { rmSync } from "node:fs";
import { keepIgnoring } from "./ignored_signals.ts";

/** The signals that stop a build, with their numbers, which are the same on macOS and Linux. */
const STOP_SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;
type StopSignal = keyof typeof STOP_SIGNALS;
/** A shell reports this plus the signal's number. */
const SIGNAL_EXIT_CODE = 128;
const SIGNAL_DELIVERY_MS = 1000;
const SIGNAL_CHECK_INTERVAL_MS = 100;

const cleanUps = new Set<() => void>();
const signalListeners = new Map<StopSignal, () => void>();
const exitController = new AbortController();
let stopGently: (() => void) | undefined;
let lastSignalCheck = 0;

/** Aborts before the clean-ups run. A program that is started with it stops writing into a folder that is to go. */
export const exiting: AbortSignal = exitController.signal;

function cleanUpAll(): void {
  exitController.abort();
  for (const cleanUp of [...cleanUps].toReversed()) {
    try {
      cleanUp();
    } catch {
      // The process is ending, and the other clean-ups must still run.
    }
  }
}

function onStopSignal(signal: StopSignal): void {
  if (stopGently) return stopGently();
  cleanUpAll();
  // A shell ends a loop or a script only if its command dies of the signal.
  Deno.removeSignalListener(signal, signalListeners.get(signal)!);
  Deno.kill(Deno.pid, signal);
  // Deno acts on the signal on another thread, and the work that was under way must not go on meanwhile.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, SIGNAL_DELIVERY_MS);
  Deno.exit(SIGNAL_EXIT_CODE + STOP_SIGNALS[signal]);
}

/**
 * Not before it is needed, since a listener makes a signal wait for synchronous code to end. The listeners then stay,
 * because removing one would drop a signal that is waiting.
 */
function listenForSignals(): void {
  if (signalListeners.size > 0) return;
  // `nohup` has this process and its children ignore SIGHUP.
  keepIgnoring(STOP_SIGNALS.SIGHUP, () => {
    for (const signal of Object.keys(STOP_SIGNALS) as StopSignal[]) {
      signalListeners.set(signal, () => onStopSignal(signal));
      Deno.addSignalListener(signal, signalListeners.get(signal)!);
    }
  });
  addEventListener("unload", cleanUpAll);
}

/** Returns a function that runs `cleanUp` early. It runs once, and at exit the latest one runs first. */
export function atExit(cleanUp: () => void): () => void {
  function runOnce(): void {
    if (cleanUps.delete(runOnce)) cleanUp();
  }
  listenForSignals();
  cleanUps.add(runOnce);
  return runOnce;
}

/** From now on a stop signal only calls `stop`, which must lead to the process's end. */
export function takeStopSignals(stop: () => void): void {
  listenForSignals();
  stopGently = stop;
}

/** Lets signal listeners run. It uses a timer, since Deno can deliver a dozen MessageChannel messages first. */
export function takeWaitingSignals(): Promise<void> {
  return new Promise((resume) => setTimeout(resume, 1));
}

/** Long synchronous work calls this between its steps, so that Ctrl+C takes effect at once. */
export async function checkForSignals(): Promise<void> {
  if (performance.now() - lastSignalCheck < SIGNAL_CHECK_INTERVAL_MS) return;
  await takeWaitingSignals();
  lastSignalCheck = performance.now();
}

/** A program that has just been stopped may still add a file, hence the retries. */
export function removeFolder(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** A new folder that only this user can read, by its real path. */
export function temporaryFolder(prefix: string): { path: string; remove(): void } {
  listenForSignals();
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix }));
  return { path, remove: atExit(() => removeFolder(path)) };
}
