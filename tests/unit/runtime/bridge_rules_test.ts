import assert from "node:assert/strict";
import { isAllowedHost } from "../../../common/manifest/hosts.ts";
import { parseAccelerator } from "../../../runtime/menus/accelerators.ts";
import { PageMenu } from "../../../runtime/menus/page_menu.ts";
import { StandardMenus } from "../../../runtime/menus/standard.ts";
import { allowedHostRules } from "../../../runtime/webkit/content_rules.ts";
import { settingsOf } from "../../support/settings.ts";

Deno.test("http.fetch and the content rules allow the same hosts", () => {
  const patterns = ["example.com", "*.cdn.test", "localhost:8080", "secure.test:443", "[::1]"];
  const cases = {
    "https://example.com/a": true,
    "ws://example.com:81/": true,
    "https://a.b.cdn.test/": true,
    "http://localhost:8080/": true,
    "https://secure.test/": true,
    "http://[::1]:3/": true,
    "https://www.example.com/": false,
    "https://example.com.other.test/": false,
    "https://exampleXcom/": false,
    "https://example.com:1@other.test/": false,
    "https://other.test/?https://example.com/": false,
    "https://cdn.test/": false,
    "https://other.test/.cdn.test/": false,
    "http://localhost:80/": false,
    "http://secure.test/": false,
  };
  const rules = JSON.parse(allowedHostRules(patterns)).filter(({ trigger }) => !trigger["resource-type"]);
  for (const [address, expected] of Object.entries(cases)) {
    const url = new URL(address);
    const last = rules.findLast(({ trigger }) => new RegExp(trigger["url-filter"]).test(url.href));
    assert.deepEqual([isAllowedHost(patterns, url), last.action.type !== "block"], [expected, expected], address);
  }
});

Deno.test("shortcuts are read as people write them", () => {
  const cases = {
    "CmdOrCtrl+S": { key: "s", meta: true },
    "command + shift + Z": { key: "z", meta: true, shift: true },
    "Ctrl+Option+ArrowUp": { key: "Up", control: true, alt: true },
    "Cmd++": { key: "+", meta: true },
    "Cmd+Space": { key: " ", meta: true },
    "f5": { key: "F5" },
  };
  for (const [text, expected] of Object.entries(cases)) assert.deepEqual(parseAccelerator(text, "macos"), expected);
  assert.deepEqual(parseAccelerator("Cmd+S", "linux"), { key: "s", control: true });
  for (const text of ["Cmd+", "Cmd+Shift", "F21", "Cmd+SS", "Fn+S"]) {
    assert.throws(() => parseAccelerator(text, "macos"), { code: "invalid-argument" });
  }
});

Deno.test("a menu past the limits is refused", () => {
  const standard = new StandardMenus("App", "macos", { updates: () => [] }, () => ({}));
  const nested = (depth) => depth ? [{ title: "a", submenu: nested(depth - 1) }] : [];
  assert.equal(new PageMenu(Array(2000).fill({}), standard).entries().length, 2000);
  for (const menu of [Array(2001).fill({}), nested(1000)]) {
    assert.throws(() => new PageMenu(menu, standard), { code: "too-large" });
  }
});

Deno.test("window, link and network settings come from the config and the web app manifest", () => {
  const files = {
    "site/index.html": "<link rel=manifest href=m.json>",
    "site/m.json": { background_color: "#ABC" },
    "site/htmltoapp.json": {
      minHeight: 800,
      titleBar: "hidden",
      urlScheme: ["notes"],
      network: "none",
      allowHost: ["API.example.com"],
    },
  };
  const { window, urlSchemes, network } = settingsOf(files);
  assert.deepEqual([window.backgroundColor, window.height, window.titleBar, urlSchemes, network], [
    "#aabbcc",
    800,
    "hidden",
    ["notes"],
    { sealed: true, hosts: ["api.example.com"] },
  ]);
  for (
    const [flags, message] of [
      [{ height: 300 }, /below the minimum/],
      [{ urlScheme: ["https"] }, /scheme of your own/],
      [{ allowHost: ["https://a.test"] }, /without a scheme/],
    ]
  ) {
    assert.throws(() => settingsOf(files, flags), message);
  }
});
