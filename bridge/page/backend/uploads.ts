/** Delays closing the page until the bodies that it has posted to routes have reached the back end. */
import type { Frame } from "../frame.ts";
import { expectNextStep } from "../files/saving.ts";
import type { RouteOf } from "./fetch.ts";

/** Only the response shows that a body has arrived, and a slow route must not hold the page for longer than this. */
const UPLOAD_MS = 5000;

/** The response is only expected. As work of its own, each of a page's long polls would prolong the wait. */
function keepPageForUpload(response: Promise<unknown>): void {
  const answered = (): void => expectNextStep(response, 0);
  expectNextStep(response, UPLOAD_MS);
  response.then(answered, answered);
}

export function awaitFetchUploads(frame: Frame, routeOf: RouteOf): void {
  frame.fetch = new Proxy(frame.fetch, {
    apply(target, receiver, args: Parameters<typeof fetch>): Promise<Response> {
      const [input, init] = args;
      const { url, method } = input instanceof frame.Request ? input : { url: input, method: "GET" };
      const response: Promise<Response> = Reflect.apply(target, receiver, args);
      if (/^(GET|HEAD)$/i.test(init?.method ?? method) || routeOf(frame, url) === undefined) return response;
      keepPageForUpload(response);
      // A new promise, so that a failure which the page ignores is still reported as unhandled.
      return response.then();
    },
  });
}

export function awaitXhrUploads(frame: Frame, routeOf: RouteOf): void {
  const toRoutes = new WeakSet<XMLHttpRequest>();
  const { prototype } = frame.XMLHttpRequest;
  prototype.open = new Proxy(prototype.open, {
    apply(target, request: XMLHttpRequest, args): void {
      Reflect.apply(target, request, args);
      if (/^(GET|HEAD)$/i.test(args[0]) || routeOf(frame, args[1]) === undefined) toRoutes.delete(request);
      else toRoutes.add(request);
    },
  });
  prototype.send = new Proxy(prototype.send, {
    apply(target, request: XMLHttpRequest, args): void {
      Reflect.apply(target, request, args);
      if (!toRoutes.has(request) || request.readyState === request.DONE) return;
      keepPageForUpload(
        new Promise((resolve) => request.addEventListener("readystatechange", resolve, { once: true })),
      );
    },
  });
}
