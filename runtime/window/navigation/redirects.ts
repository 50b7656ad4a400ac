/** Judges a navigation by where the site's `_redirects` sends it, so that the page stays when the link leaves the app. */
import { isAppAddress } from "../../guards/addresses.ts";
import type { Navigation } from "../../shell/mod.ts";
import type { WindowContext } from "../context.ts";
import type { Gestures } from "./gestures.ts";
import type { Navigator } from "./mod.ts";
import type { Site } from "./current_site.ts";

/** Wraps the events of `navigator`, so that they see where a redirect leads. */
export function setUpRedirects(
  { app: { manifest, router } }: WindowContext,
  site: Site,
  gestures: Gestures,
  { events }: Navigator,
): Navigator["events"] {
  function isOfMainFrame({ url, frame }: Navigation): boolean {
    if (frame !== "unknown") return frame === "main";
    return site.isBlank() || gestures.findLink(url)?.leavesPage === true;
  }

  return {
    ...events,
    navigation(given) {
      const target = isOfMainFrame(given) ? router.redirectOf(given.url) : undefined;
      const leavesApp = target !== undefined && !isAppAddress(target, manifest);
      if (leavesApp && events.navigation({ ...given, url: target, frame: "main" }) === "cancel") return "cancel";
      return events.navigation(given);
    },
    /** On the app's scheme a file comes under the address that was asked for, and a download wants its own name. */
    response(given) {
      const target = router.redirectOf(given.url);
      return events.response(target && isAppAddress(target, manifest) ? { ...given, url: target } : given);
    },
  };
}
