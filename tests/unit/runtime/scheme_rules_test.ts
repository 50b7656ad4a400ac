import assert from "node:assert/strict";
import { webAddressOf } from "../../../bridge/protocol/web_address.ts";
import { ORIGIN } from "../../../common/manifest/mod.ts";
import { policyEdits, widenPolicy } from "../../../runtime/guards/media_policy.ts";

const SOURCES = { server: "SERVER", lookup: "LOOKUP" };

Deno.test("a protocol-relative address stands for HTTPS, and for HTTP on a local network", () => {
  const cases = [
    ["//CDN.example.com/a b?c#d", "https://cdn.example.com/a%20b?c#d"],
    ["//bücher.example", "https://xn--bcher-kva.example/"],
    ["//example.com:8443/", "https://example.com:8443/"],
    ["//example.com:80/", "http://example.com/"],
    ["//127.0.0.1:8123/a", "http://127.0.0.1:8123/a"],
    ["//192.168.1.2/a", "http://192.168.1.2/a"],
    ["//192.168.1.2:443/a", "https://192.168.1.2/a"],
    ["//[::1]:3000/", "http://[::1]:3000/"],
    ["//localhost:3000/", "http://localhost:3000/"],
    ["//printer.local/", "http://printer.local/"],
    ["/a", undefined],
    ["//LOCALHOST/a", undefined],
    ["//img/r.png", undefined],
    ["https://example.com/", undefined],
  ];
  for (const [written, expected] of cases) {
    assert.equal(webAddressOf(new URL(written, `${ORIGIN}/`).href, ORIGIN), expected, written);
  }
});

Deno.test("a policy admits the media server only if it allows the app's own media", () => {
  const cases = [
    ["media-src 'self'", "media-src 'self' SERVER"],
    ["default-src 'SELF' a;", "default-src 'SELF' a; media-src 'SELF' a SERVER; connect-src 'SELF' a LOOKUP"],
    ["default-src 'none'; media-src 'self'", "default-src 'none'; media-src 'self' SERVER; connect-src LOOKUP"],
    ["connect-src 'none'", "connect-src LOOKUP"],
    ["default-src 'self'; media-src 'none'"],
    ["media-src https:"],
    [
      "default-src 'self'; upgrade-insecure-requests",
      "default-src 'self'; form-action 'self' https:; media-src 'self' SERVER; connect-src 'self' LOOKUP",
    ],
    [
      "default-src *; upgrade-insecure-requests",
      "default-src *; upgrade-insecure-requests; media-src * SERVER; connect-src * LOOKUP",
    ],
    ["upgrade-insecure-requests"],
    ["script-src  'self';"],
  ];
  for (const [policy, expected = policy] of cases) assert.equal(widenPolicy(policy, SOURCES), expected);
});

Deno.test("a policy is found in any meta element of the head, and nowhere else", () => {
  const META = `<meta http-equiv="Content-Security-Policy" content="media-src 'self'">`;
  const edited = (html) => policyEdits(html, SOURCES).map(({ start, end, text }) => [html.slice(start, end), text]);
  const WIDENED = `content="media-src 'self' SERVER"`;
  assert.deepEqual(edited(`<title>a</title>${META}`), [[`content="media-src 'self'"`, WIDENED]]);
  assert.deepEqual(edited("<META\nCONTENT='media-src &#x27;self&#39;' http-equiv=content-security-policy>"), [
    ["CONTENT='media-src &#x27;self&#39;'", WIDENED],
  ]);
  for (const html of [`<!-- ${META} -->`, `<script>\`${META}\`</script>`, `<body>${META}`]) {
    assert.deepEqual(edited(html), []);
  }
});
