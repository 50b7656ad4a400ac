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

  /** This keeps out other programs, which can write any header. */
  #isFromApp(request: OriginRequest, cookie: string): boolean {
    return cookiesOf(request.headers).includes(cookie) && (!this.shown.otherPort || request.isFromWebView());
  }

  #isFromOpenedPage(headers: Headers): boolean {
    return headers.get("Referer")?.startsWith(this.origin + RESERVED_PATH) ?? false;
  }

  /** This keeps out other documents in the app's windows, whose requests carry the cookie too. */
  #isFromOwnPage(headers: Headers): boolean {
    const site = headers.get("Sec-Fetch-Site");
    if (site !== null) return OWN_SITES.includes(site);
    // WKWebView sends no such header before macOS 13.3, and no WebKit does with a synchronous request.
    const origin = headers.get("Origin");
    if (origin !== null && origin !== "null") return origin === this.origin;
    // A window's first load names no page, and neither do the loads of a page with `Referrer-Policy: no-referrer`.
    if (!this.shown.foreign) return true;
    const isOwnReferer = headers.get("Referer")?.startsWith(`${this.origin}/`) ?? false;
    return origin === null && isOwnReferer && !this.#isFromOpenedPage(headers);
  }
}
