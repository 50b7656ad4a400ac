/**
 * The Cache API takes only `http:` and `https:` addresses. So each of the app's own is stored under a stand-in that names
 * no real host, and the page gets its own address back.
 */
import type { webAddressOf } from "../../protocol/web_address.ts";
import type { Frame } from "../frame.ts";

/** This function is sent to workers as source text, so it must be self-contained. `scope` is then the worker's. */
export function cacheOwnAddresses(scope: Frame, appOrigin: string, toWeb: typeof webAddressOf): void {
  if (!scope.Cache) return;
  // Stored cache entries use this address, so it must never change.
  const STAND_IN = "https://htmltoapp.invalid";
  const { Request, fetch } = scope;
  const cache = scope.Cache.prototype;
  const { addAll, keys, put } = cache;

  /** A request from another frame is no instance of this frame's class. */
  const isRequest = (value: unknown): value is Request => Object.prototype.toString.call(value) === "[object Request]";
  const movedTo = (url: string, { method, headers }: Request): Request => new Request(url, { method, headers });

  /** Anything else is left as it is, for the webview to judge. */
  function keyOf<T>(given: T): T | Request | string {
    try {
      const { href } = new URL(isRequest(given) ? given.url : String(given), scope.document?.baseURI ?? location.href);
      const isOwn = href.startsWith(appOrigin) && /^([/?#]|$)/.test(href.slice(appOrigin.length));
      const url = isOwn ? STAND_IN + href.slice(appOrigin.length) : toWeb(href, appOrigin);
      if (url === undefined) return given;
      return isRequest(given) ? movedTo(url, given) : url;
    } catch {
      return given;
    }
  }

  function withKey(args: unknown[]): unknown[] {
    return args.map((value, index) => index === 0 && value !== undefined ? keyOf(value) : value);
  }

  function patchLookup<T extends object>(owner: T, name: keyof T): void {
    owner[name] = new Proxy(owner[name] as T[keyof T] & (() => unknown), {
      apply: (target, receiver, args) => Reflect.apply(target, receiver, withKey(args)),
    });
  }

  async function fetchWhole(request: Request): Promise<Response> {
    if (request.method !== "GET") throw new TypeError("Request method is not GET");
    const response = await fetch(request);
    if (!response.ok || response.status === 206) throw new TypeError(`Response for ${request.url} is not OK`);
    return response;
  }

  for (const name of ["match", "matchAll", "put", "delete"] as const) patchLookup(cache, name);
  patchLookup(scope.CacheStorage.prototype, "match");

  cache.keys = async function (this: Cache, ...args): Promise<Request[]> {
    const stored: Request[] = await Reflect.apply(keys, this, withKey(args));
    return stored.map((request) => {
      const isOwn = request.url.startsWith(`${STAND_IN}/`);
      return isOwn ? movedTo(appOrigin + request.url.slice(STAND_IN.length), request) : request;
    });
  };

  cache.addAll = async function (this: Cache, given: Iterable<RequestInfo>): Promise<void> {
    const list = [...given];
    if (list.every((each) => keyOf(each) === each)) return addAll.call(this, list);
    const requests = list.map((each) => new Request(each));
    // Nothing is stored unless everything can be fetched.
    const responses = await Promise.all(requests.map(fetchWhole));
    for (const [index, request] of requests.entries()) await put.call(this, keyOf(request), responses[index]);
  };

  cache.add = function (this: Cache, request: RequestInfo): Promise<void> {
    return cache.addAll.call(this, [request]);
  };
}
