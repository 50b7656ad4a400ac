/** The start of a window that a page has opened: whether it may show other sites, and when it appears. */
import { otherHostOf, WEB_SCHEMES } from "../../guards/addresses.ts";
import type { WebViewEvents, WindowFeatures } from "../../shell/mod.ts";
import type { Bounds } from "../bounds/mod.ts";
import type { WindowContext } from "../context.ts";
import type { Site } from "./current_site.ts";

/** A load that becomes a download fails first, and the download follows within this time. */
const DOWNLOAD_START_MS = 2000;

export interface Popup {
  /** Whether the window may show other sites: it was opened with popup features, or for a form's POST. */
  isPopup(): boolean;
  becomePopup(): void;
  /** Whether it was opened for an address that has not loaded. */
  hasNothingToShow(): boolean;
  events: Pick<WebViewEvents, "featuresKnown" | "loadFailed">;
}

export function setUpPopup(context: WindowContext, id: number, site: Site, bounds: Bounds): Popup {
  const { app, request: { byPage, url: firstAddress = "" }, shell, page, self, close } = context;
  let isPopup = false;
  /** A file of the app's or a blob may turn out to be a download, for which no window should flash. */
  let showsOnCommit = false;

  function setPopup(on: boolean): void {
    isPopup = on;
    page.setState({ window: { id, isOpenedByPage: byPage !== undefined, isPopup } });
  }

  function featuresKnown(told: WindowFeatures): void {
    const features = byPage!.features ?? told;
    const url = URL.parse(firstAddress);
    const isOtherSite = url !== null && WEB_SCHEMES.test(url.protocol) &&
      otherHostOf(url.href, app.manifest) !== undefined;
    if (features.isPopup) setPopup(true);
    if (isOtherSite && !isPopup) {
      close();
      app.externalLinks.open(url, byPage!.from.dialogs);
      return;
    }
    if (features.isPopup) shell.menus.hideBar?.();
    bounds.placeAsAsked(features);
    showsOnCommit = url !== null && url.protocol !== "about:" && !isOtherSite;
    if (!showsOnCommit) app.presence.show(self());
  }

  /** A blank window that was asked for as such is its opener's to fill. */
  const hasNothingToShow = (): boolean => site.isBlank() && !firstAddress.startsWith("about:");

  function showOnce(): void {
    if (showsOnCommit) app.presence.show(self());
    showsOnCommit = false;
  }

  function loadFailed(reason: string | undefined): void {
    if (!byPage || !self().isOpen()) return;
    if (reason === undefined) {
      // No window may stay hidden for ever.
      app.shell.application.after(DOWNLOAD_START_MS, showOnce);
      return;
    }
    if (hasNothingToShow()) close();
    const { dialogs } = self().isOpen() ? self() : app.windows;
    if (dialogs.admits()) dialogs.tell("The page could not be opened.", reason);
  }

  setPopup(byPage?.isPost ?? false);
  site.onCommit(showOnce);
  return {
    isPopup: () => isPopup,
    becomePopup: () => setPopup(true),
    hasNothingToShow,
    events: { featuresKnown, loadFailed },
  };
}
