import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { DRAFT_PART_SIZE as PART } from "../../../bridge/protocol/handle_calls.ts";
import { namesIn } from "../../support/files.ts";
import { IS_HTTP, page, runningApp } from "../../support/real_app.ts";

/** Differs from place to place, so that a part in the wrong place shows. */
const bytesFor = (length, seed) => new Uint8Array(length).map((_, index) => (index + seed) % 251);

const head = `<meta name="htmltoapp:open-with" content="role=editor; folders=true"><script>
  launchQueue.setConsumer(({ files }) => self.folder = files[0]);
  bytesFor = ${bytesFor};
</script>`;
const site = { "index.html": page("", head) };

/** Runs that fill a part exactly, cross its end, are cut short by a seek or a truncation, and overwrite one another. */
const STEPS = [
  { length: 10 },
  { length: PART - 10 },
  { length: 2.5 * PART, asBlob: true },
  { position: 5, length: 3 },
  { position: 7, length: PART + 1 },
  { size: 3 * PART + 1 },
  { position: 4 * PART, length: 0 },
  { position: 3 * PART - 1, length: 20 },
];

function expectedContent() {
  const content = new Uint8Array(4 * PART);
  let at = 0;
  for (const [seed, { position, length, size }] of STEPS.entries()) {
    if (size !== undefined) {
      content.fill(0, size);
      continue;
    }
    at = position ?? at;
    content.set(bytesFor(length, seed), at);
    at += length;
  }
  return content;
}

Deno.test("long writes", async (t) => {
  await using app = await runningApp(site, [], { files: { "Docs/Sub/a.txt": "" }, args: ["Docs"] });
  const { at } = app.folder;

  async function writeSteps(name) {
    await app.evaluate(
      async (name, steps) => {
        const stream = await (await folder.getFileHandle(name, { create: true })).createWritable();
        for (const [seed, { position, length, size, asBlob }] of steps.entries()) {
          const bytes = bytesFor(length ?? 0, seed);
          if (size !== undefined) await stream.truncate(size);
          else await stream.write({ type: "write", position, data: asBlob ? new Blob([bytes]) : bytes });
        }
        await stream.close();
      },
      name,
      STEPS,
    );
    assert.equal(Buffer.compare(Deno.readFileSync(at("Docs", name)), expectedContent()), 0);
  }

  /** A part that goes as a message is turned into Base64 first. */
  const encodedLength = () => app.evaluate(() => self.encoded);
  await app.evaluate(() => {
    const { toBase64 } = Uint8Array.prototype;
    self.encoded = 0;
    Uint8Array.prototype.toBase64 = function () {
      self.encoded += this.length;
      return toBase64?.call(this);
    };
  });

  await t.step("go as the bodies of requests, in order with the short ones", async () => {
    await writeSteps("posted");
    assert(await encodedLength() < PART);
  });

  await t.step("report why a part was not written", async () => {
    await app.evaluate(async () => {
      self.stream = await (await (await folder.getDirectoryHandle("Sub")).getFileHandle("a.txt")).createWritable();
    });
    Deno.removeSync(at("Docs/Sub"), { recursive: true });
    assert.equal(await app.evaluate((size) => codeOf(stream.write(new Uint8Array(size))), PART), "NotFoundError");
    assert.deepEqual(namesIn(at("Docs")), ["posted"]);
  });

  await t.step("are refused from the site's own script, whose Blob would crash WebKitGTK if it were read", async () => {
    const status = await app.evaluate(async () => {
      return (await fetch("/.htmltoapp/drafts/1/0", { method: "POST", body: new Blob(["text"]) })).status;
    });
    assert.equal(status, IS_HTTP ? 400 : 403);
  });

  await t.step("go as messages where the page's policy forbids the requests", async () => {
    await app.evaluate(() => {
      const policy = { httpEquiv: "Content-Security-Policy", content: "connect-src 'none'" };
      document.head.append(Object.assign(document.createElement("meta"), policy));
    });
    await writeSteps("sent");
    assert(await encodedLength() > 4 * PART);
  });
});
