/** Saves what a page offers for download where the user says. A file that is there is replaced only by a whole one. */
import { nameOf, parentOf } from "../../common/paths.ts";
import { decodePath } from "../../common/site/url_paths.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { fs } from "../../common/system/mod.ts";
import { homeFolder } from "../../common/system/operating_systems.ts";
import { nameForType, safeFileName } from "../dialogs/file_names.ts";
import type { DialogQueue } from "../dialogs/queue.ts";
import { explained } from "../files/errors.ts";
import { discardTemporary, freeTemporaryPath } from "../files/temporary_names.ts";
import type { DownloadTarget, WebViewEvents } from "../shell/mod.ts";
import type { BackendRequests } from "../backend/window/requests.ts";
import type { WindowContext } from "./context.ts";
import type { Popup } from "./navigation/popup.ts";

export interface Downloads {
  events: Pick<WebViewEvents, "download">;
  /** Downloads from the app's own scheme, which no webview does by itself. */
  copy(url: string, suggestedName: string | null): void;
}

/** What each running download is called among the temporary files. Two may have the same destination. */
const purposesInUse = new Set<string>();

/** Picks a temporary name with the lowest free number, so that a later launch finds a leftover under the same name. */
function takePurpose(name: string): string {
  let number = 0;
  while (purposesInUse.has(`download ${number} ${name}`)) number++;
  const purpose = `download ${number} ${name}`;
  purposesInUse.add(purpose);
  return purpose;
}

export function setUpDownloads(
  { app: { downloads, manifest, worker, windows }, self, close }: WindowContext,
  popup: Popup,
  backendRequests: BackendRequests,
): Downloads {
  let lastFolder: string | undefined;

  /** A download outlives its window. */
  const dialogs = (): DialogQueue => (self().isOpen() ? self() : windows).dialogs;

  function targetFor(destination: string): DownloadTarget {
    lastFolder = parentOf(destination);
    const purpose = takePurpose(nameOf(destination));
    const path = freeTemporaryPath(destination, manifest.id, purpose);
    const name = nameOf(destination);
    const download = { name, discard: () => discardTemporary(path) };

    function finish(problem: string | undefined): void {
      try {
        if (problem === undefined) return explained(name, () => fs.rename(path, destination));
      } catch (error) {
        problem = (error as Error).message;
      }
      dialogs().tell(`"${name}" could not be saved.`, problem.replaceAll(nameOf(path), name));
      discardTemporary(path);
    }

    downloads.add(download);
    return {
      path,
      ended(problem): void {
        try {
          finish(problem);
        } finally {
          purposesInUse.delete(purpose);
          downloads.remove(download);
        }
      },
    };
  }

  const begun: WebViewEvents["download"] = (suggestedName, decide, mediaType) => {
    if (popup.hasNothingToShow()) close();
    if (!dialogs().admits()) return decide(undefined);
    const folder = lastFolder ?? [`${homeFolder()}/Downloads`, homeFolder()].find(tryStat);
    const panel = { suggestedName: safeFileName(suggestedName || nameForType(mediaType)), extensions: [], folder };
    dialogs().save(panel, (path) => decide(path === undefined ? undefined : targetFor(path)));
  };

  return {
    events: { download: begun },
    copy(url, suggestedName): void {
      const route = backendRequests.routeToDownload(url);
      begun(suggestedName || decodePath(nameOf(new URL(url).pathname)), (target) => {
        if (!target) return;
        if (route instanceof Error) return target.ended(route.message);
        worker.call(
          "saveUrl",
          { url: route ?? url, isRoute: route !== undefined, path: target.path },
          (result) => target.ended(result instanceof Error ? result.message : undefined),
        );
      });
    },
  };
}
