/** Sends each request on the app's scheme to the site, or to the capability that reserved its path. */
import { type AppManifest, ORIGIN, originOf } from "../../common/manifest/mod.ts";
import { RESERVED_PATH } from "../../common/site/reserved_path.ts";
import { logError } from "../process/log.ts";
import type { ResourceRequest } from "../shell/mod.ts";
import { type Respond, textResponse } from "./responses.ts";
import type { SiteServer } from "./site_server.ts";
import { TransferQueue } from "./transfer_queue.ts";

/** `path` is what follows the reserved name, still percent-encoded. */
export type Route = (path: string, request: ResourceRequest, respond: Respond) => void;

/** The headers that every response of this app carries. */
export function sharedHeaders(manifest: AppManifest): Record<string, string> {
  const isolation = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };
  return {
    ...manifest.crossOriginIsolated ? isolation : {},
    ...manifest.dev?.url ? { "Access-Control-Allow-Origin": originOf(manifest) } : {},
  };
}

export class Router {
  readonly #routes = new Map<string, Route>();
  readonly #postRoutes = new Map<string, Route>();
  readonly #transfers = new TransferQueue((request, respond) => this.#answer(request, respond));

  /** `base` is what stands before the path in the URLs that are served. */
  constructor(
    private readonly site: Pick<SiteServer, "serve" | "redirectOf">,
    private readonly headers: Record<string, string> = {},
    private readonly base: string = ORIGIN,
  ) {}

  /** Takes over `/.htmltoapp/<name>` and all below it. */
  reserve(name: string, route: Route): void {
    this.#routes.set(name, route);
  }

  /** Like `reserve`, for POST requests. */
  reserveForPost(name: string, route: Route): void {
    this.#postRoutes.set(name, route);
  }

  serve(request: ResourceRequest, respond: Respond): void {
    // Over HTTP a paused player keeps its response open, and the webview bounds its own connections.
    if (this.base === ORIGIN) this.#transfers.serve(request, respond);
    else this.#answer(request, respond);
  }

  /** The URL at which the site's redirects end for this one, if any applies. */
  redirectOf(url: string): string | undefined {
    const path = this.#pathOf(url);
    if (path === undefined || path.startsWith(RESERVED_PATH)) return undefined;
    const location = this.site.redirectOf(path, url);
    return location?.startsWith("/") ? this.base + location : location;
  }

  /** A URL's path, or undefined if this router does not serve the URL. */
  #pathOf(url: string): string | undefined {
    const path = url.slice(this.base.length).replace(/[?#][^]*/, "") || "/";
    return url.startsWith(this.base) && path.startsWith("/") ? path : undefined;
  }

  #answer(request: ResourceRequest, respond: Respond): void {
    let answered = false;
    try {
      this.#route(request, (response) => {
        answered = true;
        respond({ ...response, headers: { ...response.headers, ...this.headers } });
      });
    } catch (error) {
      if (answered) throw error;
      logError(error);
      respond(textResponse(500, "The app could not read this file"));
    }
  }

  #route(request: ResourceRequest, respond: Respond): void {
    const path = this.#pathOf(request.url);
    if (path === undefined) return respond(textResponse(404, "Not found"));
    const [name, ...rest] = path.startsWith(RESERVED_PATH) ? path.slice(RESERVED_PATH.length).split("/") : [];
    const postRoute = request.method === "POST" && this.#postRoutes.get(name);
    if (postRoute) return postRoute(rest.join("/"), request, respond);
    if (request.method !== "GET" && request.method !== "HEAD") {
      const refusal = textResponse(405, "The app's files are read-only");
      return respond({ ...refusal, headers: { ...refusal.headers, Allow: "GET, HEAD" } });
    }
    if (!path.startsWith(RESERVED_PATH)) return this.site.serve(path, request, respond);
    const route = this.#routes.get(name);
    if (route) route(rest.join("/"), request, respond);
    else respond(textResponse(404, "Not found"));
  }
}
