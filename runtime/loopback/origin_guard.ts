/** Decides whether a request at the HTTP origin is the app's own, and so may have an opened file or the back end. */
import { RESERVED_PATH } from "../../common/site/reserved_path.ts";
import { cookiesOf } from "./cookie_header.ts";

const OWN_SITES = ["none", "same-origin"];

/** What the app's windows have shown since the launch, in any frame, beside the app's own pages. */
export interface ShownDocuments {
  /** Another site's page, or an opened file. */
  foreign: boolean;
  /** A page from another port of 127.0.0.1. Cookies ignore ports, so it and its server can learn the app's. */
  otherPort: boolean;
}

export interface OriginRequest {
  headers: Headers;
  /** Asks the system which program has connected, which takes up to a few milliseconds. */
  isFromWebView(): boolean;
}

/** Where a navigation names no page, a service worker that passes it on names its own script. */
function refererOf(headers: Headers): string | null {
  const referer = headers.get("Referer");
  const isNavigation = headers.get("Accept")?.startsWith("text/html") ?? false;
  return isNavigation && /^[^?]*\.m?js(\?|$)/.test(referer ?? "") ? null : referer;
}

export class OriginGuard {
  shown: ShownDocuments = { foreign: false, otherPort: false };

  constructor(private readonly origin: string) {}

  /** `cookie` is the `name=value` that the app's pages have for the requested path. */
  admitsToBackend(request: OriginRequest, cookie: string): boolean {
    return this.#isFromOwnPage(request.headers) && this.#isFromApp(request, cookie);
  }

  /** An opened page is sandboxed, so even the images beside it count as another site's. */
  admitsToFiles(request: OriginRequest, cookie: string): boolean {
    const isOwn = this.#isFromOwnPage(request.headers) || this.#isFromOpenedPage(request.headers);
    return isOwn && this.#isFromApp(request, cookie);
  }

  /** Refuses other programs, which can forge any header. */
  #isFromApp(request: OriginRequest, cookie: string): boolean {
    return cookiesOf(request.headers).includes(cookie) && (!this.shown.otherPort || request.isFromWebView());
  }

  #isFromOpenedPage(headers: Headers): boolean {
    return headers.get("Referer")?.startsWith(this.origin + RESERVED_PATH) ?? false;
  }

  #hasOwnReferer(headers: Headers): boolean {
    return (refererOf(headers)?.startsWith(`${this.origin}/`) ?? false) && !this.#isFromOpenedPage(headers);
  }

  /** Refuses other documents in the app's windows, whose requests carry the cookie too. */
  #isFromOwnPage(headers: Headers): boolean {
    const site = headers.get("Sec-Fetch-Site");
    if (site === null) return this.#isOwnUnmarkedRequest(headers);
    const isRelayed = headers.get("Sec-Fetch-Mode") === "navigate" && headers.get("Sec-Fetch-Dest") === "empty";
    return OWN_SITES.includes(site) && (!isRelayed || this.#isOwnRelayedNavigation(headers));
  }

  /** WKWebView sends no `Sec-Fetch-Site` before macOS 13.3, and no WebKit does with a synchronous request. */
  #isOwnUnmarkedRequest(headers: Headers): boolean {
    const origin = headers.get("Origin");
    if (origin !== null && origin !== "null") return origin === this.origin;
    // A window's first load names no page, and neither do the loads of a page with `Referrer-Policy: no-referrer`.
    if (!this.shown.foreign) return true;
    return origin === null && this.#hasOwnReferer(headers);
  }

  /** When the app's service worker passes a navigation on, WebKit marks it as the app's, whoever began it. */
  #isOwnRelayedNavigation(headers: Headers): boolean {
    if (!this.shown.foreign) return true;
    if (refererOf(headers) !== null) return this.#hasOwnReferer(headers);
    // A new window of the app's names no page either, and it must load even after the app has embedded a video.
    return !this.shown.otherPort && !headers.has("Origin");
  }
}
