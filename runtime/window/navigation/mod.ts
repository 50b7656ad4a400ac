/** Decides where each navigation goes. A window shows only the app, unless it is a popup. Other links leave it. */
import * as v from "valibot";
import { ORIGIN } from "../../../common/manifest/mod.ts";
import { RESERVED_PATH } from "../../../common/site/reserved_path.ts";
import { EXTERNAL_SCHEMES } from "../../app/external_links.ts";
import {
  isAppAddress,
  isAt,
  isRemote,
  otherHostOf,
  protocolRelativeTarget,
  WEB_SCHEMES,
} from "../../guards/addresses.ts";
import type { Navigation, NavigationResponse, Policy, WebViewEvents } from "../../shell/mod.ts";
import type { BackendRequests } from "../../backend/window/requests.ts";
import type { WindowContext } from "../context.ts";
import type { Downloads } from "../downloads.ts";
import type { Gestures } from "./gestures.ts";
import type { Popup } from "./popup.ts";
import type { Saving } from "../saving.ts";
import type { Site } from "./current_site.ts";

/** The schemes of documents that a page makes itself. */
const INLINE_SCHEMES = /^(about|blob|data):$/;

export interface Navigator {
  /** Hands an address that no window of the app shows to whatever takes it. */
  leaveFor(url: URL, how: { isPost: boolean }): void;
  events: Pick<WebViewEvents, "navigation" | "whenGuarded" | "response">;
}

export function setUpNavigation(
  { app, page, dialogs, self, close }: WindowContext,
  site: Site,
  popup: Popup,
  gestures: Gestures,
  downloads: Downloads,
  backendRequests: BackendRequests,
  saving: Saving,
): Navigator {
  const { manifest, externalLinks, foreignDocuments, opened, windows } = app;
  let lastAsked: Navigation | undefined;
  /** A shell that knows no frames does not ask again about the app's scheme, so the page says when it is the main one. */
  let askedByMainFrame: Navigation | undefined;
  /** Whether the navigation that the shell is about to allow may replace the page. */
  let mayEndPage = false;
  page.handle("page.unloading", v.null(), () => void (askedByMainFrame = lastAsked));

  function leaveFor(url: URL, { isPost }: { isPost: boolean }): void {
    // Another program would get the address without the form's fields.
    if (isPost && WEB_SCHEMES.test(url.protocol)) return;
    if (EXTERNAL_SCHEMES.test(url.protocol)) externalLinks.open(url, self().isOpen() ? dialogs : windows.dialogs);
    else if (manifest.urlSchemes.includes(url.protocol.slice(0, -1))) opened.receive([url.href]);
  }

  function appPolicy({ url, isDownload, source }: Navigation, downloadName: string | null): Policy {
    // WebKit honours neither `frame-ancestors` nor `X-Frame-Options` on a custom scheme.
    if (source && isRemote(source, manifest) && url.startsWith(ORIGIN + RESERVED_PATH)) return "cancel";
    if (!isDownload && downloadName === null) return "allow";
    if (!isAt(url, ORIGIN)) return isDownload ? "download" : "allow";
    if (site.otherHost() === undefined) downloads.copy(url, downloadName);
    return "cancel";
  }

  /**
   * A document made by another site must not take the place of the app's. A popup may navigate its opener, and a blank
   * page that it sends there is the popup's to write.
   */
  function inlinePolicy(url: URL, frame: Navigation["frame"]): Policy {
    if (frame !== "main" || site.otherHost() !== undefined) return "allow";
    if (url.protocol === "about:") return windows.showOtherSites && !site.isBlank() ? "cancel" : "allow";
    return url.protocol === "blob:" && otherHostOf(url.href, manifest) === undefined ? "allow" : "cancel";
  }

  function otherSitePolicy(url: URL, { frame, isClick, isPost }: Navigation): Policy {
    const isWeb = WEB_SCHEMES.test(url.protocol);
    const mayLoad = isWeb && externalLinks.isReachable(url);
    if (isWeb && frame !== "main") return mayLoad ? "allow" : "cancel";
    if (frame === "child" && !isClick) return "cancel";
    if (mayLoad && isPost && site.isBlank()) popup.becomePopup();
    if (mayLoad && popup.isPopup()) return "allow";
    // A page opens a blank window first, and sends it off once it knows where to.
    if (site.isBlank() && frame === "main") close();
    leaveFor(url, { isPost });
    return "cancel";
  }

  function policyFor(given: Navigation): Policy {
    if (!self().isOpen()) return "cancel";
    lastAsked = given;
    const url = protocolRelativeTarget(given.url, manifest) ?? URL.parse(given.url);
    if (!url) return "allow";
    const link = given.frame === "new" ? gestures.findLink(given.url) : gestures.takeLink(given.url);
    const frame = given.frame === "unknown" && link?.leavesPage ? "main" : given.frame;
    if (isAppAddress(given.url, manifest)) return appPolicy(given, link?.download ?? null);
    const isInline = INLINE_SCHEMES.test(url.protocol);
    if (isInline && given.isDownload) return "download";
    if (frame === "new" || app.shell.web.viewerSchemes.includes(url.protocol)) return "allow";
    if (isInline) return inlinePolicy(url, frame);
    return otherSitePolicy(url, { ...given, frame });
  }

  function navigation(given: Navigation): Policy {
    const policy = policyFor(given);
    // A new window is asked again for itself.
    const mayBeMainFrame = given.frame === "main" || (given.frame === "unknown" && isAppAddress(given.url, manifest));
    mayEndPage = policy === "allow" && mayBeMainFrame;
    if (policy !== "allow" || given.frame === "new") return policy;
    backendRequests.noteNavigation(given.url);
    const target = protocolRelativeTarget(given.url, manifest)?.href ?? given.url;
    foreignDocuments.noteNavigation(target, { isInAppPage: given.frame !== "main" && site.otherHost() === undefined });
    return policy;
  }

  function whenGuarded(proceed: () => void): void {
    const waitsForSaves = mayEndPage;
    mayEndPage = false;
    if (waitsForSaves) saving.whenFinished(() => foreignDocuments.whenGuarded(proceed));
    else foreignDocuments.whenGuarded(proceed);
  }

  function response({ url, canShow, disposition }: NavigationResponse): Policy {
    if (askedByMainFrame?.url === url && protocolRelativeTarget(url, manifest)) {
      const asked = askedByMainFrame;
      askedByMainFrame = undefined;
      return navigation({ ...asked, frame: "main" });
    }
    if (canShow && !/^\s*attachment/i.test(disposition)) return "allow";
    if (!isAt(url, ORIGIN)) return "download";
    if (site.otherHost() === undefined) downloads.copy(url, null);
    return "cancel";
  }

  return { leaveFor, events: { navigation, whenGuarded, response } };
}
