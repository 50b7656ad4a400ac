import assert from "node:assert/strict";
import { OriginGuard } from "../../../runtime/loopback/origin_guard.ts";

const ORIGIN = "http://127.0.0.1:20001";
const OTHER = "http://127.0.0.1:2000";
const OPENED_PAGE = `${ORIGIN}/.htmltoapp/items/id/page.html`;
const COOKIE = "key=secret";
const RELAYED = { "Sec-Fetch-Site": "same-origin", "Sec-Fetch-Mode": "navigate", "Sec-Fetch-Dest": "empty" };

const NOTHING = { foreign: false, otherPort: false };
const FOREIGN = { foreign: true, otherPort: false };
const OTHER_PORT = { foreign: true, otherPort: true };

Deno.test("the HTTP origin gives routes and files to the app's own pages, with or without Sec-Fetch-Site", async (t) => {
  const cases = [
    ["a marked request", FOREIGN, { "Sec-Fetch-Site": "same-origin" }, "routes files"],
    ["a marked request by another port", FOREIGN, { "Sec-Fetch-Site": "same-site", "Referer": `${ORIGIN}/` }, ""],
    ["no cookie", NOTHING, { "Sec-Fetch-Site": "same-origin", "Cookie": "key=" }, ""],
    ["a first load, or a page without a referrer", NOTHING, {}, "routes files"],
    ["the same, after another site was shown", FOREIGN, {}, ""],
    ["the app's page as the referrer", FOREIGN, { Referer: `${ORIGIN}/a.html` }, "routes files"],
    ["the app's origin as the sender", FOREIGN, { Origin: ORIGIN }, "routes files"],
    ["another port as the sender", NOTHING, { Origin: OTHER }, ""],
    ["a port that begins like the app's", FOREIGN, { Referer: `${ORIGIN}0/` }, ""],
    ["a sandboxed sender", FOREIGN, { Origin: "null", Referer: `${ORIGIN}/` }, ""],
    ["an opened page", FOREIGN, { Referer: OPENED_PAGE }, "files"],
    ["a new window, through the service worker", FOREIGN, RELAYED, "routes files"],
    ["another site's frame, through it", FOREIGN, { ...RELAYED, Referer: "https://example.com/" }, ""],
    ["a form that names no page, through it", FOREIGN, { ...RELAYED, Origin: ORIGIN }, ""],
    [
      "an unmarked frame that names no page, through it",
      FOREIGN,
      { Accept: "text/html", Referer: `${ORIGIN}/sw.js` },
      "",
    ],
    ["the webview, once the cookie is known", OTHER_PORT, { Origin: ORIGIN }, "routes files"],
    ["another program that knows the cookie", OTHER_PORT, { Origin: ORIGIN }, "", false],
    ["the same, as an opened page", OTHER_PORT, { Referer: OPENED_PAGE }, "", false],
  ];
  for (const [name, shown, headers, expected, isFromWebView = true] of cases) {
    await t.step(name, () => {
      const guard = Object.assign(new OriginGuard(ORIGIN), { shown });
      const request = { headers: new Headers({ Cookie: COOKIE, ...headers }), isFromWebView: () => isFromWebView };
      const given = [
        guard.admitsToBackend(request, COOKIE) && "routes",
        guard.admitsToFiles(request, COOKIE) && "files",
      ];
      assert.equal(given.filter(Boolean).join(" "), expected);
    });
  }
});
