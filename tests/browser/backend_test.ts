import assert from "node:assert/strict";
import { installHono, withBackend } from "../support/backends.ts";
import { build, LINUX_TARGET } from "../support/cli.ts";
import { fixture, tempFolder, textOrNothing, writeFiles } from "../support/files.ts";
import { eventually } from "../support/process.ts";
import { startServe } from "../support/serve.ts";
import { startBrowser, untilEqual } from "./support.ts";

const BACKEND = `import { Hono } from "hono";
import { stream } from "hono/streaming";
const release = Promise.withResolvers<void>();
export const describe = (when: Date) => ({ platform: HTMLtoApp.app.platform, year: BigInt(when.getUTCFullYear()) });
export const reversed = (bytes: Uint8Array) => bytes.reverse();
export async function* count(last: number) {
  for (let number = 1; number <= last; number++) yield number;
}
export function greet(name: string) {
  console.log("greeting", name);
  HTMLtoApp.emit("greeted", name);
}
export const save = (text: string) => console.log("saved", text.length);
export const goOn = () => release.resolve();
export const onStop = () => Deno.writeTextFileSync(HTMLtoApp.app.dataFolder + "/stopped.txt", "in order");

const app = new Hono().basePath("/api");
app.all("/echo", async (c) => c.json([c.req.method, c.req.header("X-Note"), await c.req.text()], 201, { "X-Answer": "yes" }));
app.post("/length", async (c) => c.json((await c.req.arrayBuffer()).byteLength));
app.get("/told", (c) => c.json([c.req.url, c.req.header()]));
app.get("/slow", (c) => stream(c, async (out) => {
  await out.write("first");
  await release.promise;
  await out.write("second");
}));
app.get("/page", (c) => c.html("<!doctype html><title>From Hono</title>"));
export default app;`;

function honoProject() {
  const folder = tempFolder();
  writeFiles(folder.at("site"), {
    "index.html": "<title>Notes</title>",
    ...withBackend(BACKEND, { id: "test.notes" }),
  });
  installHono(folder.at("site"));
  return folder;
}

