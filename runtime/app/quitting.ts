/** Quitting without losing work: each window may object in turn, and then all have a last chance to save. */
import { Nothing } from "../guards/arguments.ts";
import { appFolderOf, readManifestIn } from "../process/app_folder.ts";
import { stopCrashWatch } from "../process/crash_watch.ts";
import { logError } from "../process/log.ts";
import type { Backend } from "../backend/app/mod.ts";
import type { AppContext } from "./context.ts";
import type { RunningDownloads } from "./files/downloads.ts";
import type { AppWindow } from "./windows.ts";

/** How long writes that are under way may take to finish. */
const WRITES_MS = 60_000;

export interface Quitting {
  isUnderWay(): boolean;
  /** Whether it is too late to object. The app may still wait for writes and for its back end. */
  isCertain(): boolean;
  /** Whether the app would end if a window closed now. */
  endsWithWindow(): boolean;
  /** `closing` is the window whose close button ends the app. */
  quit(closing?: AppWindow): void;
  /** Quits, and if nobody objects, starts the version that is now installed. */
  quitAndRelaunch(): void;
  /** Passes paths and links to a new copy of the app, when they arrive too late for this one. */
  openInNextCopy(addresses: string[]): void;
  /** Quits without letting pages or the user object. */
  forceQuit(): void;
}

export function setUpQuitting(
  context: AppContext,
  backend: Backend | undefined,
  downloads: RunningDownloads,
): Quitting {
  const { manifest, resources, shell: { application }, windows, pages, store, worker } = context;
  const outlivesWindows = application.outlivesWindows ?? (windows.isPerDocument && application.hasDock);
  let stage: "running" | "asking" | "ending" = "running";
  /** The paths and links for the copy that starts after this one. Undefined if none is to start. */
  let forNextCopy: string[] | undefined;

  function startNextCopy(): void {
    const addresses = forNextCopy;
    forNextCopy = undefined;
    // Under `dev` the app is removed as soon as it has ended.
    if (!addresses || manifest.dev) return;
    const folder = appFolderOf(resources, manifest.target);
    // An update may have renamed the executable.
    const { executable } = readManifestIn(resources) ?? manifest;
    application.relaunchAfterExit?.({ folder, executable: `${folder}/${executable}` }, addresses);
  }

  function exit(): void {
    for (const lastStep of [() => store.flush(), () => downloads.discardAll(), startNextCopy, stopCrashWatch]) {
      try {
        lastStep();
      } catch (error) {
        logError(error);
      }
    }
    application.exit();
  }

  function finishWrites(): void {
    if (!worker.isRunning) return exit();
    worker.call("catchUp", null, exit);
    application.after(WRITES_MS, exit);
  }

  function stopBackend(): void {
    if (backend) backend.stop(finishWrites);
    else finishWrites();
  }

  function finishWork(): void {
    downloads.wait(stopBackend);
  }

  function forceQuit(): void {
    if (stage === "ending") return;
    stage = "ending";
    let unloading = windows.all.length;
    if (unloading === 0) return finishWork();
    for (const window of windows.all) {
      window.unload(() => {
        unloading--;
        if (unloading === 0) finishWork();
      });
    }
  }

  function askNext(asked: AppWindow[], closing?: AppWindow): void {
    const window = windows.all.find((each) => !asked.includes(each) || each.hasNewWork());
    function answered(agreed: boolean): void {
      if (stage !== "asking") return;
      if (agreed) return askNext(window ? [...asked, window] : asked, closing);
      stage = "running";
      forNextCopy = undefined;
      application.cancelQuit();
    }
    if (window) window.askToQuit({ closes: window === closing }, answered);
    else if (downloads.areInTheWay) downloads.askToQuit(answered);
    else forceQuit();
  }

  function quit(closing?: AppWindow): void {
    if (stage !== "running") return;
    stage = "asking";
    askNext([], closing);
  }

  function quitAndRelaunch(): void {
    // A user who is already quitting wants the app gone.
    if (stage !== "running") return;
    forNextCopy = [];
    quit();
  }

  windows.onChange(() => {
    if (windows.all.length === 0 && !outlivesWindows) forceQuit();
  });
  pages.handleLater("app.quit", Nothing, (_, reply) => {
    reply();
    quit();
  });
  return {
    isUnderWay: () => stage !== "running",
    isCertain: () => stage === "ending",
    endsWithWindow: () => !outlivesWindows && windows.all.length === 1,
    quit,
    quitAndRelaunch,
    openInNextCopy(addresses): void {
      forNextCopy = [...forNextCopy ?? [], ...addresses];
    },
    forceQuit(): void {
      forNextCopy = undefined;
      forceQuit();
    },
  };
}
