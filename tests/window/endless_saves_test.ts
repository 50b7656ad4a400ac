/** A page that seems to save for ever must not keep its window or the app for the minute that a real save may take. */
import assert from "node:assert/strict";
import { withBackend } from "../support/backends.ts";
import { textOrNothing } from "../support/files.ts";
import { eventually } from "../support/process.ts";
import { page, runningApp } from "../support/real_app.ts";

const BACKEND = `let pollCount = 0;
export const countPolls = () => pollCount;
export default {
  async fetch() {
    pollCount++;
    await new Promise((resolve) => setTimeout(resolve, 2000));
    return new Response("");
  },
};`;

const SITE = {
  ...withBackend(BACKEND),
  "index.html": page("", `<meta name="htmltoapp:open-with" content="role=editor; folders=true">`),
};

Deno.test("a page that never stops saving can be left", async (t) => {
  await using app = await runningApp(SITE, [], { files: { "Docs/saved.txt": "" }, args: ["Docs"] });
  const item = await app.evaluate(() => HTMLtoApp.launchItems[0]);

  await t.step("a link is followed while the page polls a route with POST", async () => {
    await app.evaluate(() => {
      function poll() {
        const request = new XMLHttpRequest();
        request.open("POST", "/api/poll");
        request.onload = poll;
        request.send("{}");
      }
      poll();
    });
    await app.goTo("/?next");
    assert(await app.evaluate(() => HTMLtoApp.backend.countPolls()) < 15);
  });

  // The wait for the exit is itself shorter than the wait for a save and for the unload handlers together.
  await t.step("SIGTERM ends an app whose page hangs right after a save", async () => {
    await app.begin(async (item) => {
      await HTMLtoApp.fs.writeText(item, "saved", "saved.txt");
      while (true);
    }, item);
    await eventually(() => assert.equal(textOrNothing(app.folder.at("Docs/saved.txt")), "saved"));
    app.process.kill("SIGTERM");
    assert.equal((await app.process.exited()).code, 0);
  });
});
