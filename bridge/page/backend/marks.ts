/**
 * Adds the back end's key to `XMLHttpRequest` and `EventSource` requests, since a custom scheme does not identify the
 * sender.
 */
import { BACKEND_KEY } from "../../../common/manifest/backend.ts";
import type { BackendState } from "../../backend/calls.ts";
import type { Frame } from "../frame.ts";
import { readRequestBody } from "../request_bodies.ts";
import type { RouteOf } from "./fetch.ts";

interface OpenRequest {
  isAsync: boolean;
  hasType: boolean;
}

/**
 * A scheme handler gets no body that holds a `Blob`, so such a body is read first. WebKitGTK even crashes on one:
 * https://github.com/wailsapp/wails/issues/5845
 */
function readBlobBodies(frame: Frame, open: WeakMap<XMLHttpRequest, OpenRequest>): void {
  const { prototype } = frame.XMLHttpRequest;
  prototype.setRequestHeader = new Proxy(prototype.setRequestHeader, {
    apply(target, request: XMLHttpRequest, args): void {
      Reflect.apply(target, request, args);
      const state = open.get(request);
      if (state && /^content-type$/i.test(args[0])) state.hasType = true;
    },
  });
  prototype.abort = new Proxy(prototype.abort, {
    apply(target, request: XMLHttpRequest): void {
      open.delete(request);
      Reflect.apply(target, request, []);
    },
  });
  prototype.send = new Proxy(prototype.send, {
    apply(target, request: XMLHttpRequest, args): void {
      const state = open.get(request);
      const [body] = args;
      const mayHoldBlob = /^\[object (Blob|File|FormData)\]$/.test(Object.prototype.toString.call(body));
      if (!state || !mayHoldBlob) return Reflect.apply(target, request, args);
      if (!state.isAsync) throw new frame.TypeError("Only an asynchronous request can send this body to the back end");
      readRequestBody(frame, new frame.Response(body), body).then(({ bytes, contentType = body.type }) => {
        if (open.get(request) !== state) return;
        if (contentType && !state.hasType) request.setRequestHeader("Content-Type", contentType);
        Reflect.apply(target, request, [bytes]);
      }, () => request.dispatchEvent(new frame.ProgressEvent("error")));
    },
  });
}

function withKey(route: string | undefined, { origin, key }: BackendState): string | undefined {
  return route && `${origin}${route}${route.includes("?") ? "&" : "?"}${BACKEND_KEY}=${key}`;
}

export function markRequests(frame: Frame, state: BackendState, routeOf: RouteOf): void {
  const open = new WeakMap<XMLHttpRequest, OpenRequest>();
  const marked = (address: unknown): string | undefined => withKey(routeOf(frame, address), state);

  const { prototype } = frame.XMLHttpRequest;
  prototype.open = new Proxy(prototype.open, {
    apply(target, request: XMLHttpRequest, args): void {
      const url = marked(args[1]);
      open.delete(request);
      if (url === undefined) return Reflect.apply(target, request, args);
      open.set(request, { isAsync: args.length < 3 || Boolean(args[2]), hasType: false });
      Reflect.apply(target, request, [args[0], url, ...args.slice(2)]);
    },
  });
  readBlobBodies(frame, open);

  const navigator = frame.Navigator.prototype;
  navigator.sendBeacon = new Proxy(navigator.sendBeacon, {
    apply(target, receiver, [address, body]): boolean {
      if (marked(address) === undefined) return Reflect.apply(target, receiver, [address, body]);
      frame.fetch(address, { method: "POST", body }).catch(() => {});
      return true;
    },
  });

  frame.EventSource = new Proxy(frame.EventSource, {
    construct: (target, [address, ...rest], newTarget) =>
      Reflect.construct(target, [marked(address) ?? address, ...rest], newTarget),
  });
  frame.EventSource.prototype.constructor = frame.EventSource;
}
