/**
 * Passes a window's loads on the app's scheme to the back end. Nothing in such a request says which frame made it. So it
 * must show the key, which the page's script adds where it can, or come from a window that has shown only the app.
 */
import { STAND_IN_ORIGIN } from "../../../bridge/backend/calls.ts";
import { MAX_REDIRECTS, REDIRECT_STATUSES } from "../../../bridge/protocol/http_statuses.ts";
import { LIMITS } from "../../../bridge/protocol/limits.ts";
import { BACKEND_KEY, isBackendPath } from "../../../common/manifest/backend.ts";
import { ORIGIN } from "../../../common/manifest/mod.ts";
import { isAt, isOwnDocument, WEB_SCHEMES } from "../../guards/addresses.ts";
import { isNavigation } from "../../serving/requests.ts";
import { type Respond, textResponse } from "../../serving/responses.ts";
import { sharedHeaders } from "../../serving/router.ts";
import type { ResourceRequest, ResourceResponse, ResponseBody } from "../../shell/mod.ts";
import type { SchemeRequest } from "../../worker/protocol.ts";
import { remoteResponse } from "../../serving/remote_body.ts";
import type { WindowContext } from "../../window/context.ts";

const REFUSAL = "The app has shown another site or an opened page, and cannot tell whose request this is. " +
  "Use fetch(), or build the app with --origin http";
const UNREADABLE_BODY = "At the app's scheme the back end gets this kind of body only from fetch(). " +
  "Send it that way, or build the app with --origin http";

export interface BackendRequests {
  /** Hears of each document that any frame of the window is allowed to load. */
  noteNavigation(url: string): void;
  /**
   * The address to request from the back end for a download, or why that is refused. Undefined if the URL is not a
   * route.
   */
  routeToDownload(url: string): string | Error | undefined;
  /** False if the request is not for the back end. */
  serve(request: ResourceRequest, respond: Respond): boolean;
}

export function setUpBackendRequests({ app, page, request: { byPage } }: WindowContext): BackendRequests {
  const { manifest, backend, worker, router, otherHosts } = app;
  if (!backend) return { noteNavigation(): void {}, routeToDownload: () => undefined, serve: () => false };
  /** A webview does not always say that it has lost interest in a response that is silent. */
  const openBodies = new Set<ResponseBody>();
  let hasShownForeignDocument = byPage?.otherHost !== undefined;

  function hasKey({ url }: ResourceRequest): boolean {
    return url.endsWith(`${BACKEND_KEY}=${backend!.key}`);
  }

  /**
   * For a `Blob`, WKWebView gives no body, and WebKitGTK crashes. A form without files has none. See
   * https://github.com/wailsapp/wails/issues/5845
   */
  function hasNoBlob(request: ResourceRequest): boolean {
    if (hasKey(request) || request.header("X-Htmltoapp-Body") === "bytes") return true;
    return isNavigation(request) && !request.header("Content-Type")?.startsWith("multipart/");
  }

  function isAllowed(request: ResourceRequest): boolean {
    if (hasKey(request)) return true;
    // A popup can send its opener anywhere.
    return !hasShownForeignDocument && !(isNavigation(request) && backend!.hasShownForeignDocument);
  }

  function isForBackend(url: string): boolean {
    return isAt(url, ORIGIN) && isBackendPath(manifest.backend!, new URL(url).pathname);
  }

  function tracked(response: ResourceResponse): ResourceResponse {
    const { body } = response;
    openBodies.add(body);
    function close(): void {
      openBodies.delete(body);
      body.close();
    }
    // WebKit's memory cache would hand the response to any frame, with no request for this guard to refuse.
    const headers = { ...response.headers, ...sharedHeaders(manifest), "Cache-Control": "no-store" };
    return { ...response, headers, body: { ...body, close } };
  }

  /** A webview follows no redirect from a custom scheme. */
  function follow(sent: SchemeRequest, location: string, respond: Respond, redirectCount: number): void {
    const target = URL.parse(location, sent.url);
    if (!target || redirectCount >= MAX_REDIRECTS) return respond(textResponse(502, `Cannot follow ${location}`));
    const url = isAt(target.href, STAND_IN_ORIGIN) ? ORIGIN + target.href.slice(STAND_IN_ORIGIN.length) : target.href;
    const headers = new Headers(sent.headers);
    const next: ResourceRequest = { url, method: "GET", header: (name) => headers.get(name) ?? undefined };
    if (isNavigation(next) && WEB_SCHEMES.test(target.protocol)) respond(otherHosts.forward(new URL(url)));
    else if (isForBackend(url)) {
      send({ url: target.href, method: "GET", headers: sent.headers }, respond, redirectCount + 1);
    } else router.serve(next, respond);
  }

  function send(request: SchemeRequest, respond: Respond, redirectCount: number): void {
    worker.call("serveBackend", request, (served) => {
      const response = remoteResponse(worker, served);
      const location = REDIRECT_STATUSES.includes(response.status) ? response.headers.Location : undefined;
      if (location === undefined) return respond(tracked(response));
      response.body.close();
      follow(request, location, respond, redirectCount);
    });
  }

  function pass(request: ResourceRequest, respond: Respond): void {
    const { method } = request;
    const hasBody = method !== "GET" && method !== "HEAD";
    if (hasBody && !hasNoBlob(request)) return respond(textResponse(415, UNREADABLE_BODY));
    const buffer = hasBody ? request.readBody!(LIMITS.backendValue) : undefined;
    if (hasBody && !buffer) return respond(textResponse(413, "The request's body has more than 256 MiB"));
    const headers = request.allHeaders!().map(([name, value]) => [name, value === ORIGIN ? STAND_IN_ORIGIN : value]);
    send({ url: STAND_IN_ORIGIN + request.url.slice(ORIGIN.length), method, headers, buffer }, respond, 0);
  }

  page.onDocumentGone(() => {
    for (const body of openBodies) body.close();
    openBodies.clear();
  });

  return {
    noteNavigation(url): void {
      if (isOwnDocument(url, manifest)) return;
      hasShownForeignDocument = true;
      backend.hasShownForeignDocument = true;
    },
    routeToDownload(url): string | Error | undefined {
      if (!isForBackend(url)) return undefined;
      // A download is a navigation without the key, which `isAllowed` would refuse too.
      if (hasShownForeignDocument || backend.hasShownForeignDocument) return new Error(REFUSAL);
      return STAND_IN_ORIGIN + url.slice(ORIGIN.length);
    },
    serve(request, respond): boolean {
      if (!isForBackend(request.url)) return false;
      if (isAllowed(request)) pass(request, respond);
      else respond(textResponse(403, REFUSAL));
      return true;
    },
  };
}
