import assert from "node:assert/strict";
import fc from "fast-check";
import { cookieString, parseCookie, withCookie } from "../../../bridge/protocol/cookies.ts";
import { parseRange } from "../../../runtime/serving/range.ts";
import { reachablePlacement } from "../../../runtime/window/bounds/placement.ts";

Deno.test("Range headers are read as RFC 9110 says", () => {
  const cases = {
    "bytes=0-9": { offset: 0, length: 10 },
    "bytes=90-": { offset: 90, length: 10 },
    "bytes=-5": { offset: 95, length: 5 },
    "bytes=-500": { offset: 0, length: 100 },
    "bytes=95-999999999999999999999": { offset: 95, length: 5 },
    "bytes=100-": "unsatisfiable",
    "bytes=-0": "unsatisfiable",
    "bytes=9-1": undefined,
    "bytes=0-1,5-6": undefined,
    "lines=0-1": undefined,
  };
  for (const [header, expected] of Object.entries(cases)) assert.deepEqual(parseRange(header, 100), expected, header);
  const bound = fc.option(fc.nat(300), { nil: "" });
  fc.assert(
    fc.property(bound, bound, fc.nat(200), (first, last, size) => {
      const range = parseRange(`bytes=${first}-${last}`, size);
      return typeof range !== "object" ||
        (range.offset >= 0 && range.length > 0 && range.offset + range.length <= size);
    }),
    { seed: 1 },
  );
});

Deno.test("cookies follow paths, expiry and replacement", () => {
  const now = Date.UTC(2030, 0, 1);
  const jar = [
    "a=1",
    "b=x=y; Path=/",
    "a=2",
    "gone=1; path=/",
    "gone=; path=/; expires=Thu, 01-Jan-1970 00:00:01 GMT",
    "brief=1; path=/; Max-Age=60; expires=Thu, 01 Jan 1970 00:00:01 GMT",
    "foreign=1; domain=example.com",
    "hidden=1; HttpOnly",
  ].map((text) => parseCookie(text, "/docs/page.html", now)).filter(Boolean)
    .reduce((jar, cookie) => withCookie(jar, cookie, now), []);
  assert.equal(cookieString(jar, "/docs/other.html", now), "a=2; b=x=y; brief=1");
  assert.equal(cookieString(jar, "/docs2/", now + 61_000), "b=x=y");
});

Deno.test("a remembered window stays where the user can reach it", () => {
  const screens = [{ x: 0, y: 25, width: 1440, height: 875 }, { x: -1920, y: 0, width: 1920, height: 1080 }];
  const size = { width: 800, height: 600 };
  for (const corner of [{ x: 100, y: 100 }, { x: -1500, y: 0 }, { x: 1300, y: 700 }]) {
    assert.deepEqual(reachablePlacement({ ...corner, ...size }, screens), { ...corner, ...size });
  }
  for (const corner of [{ x: 3000, y: 100 }, { x: 100, y: -300 }, { x: 100, y: 890 }]) {
    assert.deepEqual(reachablePlacement({ ...corner, ...size }, screens), size);
  }
  assert.deepEqual(reachablePlacement({ width: 5000, height: 5000 }, screens), { width: 1440, height: 851 });
});
