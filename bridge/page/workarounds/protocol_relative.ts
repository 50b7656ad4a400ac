/**
 * Sends a script's requests for `//host/path` straight to that host. The runtime relays the loads that markup and style
 * sheets make, but a webview gives it no request's body and no socket.
 */
import type { webAddressOf } from "../../protocol/web_address.ts";
import type { Frame } from "../frame.ts";

/** This function is sent to workers as source text, so it must be self-contained. `scope` is then the worker's. */
export function fixProtocolRelativeUrls(scope: Frame, appOrigin: string, toWeb: typeof webAddressOf): void {
  /** Anything else is left as it is, for the webview to judge. */
  function redirected<T>(address: T): T | string {
    try {
      return toWeb(new URL(String(address), scope.document?.baseURI ?? scope.location.href).href, appOrigin) ?? address;
    } catch {
      return address;
    }
  }

  function withAddress(args: unknown[], position: number, convert = redirected<unknown>): unknown[] {
    return args.map((value, index) => index === position ? convert(value) : value);
  }

  function patchMethod<T extends object>(owner: T, name: keyof T, position: number): void {
    const original = owner[name];
    if (typeof original !== "function") return;
    owner[name] = new Proxy(original, {
      apply: (target, receiver, args) => Reflect.apply(target, receiver, withAddress(args, position)),
    });
  }

  function patchClass(name: "Request" | "EventSource" | "WebSocket", convert = redirected<unknown>): void {
    if (!scope[name]) return;
    const patched = new Proxy(scope[name], {
      construct: (target, args, newTarget) => Reflect.construct(target, withAddress(args, 0, convert), newTarget),
    });
    patched.prototype.constructor = patched;
    Object.assign(scope, { [name]: patched });
  }

  // In a worker, `fetch` is a property of a prototype.
  let fetchOwner = scope;
  while (!Object.getOwnPropertyDescriptor(fetchOwner, "fetch")) fetchOwner = Object.getPrototypeOf(fetchOwner);
  patchMethod(fetchOwner, "fetch", 0);
  patchMethod(scope.XMLHttpRequest.prototype, "open", 1);
  if (scope.Navigator) patchMethod(scope.Navigator.prototype, "sendBeacon", 0);
  patchClass("Request");
  patchClass("EventSource");
  patchClass("WebSocket", (address) => {
    const target = redirected(address);
    return target === address ? address : String(target).replace(/^http/, "ws");
  });
}
