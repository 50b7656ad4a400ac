import assert from "node:assert/strict";
import { namesIn, textOrNothing } from "../../support/files.ts";
import { eventually, output } from "../../support/process.ts";
import { runningApp } from "../../support/real_app.ts";
import { startServer } from "../../support/services.ts";

Deno.test("the next download of a file clears away what a killed one has left", async () => {
  const half = "x".repeat(100_000);
  const neverEnding = new ReadableStream({ start: (stream) => stream.enqueue(new TextEncoder().encode(half)) });
  const bodies = [neverEnding, "whole"];
  await using server = startServer(() =>
    new Response(bodies.shift(), { headers: { "Content-Disposition": "attachment" } })
  );
  await using app = await runningApp({}, [], { files: { "Docs/other.txt": "" } });
  const docs = app.folder.at("Docs");

  async function download() {
    await app.begin(
      (src) => document.body.append(Object.assign(document.createElement("iframe"), { src })),
      server.url,
    );
    await app.choose(`${docs}/saved.bin`);
  }

  await download();
  await eventually(() => assert(namesIn(docs).some((name) => textOrNothing(`${docs}/${name}`) !== "")));
  // As in a power cut, neither process gets to tidy up after the other.
  app.process.kill("SIGSTOP");
  Deno.kill(Number(output("pgrep", ["-P", String(app.process.pid), "WebKitNetwork"])), "SIGKILL");
  app.process.kill("SIGKILL");
  await app.process.exited();
  await app.launch();
  await download();
  await eventually(() => assert.equal(textOrNothing(`${docs}/saved.bin`), "whole"));
  assert.deepEqual(namesIn(docs), ["other.txt", "saved.bin"]);
});
