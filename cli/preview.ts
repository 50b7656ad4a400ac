/** What `run`, `dev` and `serve` share: a throwaway app that lives as long as the command. */
import { basename, resolve } from "node:path";
import { tryStat } from "../common/system/file_io.ts";
import { signalChild } from "../compiler/host/programs.ts";
import { takeStopSignals, temporaryFolder } from "../compiler/host/temporary_folders.ts";
import { BuildError, InputError } from "../compiler/reporting/errors.ts";
import type { Preview } from "../tools/preview/mod.ts";
import { CommandFailed } from "./exit_codes.ts";
import { FileChanges } from "./file_changes.ts";
import { clearProgress, print, printable, printError } from "./terminal.ts";

type Runnable = Pick<Preview, "executable" | "backend"> & Disposable;

interface PreviewOptions<App> {
  /** The app is built and started anew when one of these changes. */
  configs?: string[];
  start?(app: App, args: string[]): Deno.ChildProcess;
}

/** Waits for an app to take the running one's place. Gives nothing once `end` aborts. */
type NextPreview<App> = (running: App, end: AbortSignal) => Promise<App | undefined>;

function startWindowed({ executable }: Runnable, args: string[]): Deno.ChildProcess {
  return new Deno.Command(executable, { args, stdin: "null" }).spawn();
}

function appArguments(items: string[]): string[] {
  return items.map((item) => {
    if (tryStat(item)) return resolve(item);
    if (/^[a-z][a-z0-9+.-]+:/i.test(item)) return item;
    throw new InputError(`"${item}" does not exist. Pass files or folders for the app to open.`);
  });
}

/** A config or a back end with a mistake in it leaves the running app as it is. */
function rebuildOnChange<App extends Runnable>(configs: string[], build: () => Promise<App>): NextPreview<App> {
  const changes = new FileChanges();
  changes.remember(configs);
  return async ({ backend }, end) => {
    while (true) {
      const path = await changes.next([...configs, ...backend?.watched ?? []], end);
      if (path === undefined) return undefined;
      print(`[restart] ${printable(basename(path))} changed`);
      try {
        const isUpdated = !configs.includes(path) && await backend!.update();
        if (!isUpdated) return await build();
        clearProgress();
      } catch (error) {
        if (!(error instanceof BuildError)) throw error;
        printError(error.message);
      }
    }
  };
}

/** Runs an app until it quits, until we are told to stop, or until its successor is built, which it returns. */
async function runApp<App extends Runnable>(
  start: () => Deno.ChildProcess,
  stop: AbortSignal,
  next: (end: AbortSignal) => Promise<App | undefined>,
): Promise<App | undefined> {
  clearProgress();
  const app = start();
  const exited = new AbortController();
  const status = app.status.finally(() => exited.abort());
  let successor: App | undefined;
  let hasQuit: boolean;
  try {
    successor = await next(AbortSignal.any([stop, exited.signal]));
  } finally {
    hasQuit = exited.signal.aborted;
    signalChild(app, "SIGTERM");
    await status;
  }
  if (!hasQuit) return successor;
  successor?.[Symbol.dispose]();
  const { success, signal } = await status;
  // Ctrl+C reaches the app too, and may end it before we hear of it.
  if (!success && !stop.aborted && signal !== "SIGINT") throw new CommandFailed();
}

/** `items` are files, folders or links for the app to open. `build` makes the app in the folder that it is given. */
export async function showPreview<App extends Runnable>(
  items: string[],
  build: (folder: string) => Promise<App>,
  { configs = [], start = startWindowed }: PreviewOptions<App> = {},
): Promise<void> {
  const args = appArguments(items);
  const stopping = new AbortController();
  takeStopSignals(() => stopping.abort());
  const stopped = new Promise<undefined>((resolve) =>
    stopping.signal.addEventListener("abort", () => resolve(undefined))
  );
  const folder = temporaryFolder("htmltoapp-run-");
  const buildAnew = (): Promise<App> => build(Deno.makeTempDirSync({ dir: folder.path }));
  try {
    const next = rebuildOnChange(configs, buildAnew);
    let preview: App | undefined = await Promise.race([buildAnew(), stopped]);
    while (preview) {
      using running: App = preview;
      if (stopping.signal.aborted) break;
      preview = await runApp(() => start(running, args), stopping.signal, (end) => next(running, end));
    }
  } catch (error) {
    // Ctrl+C also ends the programs that a build has started, which is no failure of theirs.
    if (!stopping.signal.aborted) throw error;
  } finally {
    clearProgress();
    folder.remove();
  }
}
