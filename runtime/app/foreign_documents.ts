/** Tightens the guards of opened files and routes before a window shows a document that is not the app's own. */
import { ORIGIN, originOf } from "../../common/manifest/mod.ts";
import { LOOPBACK } from "../../common/manifest/ports.ts";
import { isOwnDocument, isRemote } from "../guards/addresses.ts";
import { logError } from "../process/log.ts";
import type { ShownDocuments } from "../loopback/origin_guard.ts";
import type { AppContext } from "./context.ts";

export interface ForeignDocuments {
  /** Hears of each document that any frame is about to load. `window/navigation/current_site.ts` guards another site's popup. */
  noteNavigation(url: string, where: { isInAppPage: boolean }): void;
  /** Calls `proceed` once the guards are ready for every navigation so far, which is nearly always at once. */
  whenGuarded(proceed: () => void): void;
}

export function setUpForeignDocuments({ manifest, shell, worker }: AppContext): ForeignDocuments {
  const waiting: (() => void)[] = [];
  let changesUnderWay = 0;
  let shown: ShownDocuments = { foreign: false, otherPort: false };
  let hasShownRemoteFrame = false;

  function changeEnded(): void {
    changesUnderWay--;
    if (changesUnderWay > 0) return;
    for (const proceed of waiting.splice(0)) proceed();
  }

  function tellHttpServer(isOtherPort: boolean): void {
    if (shown.foreign && (shown.otherPort || !isOtherPort)) return;
    shown = { foreign: true, otherPort: isOtherPort };
    worker.tellEveryWorker("shown", "noteShownDocuments", shown);
    changesUnderWay++;
    worker.call("noteShownDocuments", shown, changeEnded);
  }

  /**
   * Has the webview keep opened files from other sites' frames, since a request on the app's scheme does not name its
   * frame.
   */
  function blockRemoteFrames(): void {
    if (hasShownRemoteFrame) return;
    hasShownRemoteFrame = true;
    changesUnderWay++;
    shell.web.restrictOpenedFiles!([ORIGIN, originOf(manifest)], (problem) => {
      // Ending the app would lose the user's work, and the site still has to learn a file's random URL.
      if (problem !== undefined) {
        logError(`Other sites' frames can load an opened file if they know its URL: ${problem}`);
      }
      changeEnded();
    });
  }

  return {
    noteNavigation(url, { isInAppPage }): void {
      if (manifest.serve || isOwnDocument(url, manifest)) return;
      if (manifest.http) tellHttpServer(isRemote(url, manifest) && URL.parse(url)?.hostname === LOOPBACK);
      else if (isRemote(url, manifest) && isInAppPage) blockRemoteFrames();
    },
    whenGuarded(proceed): void {
      if (changesUnderWay > 0) waiting.push(proceed);
      else proceed();
    },
  };
}
