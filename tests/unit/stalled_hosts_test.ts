/** A host that stops partway through a body. The garbage collector runs meanwhile, as it does in a long wait. */
import assert from "node:assert/strict";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { HttpClient } from "../../runtime/network/fetch.ts";
import { relay } from "../../runtime/network/protocol_relative.ts";
import { eventually } from "../support/process.ts";
import { isForPieces, smallApp } from "../support/updates.ts";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");
const STALL_MS = 400;

/** A body that never ends. After its first byte it brings nothing more, or one byte now and then. */
function slowBody({ drips }) {
  const body = { turns: 0, isClosed: false };
  let timer;
  body.response = () =>
    new Response(
      new ReadableStream({
        start(stream) {
          stream.enqueue(Uint8Array.of(32));
          timer = setInterval(() => {
            collectGarbage();
            body.turns++;
            if (drips) stream.enqueue(Uint8Array.of(32));
          }, STALL_MS / 4);
        },
        cancel() {
          clearInterval(timer);
          body.isClosed = true;
        },
      }),
    );
  return body;
}

const isHungUp = (body) => eventually(() => assert(body.isClosed, "the connection is still open"));

Deno.test("nothing waits for ever on a host that stalls, and its connection is closed", async (t) => {
  await using small = await smallApp();
  const { host } = small;
  const updater = small.updater({ stallMs: STALL_MS });
  for (const drips of [false, true]) {
    for (const [part, isSlow] of [["feed", () => true], ["data", isForPieces]]) {
      await t.step(`an update whose ${part} ${drips ? "drips" : "stops"}`, async () => {
        const body = slowBody({ drips });
        host.answer = (request) => isSlow(request) ? body.response() : undefined;
        const failure = assert.rejects(updater.install(() => {}), { code: "io", message: /stalled/ });
        await Promise.all([isHungUp(body), failure]);
      });
    }
  }
  await t.step("a protocol-relative load", async () => {
    const body = slowBody({ drips: false });
    host.answer = body.response;
    const load = relay({ url: host.url, method: "GET", headers: [] }, { sealed: false, hosts: [] }, STALL_MS);
    await Promise.all([isHungUp(body), assert.rejects(load, { code: "io", message: /stopped answering/ })]);
  });
  await t.step("an http.fetch that the page aborts", async () => {
    const body = slowBody({ drips: false });
    host.answer = body.response;
    const client = new HttpClient([new URL(host.url).host]);
    const failure = assert.rejects(client.fetch({ request: 1, url: host.url, method: "GET", headers: [] }));
    await eventually(() => assert(body.turns > 1));
    client.abort({ request: 1 });
    await Promise.all([isHungUp(body), failure]);
  });
});
