/** Coming back from a crash of the page's process, which the windows that a page opens share with it. */
import { rateLimit } from "../guards/rate_limit.ts";
import { logError } from "../process/log.ts";
import type { WebViewEvents } from "../shell/mod.ts";
import type { WindowContext } from "./context.ts";
import { reportCrash } from "./crash_notice.ts";
import type { Printing } from "./printing.ts";
import type { Site } from "./navigation/current_site.ts";

/** More crashes than this mean that reloading does not help. */
const CRASH_RATE = { count: 3, seconds: 60 } as const;

export function setUpCrashRecovery(
  context: WindowContext,
  site: Site,
  printing: Printing,
  loadFirstPage: () => void,
): Pick<WebViewEvents, "crashed"> {
  const { app, request, shell, page, self, close } = context;
  const mayReload = rateLimit(CRASH_RATE);
  /** A page that has never been visible, as in a menu bar app, holds no work of the user's. */
  let hasBeenSeen = false;

  function markSeen(): void {
    hasBeenSeen = true;
  }

  function giveUp(): void {
    if (app.windows.all.length === 1) app.fail(new Error("The page keeps crashing."));
    logError(`The page in "${self().title()}" keeps crashing. Closing its window.`);
    reportCrash(app, self(), "abandoned");
    close();
  }

  /** Before a first page has arrived, WebKit has nothing to reload and stays blank (`launchProcessForReload`). */
  function reload(): void {
    if (site.address() !== undefined) shell.webView.reload();
    else if (app.mayLoadPages()) loadFirstPage();
  }

  function discard(): void {
    reportCrash(app, self(), "closed");
    close();
  }

  page.onDocumentStarted(() => {
    hasBeenSeen = false;
    shell.window.whenVisible(markSeen);
  });
  return {
    crashed(): void {
      if (!self().isOpen()) return;
      page.forgetDocument();
      printing.pageCrashed();
      // What a script wrote or made went with its process, and a form must not be posted twice.
      if (request.byPage && !site.isAppAddress()) return discard();
      if (!mayReload()) return giveUp();
      logError("The page's process ended. Reloading the page.");
      reload();
      if (hasBeenSeen) reportCrash(app, self(), "reloaded");
    },
  };
}
