/**
 * Emulates `document.cookie`, which WebKit ignores on a custom scheme: https://github.com/tauri-apps/tauri/issues/2490
 */
import { type Cookie, cookieString, parseCookie, withCookie } from "../../protocol/cookies.ts";
import type { Channel } from "../channel.ts";
import type { FramePatch } from "../frame.ts";

/** Cookies set while a page unloads are too late for the next page's start script, so they travel under this key. */
const HANDOVER_KEY = "htmltoapp:cookies";

export function emulateCookies(channel: Channel): FramePatch {
  let jar = channel.state.cookies;
  let handover: Cookie[] | undefined;

  for (const cookie of JSON.parse(sessionStorage.getItem(HANDOVER_KEY) ?? "[]")) {
    jar = withCookie(jar, cookie, Date.now());
  }
  sessionStorage.removeItem(HANDOVER_KEY);
  addEventListener("pagehide", () => handover = [], true);
  addEventListener("pageshow", (event) => {
    handover = undefined;
    if (event.persisted) sessionStorage.removeItem(HANDOVER_KEY);
  }, true);
  channel.on("cookies.changed", (cookie) => {
    jar = withCookie(jar, cookie, Date.now());
  });
  channel.onCatchUp((restored) => {
    if (restored) jar = channel.state.cookies;
  });

  return (frame) => {
    const pagePath = (): string => (frame.location.protocol === location.protocol ? frame.location : location).pathname;
    Object.defineProperty(frame.Document.prototype, "cookie", {
      configurable: true,
      enumerable: true,
      get: () => cookieString(jar, pagePath(), Date.now()),
      set(text: unknown): void {
        const cookie = parseCookie(String(text), pagePath(), Date.now());
        if (!cookie) return;
        jar = withCookie(jar, cookie, Date.now());
        channel.call("cookies.set", cookie);
        if (handover?.push(cookie)) sessionStorage.setItem(HANDOVER_KEY, JSON.stringify(handover));
      },
    });
    Object.defineProperty(frame.Navigator.prototype, "cookieEnabled", { configurable: true, get: () => true });
  };
}
