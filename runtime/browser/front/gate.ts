/** Who gets an answer: a client that has shown the launch's secret, by the app's own name, and not for another site. */
import { isBackendRoute } from "../../../common/manifest/backend.ts";
import { type AppManifest, servedOriginOf } from "../../../common/manifest/mod.ts";
import { SECRET_PARAMETER } from "../../../common/manifest/serve.ts";
import { RESERVED_PATH } from "../../../common/site/reserved_path.ts";
import { cookiesOf, removeCookie } from "../../loopback/cookie_header.ts";
import { refusal } from "../../loopback/http_server.ts";

/** Compares secrets in constant time. */
function isSame(given: string | null | undefined, secret: string): boolean {
  if (given?.length !== secret.length) return false;
  let difference = 0;
  for (let at = 0; at < secret.length; at++) difference |= given.charCodeAt(at) ^ secret.charCodeAt(at);
  return difference === 0;
}

/** Browsers send `Sec-Fetch-` headers only to loopback and over HTTPS. */
function loadsTab({ method, headers }: Request): boolean {
  const destination = headers.get("Sec-Fetch-Dest");
  const isPage = destination === null ? headers.get("Accept")?.startsWith("text/html") : destination === "document";
  return method === "GET" && isPage === true;
}

/** The rest of the query stays as it was written. */
function withoutParameter(address: string): string {
  const url = URL.parse(address);
  if (!url?.searchParams.has(SECRET_PARAMETER)) return address;
  url.search = url.search.slice(1).split("&").filter((pair) => !pair.startsWith(`${SECRET_PARAMETER}=`)).join("&");
  return url.href;
}

export class Gate {
  readonly #origin: URL;
  readonly #secret: string;
  /** A host's cookies go to all of its ports, so each server needs a name of its own. */
  readonly #cookieName: string;

  constructor(private readonly manifest: AppManifest) {
    this.#origin = new URL(servedOriginOf(manifest));
    this.#secret = manifest.serve!.secret;
    this.#cookieName = `htmltoapp-serve-${this.#origin.port}`;
  }

  /** The response to a request that goes no further. */
  stop(request: Request): Response | undefined {
    const url = URL.parse(request.url);
    // A web page elsewhere can point a name of its own at this port, but cannot then send this Host.
    if (request.headers.get("Host") !== this.#origin.host || url?.origin !== this.#origin.origin) {
      return refusal(`This server answers only as ${this.#origin.host}. To use another name, pass --public-url.`);
    }
    if (!this.#hasCookie(request) && !this.#showsSecret(request)) {
      return refusal('Open the address that "serve" has printed. It holds a secret, which is new at each launch.');
    }
    const mayBeLinkedTo = loadsTab(request) && this.#isOfSite(url.pathname);
    if (this.#isForOtherSite(request) && !mayBeLinkedTo) return refusal("Only the app's own pages get this");
    return loadsTab(request) && url.searchParams.has(SECRET_PARAMETER) ? this.#redirect(request, url) : undefined;
  }

  /** The header that spares an admitted client showing the secret again, if it needs one. */
  cookieFor(request: Request): [string, string][] {
    if (this.#hasCookie(request)) return [];
    return [["Set-Cookie", `${this.#cookieName}=${this.#secret}; Path=/; HttpOnly; SameSite=Lax`]];
  }

  /** The request as the app gets it, whose code might log the secret or pass it on. */
  withoutSecret({ url, method, headers: given, body }: Request): Request {
    const headers = new Headers(given);
    removeCookie(headers, this.#cookieName);
    const referrer = given.get("Referer");
    if (referrer !== null) headers.set("Referer", withoutParameter(referrer));
    return new Request(withoutParameter(url), { method, headers, body });
  }

  /** Redirects to the address without the secret, so that the page cannot read it. */
  #redirect(request: Request, url: URL): Response {
    const headers = [
      ["Location", withoutParameter(url.href)],
      ["Cache-Control", "no-store"],
      ...this.cookieFor(request),
    ];
    return new Response(null, { status: 303, headers });
  }

  #isOfSite(path: string): boolean {
    const { backend } = this.manifest;
    return !path.startsWith(RESERVED_PATH) && !(backend && isBackendRoute(backend, path));
  }

  #hasCookie({ headers }: Request): boolean {
    const start = `${this.#cookieName}=`;
    const cookies = cookiesOf(headers);
    return cookies.some((cookie) => cookie.startsWith(start) && isSame(cookie.slice(start.length), this.#secret));
  }

  /** A service worker may have answered the address with the secret, which then shows only as its page's referrer. */
  #showsSecret({ url, headers }: Request): boolean {
    const addresses = [url, headers.get("Referer") ?? ""];
    return addresses.some((address) => isSame(URL.parse(address)?.searchParams.get(SECRET_PARAMETER), this.#secret));
  }

  /** A page at another port of this host is same-site, and so the browser adds the cookie to its requests. */
  #isForOtherSite({ headers }: Request): boolean {
    const site = headers.get("Sec-Fetch-Site");
    const origin = headers.get("Origin");
    // A page that sends no referrer posts its forms with this origin.
    if (site === "same-origin" && origin === "null") return false;
    if (origin !== null && origin !== this.#origin.origin) return true;
    if (site !== null) return site !== "same-origin" && site !== "none";
    const referrer = headers.get("Referer");
    return referrer !== null && URL.parse(referrer)?.origin !== this.#origin.origin;
  }
}
