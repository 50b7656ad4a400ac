/** Reads a request's purpose from its headers. */
import { ORIGIN } from "../../common/manifest/mod.ts";
import type { ResourceRequest } from "../shell/mod.ts";

/** All the headers that serving depends on. */
export const REQUEST_HEADERS = ["Accept", "Origin", "Range", "Sec-Fetch-Dest"];

/**
 * Whether a window or a frame is loading a document. A script may also ask for HTML, and a service worker passes a
 * navigation on as a fetch.
 */
export function isNavigation(request: ResourceRequest): boolean {
  return request.header("Accept")?.startsWith("text/html") ?? false;
}

/** The Fetch standard's destination, such as `script`, or `empty` for `fetch()`. On a custom scheme only some show. */
export function destinationOf(request: ResourceRequest): string | undefined {
  const told = request.header("Sec-Fetch-Dest");
  const accept = request.header("Accept") ?? "";
  if (told && told !== "empty") return told;
  if (accept.startsWith("text/css")) return "style";
  if (accept.startsWith("image/")) return "image";
  // The page's script adds this where it matters that a request is not a script element's.
  if (accept.includes("application/octet-stream")) return "empty";
  return told ?? (isNavigation(request) ? "document" : undefined);
}

/** On a custom scheme, a module's request was observed to name its origin, and that of `fetch()` was not. */
export function mayBeForModule(request: ResourceRequest): boolean {
  return destinationOf(request) === undefined && request.header("Origin") === ORIGIN && request.url.startsWith(ORIGIN);
}

export function queryOf(url: string): string {
  return /^[^?#]*(\?[^#]*)/.exec(url)?.[1] ?? "";
}

/** A browser reads `\` as `/`. WebKit does not on a custom scheme, and so has resolved `..\a` and `\a` as mere names. */
export function withForwardSlashes(urlPath: string): string {
  if (!urlPath.includes("\\")) return urlPath;
  const fromRoot = urlPath.slice(urlPath.lastIndexOf("/\\") + 1).replace(/^[\\/]*/, "/");
  return new URL(`http://localhost${fromRoot}`).pathname;
}