Deno.test("the back end works under serve", async (t) => {
  using folder = honoProject();
  await using server = await startServe(folder, ["site"]);
  await using browser = await startBrowser();
  const first = await browser.open(server.url);
  const second = await browser.open(server.url);
  const { search } = new URL(server.url);

  await t.step("an export is called, with small values and large", async () => {
    const results = await second.evaluate(async () => {
      const { platform, year } = await HTMLtoApp.backend.describe(new Date(0));
      const bytes = await HTMLtoApp.backend.reversed(new Uint8Array(2e6).fill(9, 0, 1));
      return [platform, year === 1970n, bytes.length, bytes.at(-1)];
    });
    assert.deepEqual(results, ["browser", true, 2e6, 9]);
  });
  await t.step("a generator streams", async () => {
    assert.deepEqual(await second.evaluate(() => Array.fromAsync(HTMLtoApp.backend.count(3))), [1, 2, 3]);
  });
  await t.step("an event reaches both tabs, and output reaches the terminal", async () => {
    for (const tab of [first, second]) {
      await tab.evaluate(async () => {
        HTMLtoApp.onBackendEvent("greeted", (name) => self.greeted = name);
        await HTMLtoApp.windows.list();
      });
    }
    await second.evaluate(() => HTMLtoApp.backend.greet("Ada"));
    for (const tab of [first, second]) await untilEqual(tab, () => self.greeted, "Ada");
    await eventually(() => assert.match(server.printed.stderr, /greeting Ada/));
    assert.equal(server.printed.stdout.trim().split("\n").length, 1);
  });
  await t.step("a Hono route gets each method, with headers and a body", async () => {
    for (const method of ["POST", "PUT", "PATCH", "DELETE"]) {
      const answer = await second.evaluate(async (method) => {
        const response = await fetch("/api/echo", { method, body: new Blob(["é"]), headers: { "X-Note": "hi" } });
        return [response.status, response.headers.get("X-Answer"), await response.json()];
      }, method);
      assert.deepEqual(answer, [201, "yes", [method, "hi", "é"]]);
    }
  });
  await t.step("bodies stream both ways, also for a program that shows the secret", async () => {
    const parts = await second.evaluate(async () => {
      const reader = (await fetch("/api/slow")).body.pipeThrough(new TextDecoderStream()).getReader();
      const early = await reader.read();
      await HTMLtoApp.backend.goOn();
      return [early.value, (await reader.read()).value];
    });
    assert.deepEqual(parts, ["first", "second"]);
    const body = ReadableStream.from(Array.from({ length: 3 }, () => new Uint8Array(1e6)));
    assert.equal(await (await fetch(`${server.origin}/api/length${search}`, { method: "POST", body })).json(), 3e6);
  });
  await t.step("it never learns the secret, and nobody else reaches it", async () => {
    const secret = search.split("=")[1];
    const byTab = await second.evaluate(async () => await (await fetch("/api/told")).text());
    const byProgram = await (await fetch(`${server.origin}/api/told${search}`, { headers: { Referer: server.url } }))
      .text();
    for (const told of [byTab, byProgram]) assert(told.includes("/api/told") && !told.includes(secret), told);

    const link = {
      "Sec-Fetch-Site": "same-site",
      "Sec-Fetch-Dest": "document",
      Cookie: `htmltoapp-serve-${server.port}=${secret}`,
    };
    const unmarkedLink = { Cookie: link.Cookie, Accept: "text/html", Referer: "http://127.0.0.1:1/" };
    for (const headers of [{}, link, unmarkedLink]) {
      const response = await fetch(`${server.origin}/api/told`, { headers });
      assert.equal(response.status, 403, await response.text());
    }
    assert.equal(await second.evaluate(async () => (await fetch("/backend.ts")).status), 404);
  });
  await t.step("a page that it makes has the bridge", async () => {
    await second.goto(`${server.origin}/api/page`);
    assert.deepEqual(await second.evaluate(() => [document.title, HTMLtoApp.window.id]), ["From Hono", 2]);
  });
  await t.step("the browser does not ask before a reload during an ordinary POST", async () => {
    const asked = [];
    const note = (dialog) => asked.push(dialog.type()) && dialog.accept();
    first.on("dialog", note);
    await Promise.all([
      first.waitForNavigation(),
      first.evaluate(() => {
        fetch("/api/echo", { method: "POST", body: "{}" }).catch(() => {});
        location.reload();
      }),
    ]);
    first.off("dialog", note);
    assert.deepEqual(asked, []);
  });
  await t.step("the browser asks before a reload that would cut a large call short", async () => {
    const asked = [];
    first.once("dialog", (dialog) => asked.push(dialog.type()) && dialog.dismiss());
    await first.evaluate(() => {
      HTMLtoApp.backend.save("a".repeat(3e6));
      location.reload();
    });
    await eventually(() => assert.match(server.printed.stdout + server.printed.stderr, /saved 3000000/));
    assert.deepEqual(asked, ["beforeunload"]);
  });
  await t.step("a signal waits for a large call in pagehide, and then for onStop", async () => {
    await first.evaluate(() => addEventListener("pagehide", () => HTMLtoApp.backend.save("a".repeat(2e7))));
    server.kill();
    assert.equal((await server.exited()).code, 0, server.printed.stderr);
    await eventually(() => assert.match(server.printed.stdout + server.printed.stderr, /saved 20000000/));
    assert.equal(textOrNothing(folder.at(".local/share/test.notes.serve/backend/stopped.txt")), "in order");
  });
  assert.deepEqual(browser.errors, []);
});

Deno.test("the back end of a built app is served too", async () => {
  using folder = honoProject();
  const { app } = build(folder.at("site"), folder.path, ["--target", LINUX_TARGET]);
  Deno.removeSync(folder.at("site"), { recursive: true });
  await using server = await startServe(folder, [app]);
  const response = await fetch(`${server.origin}/api/length${new URL(server.url).search}`, {
    method: "POST",
    body: "abc",
  });
  assert.equal(await response.json(), 3);
});

Deno.test("the Library example indexes and searches a folder under serve", async () => {
  using folder = tempFolder({ "notes/garden.md": "Plant tomatoes in May.", "notes/trip.md": "A tram in Lisbon." });
  await using server = await startServe(folder, [fixture("library"), "--", "notes"]);
  await using browser = await startBrowser();
  const tab = await browser.open(server.url);
  await untilEqual(tab, () => document.querySelector("#summary").textContent, "2 files");
  await tab.type("#query", "lisbon");
  await untilEqual(tab, () => [...document.querySelectorAll("#hits b")].map((name) => name.textContent), ["trip.md"]);
  assert.deepEqual(browser.errors, []);
});
