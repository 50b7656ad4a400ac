import assert from "node:assert/strict";
import { WorkerClient } from "../../../runtime/worker/client.ts";
import { Mailbox, mailboxMemory } from "../../../common/system/deno/mailbox.ts";
import { tempFolder } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";

const TIMEOUT_MS = 60_000;
const WITH_WORKER = { sanitizeOps: false, sanitizeResources: false };

function mailboxEnds() {
  const memory = mailboxMemory();
  return { sender: new Mailbox(memory), receiver: new Mailbox(memory) };
}

/** A real Worker. Nothing wakes this thread, so only `drain` reads the port. */
function workerIn(folder) {
  const source = `import { serveWorker } from "${import.meta.resolve("../../../runtime/worker/mod.ts")}";
    serveWorker(() => ({ wake() {} }));`;
  Deno.writeTextFileSync(folder.at("worker.js"), source);
  const application = { after: () => () => {}, wakeAddress: () => 1n };
  const context = { manifest: { id: "test", network: {} } };
  const worker = new WorkerClient(`file://${folder.at("worker.js")}`, context, application);
  const root = Deno.realPathSync(folder.path);
  const grant = (id) => worker.tellEveryWorker(id, "grant", { id, path: root, root, isDirectory: true, origin: "" });
  return { worker, grant };
}

const statOf = (id, path) => ({ window: 1, method: "fs.stat", args: { id, base: "", path } });

Deno.test("a mailbox hands over only what its receiver is waiting for", () => {
  const { sender, receiver } = mailboxEnds();
  assert.equal(sender.offer("unasked"), false);
  receiver.open();
  assert.equal(sender.offer("x".repeat(3000)), false);
  assert.equal(sender.offer({ name: "é 😀 \ud800" }), true);
  assert.equal(sender.offer("a second"), false);
  assert.deepEqual(receiver.take(0), { name: "é 😀 \ud800" });
  receiver.open();
  assert.equal(receiver.take(0), undefined);
  assert.equal(sender.offer("too late"), false);
});

Deno.test("nothing in a mailbox overtakes a message in the port", () => {
  const { sender, receiver } = mailboxEnds();
  sender.countMessage();
  receiver.open();
  assert.equal(sender.offer("second"), false);
  assert.equal(receiver.take(0), undefined);
  receiver.countMessage();
  receiver.open();
  assert.equal(sender.offer("second"), true);
  assert.equal(receiver.take(0), "second");
});

Deno.test("quick jobs are each answered once, after the jobs before them", WITH_WORKER, async () => {
  using folder = tempFolder({ "a.txt": "abc" });
  const { worker, grant } = workerIn(folder);
  const wrong = [];
  let answeredAtOnce = 0;
  // Which way a job takes depends on the scheduler, so this goes on until the short cut has been taken often.
  let round = 0;
  await eventually(() => {
    for (const end = round + 200; round < end; round++) {
      const id = `item ${Math.floor(round / 5)}`;
      if (round % 5 === 0) grant(id);
      const isMissing = round % 7 === 0;
      const answers = [];
      worker.callQuick(statOf(id, isMissing ? "b.txt" : "a.txt"), (answer) => answers.push(answer));
      answeredAtOnce += answers.length;
      const deadline = Date.now() + TIMEOUT_MS;
      while (answers.length === 0 && Date.now() < deadline) worker.drain();
      const outcomes = answers.map((answer) => answer.code ?? JSON.parse(answer).size);
      if (outcomes.join() !== (isMissing ? "not-found" : "3")) return wrong.push([round, ...outcomes]);
    }
    assert(answeredAtOnce >= 100);
  });
  assert.deepEqual(wrong, []);
});
