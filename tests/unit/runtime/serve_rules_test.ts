import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Link } from "../../../bridge/browser/link.ts";
import { ScriptInjector } from "../../../runtime/browser/front/injection.ts";
import { reserveAddress } from "../../../tools/serve/address.ts";

const TAG = '<script src="/.htmltoapp/tab.js"></script>';

async function injected(bytes) {
  const request = new Request("http://127.0.0.1:2000/", { headers: { Accept: "text/html" } });
  const page = new Response(bytes, { headers: { "Content-Type": "text/html", "Content-Length": bytes.length } });
  const response = await new ScriptInjector({ http: { port: 2000 } }).inject(request, page);
  const result = Buffer.from(await response.arrayBuffer());
  assert.equal(response.headers.get("Content-Length"), String(result.length));
  return result;
}

Deno.test("the tab's script goes after a page's prologue, and before all else", async (t) => {
  const cases = [
    ["a fragment", "|<p>é"],
    ["a whole page", '<!DOCTYPE html>\n<html lang="a>b">\n<head id=x>|<script>first</script>'],
    ["a byte-order mark and a comment", "\uFEFF<!-- <head> --><!doctype html>|<title>"],
    ["a header element", "<!doctype html>|<header>"],
    ["a script between comments", "|<!-- a --><script>first</script><!-- b --><head>"],
    ["many comments", `|${"<!-- a -->".repeat(100)}<p>`],
    ["XHTML", '<?xml version="1.0"?><html xmlns="x"><head>|<title/>'],
  ];
  for (const [name, html] of cases) {
    await t.step(name, async () => {
      assert.deepEqual(await injected(Buffer.from(html.replace("|", ""))), Buffer.from(html.replace("|", TAG)));
    });
  }
  await t.step("UTF-16, either way round", async () => {
    const wide = (middle) => Buffer.from(`\uFEFF<!doctype html>${middle}<p>é`, "utf16le");
    assert.deepEqual(await injected(wide("")), wide(TAG));
    assert.deepEqual(await injected(wide("").swap16()), wide(TAG).swap16());
  });
});

Deno.test("a link sends again only what the other end has not confirmed", () => {
  const [one, other] = [new Link(), new Link()];
  const heard = [];
  one.connect((frame) => heard.push(other.receive(frame)));
  other.connect((frame) => one.receive(frame));
  one.send({ type: "confirmed", json: '"a\nb"' });
  other.send({ type: "reply" });
  one.send({ type: "heard" });
  one.disconnect();
  one.send({ type: "waiting" });
  one.connect((frame) => heard.push(other.receive(frame)));
  const expected = [{ type: "confirmed", json: '"a\nb"' }, { type: "heard", json: "" }, undefined, {
    type: "waiting",
    json: "",
  }];
  assert.deepEqual(heard, expected);
});

Deno.test("serve's address is loopback for every interface, and its port is held until the server needs it", () => {
  const first = reserveAddress({ host: "0.0.0.0", port: 0 });
  const { host, port, origin } = first;
  assert.deepEqual([host, origin], ["0.0.0.0", `http://127.0.0.1:${port}`]);
  using second = reserveAddress({}, port);
  assert(second.port > port);
  first[Symbol.dispose]();
  using third = reserveAddress({}, port);
  assert.equal(third.port, port);
});
