/**
 * `fetch` for the back end's routes, through the bridge. A scheme handler gets no `Blob` or stream body, has no
 * redirects, and cannot hold back a response for a slow reader.
 */
import { type RouteRequest, type RouteResponse, STAND_IN_ORIGIN } from "../../backend/calls.ts";
import { MAX_REDIRECTS, REDIRECT_STATUSES, STATUSES_WITHOUT_BODY } from "../../protocol/http_statuses.ts";
import type { Channel } from "../channel.ts";
import type { Frame } from "../frame.ts";
import { readRequestBody } from "../request_bodies.ts";
import { keepPageFor } from "../files/saving.ts";
import { type BackendClient, newId } from "./client.ts";

/** Gives the path and query of an address that the back end answers. */
export type RouteOf = (frame: Frame, address: unknown) => string | undefined;

async function readRequest(frame: Frame, request: Request, init?: RequestInit): Promise<Omit<RouteRequest, "url">> {
  const { method } = request;
  if (method === "GET" || method === "HEAD") return { method, headers: [...request.headers] };
  const reading = readRequestBody(frame, request, init?.body);
  // A streamed body may never end, so closing the page does not wait for it.
  const { bytes, contentType } = await (init?.body instanceof frame.ReadableStream ? reading : keepPageFor(reading));
  const headers = new Headers(request.headers);
  headers.set("Origin", STAND_IN_ORIGIN);
  if (contentType) headers.set("Content-Type", contentType);
  return { method, headers: [...headers], body: bytes };
}

function redirected(sent: Omit<RouteRequest, "url">, status: number): Omit<RouteRequest, "url"> {
  const becomesGet = status === 303 ? sent.method !== "HEAD" : status < 303 && sent.method === "POST";
  if (!becomesGet) return sent;
  return { method: "GET", headers: sent.headers.filter(([name]) => !/^(content-|origin$)/i.test(name)) };
}

function abortable<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

function bodyOf(frame: Frame, client: BackendClient, stream: string, signal: AbortSignal): ReadableStream {
  return new frame.ReadableStream({
    start: (controller) => signal.addEventListener("abort", () => controller.error(signal.reason)),
    async pull(controller): Promise<void> {
      const { done, value } = await client.next(stream);
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => client.close(stream),
  });
}

export function bridgeFetch(frame: Frame, { call }: Channel, client: BackendClient, routeOf: RouteOf): void {
  const nativeFetch = frame.fetch;

  async function exchange(route: string, sent: Omit<RouteRequest, "url">, signal: AbortSignal): Promise<Response> {
    signal.throwIfAborted();
    const stream = newId();
    signal.addEventListener("abort", () => client.close(stream));
    const request: RouteRequest = { ...sent, url: STAND_IN_ORIGIN + route };
    const received = client.send(request, (request) => call("backend.fetch", { stream, request }));
    const { value, stream: bodyStream } = await abortable(received, signal);
    const head = value as RouteResponse;
    const hasBody = bodyStream !== undefined && !STATUSES_WITHOUT_BODY.includes(head.status);
    return new frame.Response(hasBody ? bodyOf(frame, client, stream, signal) : null, head);
  }

  async function fetchRoute(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
    // WebKit's `Request` takes a stream, but would not give it back.
    const request = new frame.Request(
      input,
      init?.body instanceof frame.ReadableStream ? { ...init, body: null } : init,
    );
    const { signal, redirect } = request;
    let { url } = request;
    let sent = await readRequest(frame, request, init);
    for (let count = 0; count <= MAX_REDIRECTS; count++) {
      const route = routeOf(frame, url);
      const response = route === undefined
        ? await nativeFetch.call(frame, url, { ...sent, signal })
        : await exchange(route, sent, signal);
      const location = REDIRECT_STATUSES.includes(response.status) ? response.headers.get("Location") : null;
      if (location === null || redirect === "manual") {
        return Object.defineProperties(response, { url: { value: url }, redirected: { value: count > 0 } });
      }
      await response.body?.cancel();
      if (redirect === "error") break;
      const target = new URL(location, STAND_IN_ORIGIN + route);
      url = target.origin === STAND_IN_ORIGIN ? origin + target.pathname + target.search : target.href;
      sent = redirected(sent, response.status);
    }
    throw new frame.TypeError(redirect === "error" ? "The request was redirected" : "Too many redirects");
  }

  frame.fetch = new Proxy(nativeFetch, {
    apply(target, receiver, args: Parameters<typeof fetch>): Promise<Response> {
      const address = args[0] instanceof frame.Request ? args[0].url : args[0];
      return routeOf(frame, address) === undefined ? Reflect.apply(target, receiver, args) : fetchRoute(...args);
    },
  });
}
