/** What happens when this window's page asks for another window: by `window.open`, a link or a form. */
import * as v from "valibot";
import { originOf } from "../../../common/manifest/mod.ts";
import { isAppAddress, otherHostOf, protocolRelativeTarget, WEB_SCHEMES } from "../../guards/addresses.ts";
import { Label } from "../../guards/arguments.ts";
import type { NewWindow, WebViewEvents, WindowFeatures } from "../../shell/mod.ts";
import type { WindowContext } from "../context.ts";
import { parseFeatures } from "./window_features.ts";
import type { Gestures } from "./gestures.ts";
import type { Navigator } from "./mod.ts";

const Opening = v.nullable(v.object({ name: Label, features: Label }));

export function setUpNewWindows(
  { app, page, self }: WindowContext,
  gestures: Gestures,
  navigation: Navigator,
): Pick<WebViewEvents, "openWindow"> {
  const { manifest, windows, presence, externalLinks } = app;
  /** Set while one of the app's own frames is inside `window.open`. */
  let call: v.InferOutput<typeof Opening> = null;

  page.handle("window.opening", Opening, (given) => {
    call = given;
    // The webview reuses a window of that name by itself, and leaves it behind the others.
    const reused = windows.all.find(({ request }) => request.byPage && request.name && request.name === given?.name);
    if (reused) presence.show(reused);
  });
  page.onDocumentGone(() => call = null);

  /** The host of the site that asks for a window. Undefined if one of the app's own frames asks. */
  function otherHostAsking({ url, origin }: NewWindow): string | undefined {
    const isAnnounced = gestures.takeOpening(url) || call !== null;
    if (origin === undefined) return isAnnounced ? undefined : "";
    return origin === originOf(manifest) ? undefined : URL.parse(origin)?.host ?? "";
  }

  /**
   * A window without features opens in the browser. If the frame has not announced them, only the new view learns them.
   */
  function mayBePopup(url: URL, { isPost, isClick }: NewWindow, features?: WindowFeatures): boolean {
    if (!WEB_SCHEMES.test(url.protocol) || !externalLinks.isReachable(url)) return false;
    return isPost || (!isClick && (features?.isPopup ?? true));
  }

  function openWindow(asked: NewWindow): void {
    const otherHost = otherHostAsking(asked);
    const url = protocolRelativeTarget(asked.url, manifest) ?? URL.parse(asked.url || "about:blank");
    if (!url || (otherHost !== undefined && !asked.isUserGesture)) return;
    if (url.protocol === "data:") return asked.download();
    const isInApp = isAppAddress(url.href, manifest) || /^(about|blob):$/.test(url.protocol);
    const features = call ? parseFeatures(call.features) : undefined;
    if (!isInApp && !mayBePopup(url, asked, features)) return navigation.leaveFor(url, asked);
    if (windows.isFull || !self().isOpen()) return;
    const name = call && !call.name.startsWith("_") ? call.name : "";
    // From its first moment, a window for another site bears that site's name.
    const host = url.protocol === "about:" ? otherHost : otherHostOf(url.href, manifest) ?? otherHost;
    const byPage = { opener: asked.opener, from: self(), isPost: asked.isPost, otherHost: host, features };
    windows.open({ kind: "extra", url: url.href, name, byPage });
  }

  return { openWindow };
}
