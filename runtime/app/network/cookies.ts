/** Keeps the jar behind `document.cookie`, and saves the cookies that have an expiry date. */
import * as v from "valibot";
import { type Cookie, MAX_COOKIE_LENGTH, withCookie } from "../../../bridge/protocol/cookies.ts";
import type { AppContext } from "../context.ts";

const text = v.pipe(v.string(), v.maxLength(MAX_COOKIE_LENGTH));
const CookieSchema = v.object({ name: text, value: text, path: text, expires: v.optional(v.number()) });

export function setUpCookies({ windows, pages, store }: AppContext): { start(): void } {
  let cookies: Cookie[] = [];
  pages.handle("cookies.set", CookieSchema, (cookie, sender) => {
    cookies = withCookie(cookies, cookie, Date.now());
    pages.setState({ cookies });
    for (const window of windows.all) {
      if (window !== sender) window.page.emit("cookies.changed", cookie);
    }
    store.save("cookies", () => cookies.filter(({ expires }) => expires !== undefined));
  });
  return {
    start(): void {
      cookies = store.read("cookies", v.array(CookieSchema)) ?? [];
      pages.setState({ cookies });
    },
  };
}
