import assert from "node:assert/strict";
import { sleep } from "../support/process.ts";
import { IS_HTTP, runningApp } from "../support/real_app.ts";

/** WebKitGTK replaces the JavaScript context of script messages after 10 to 20 seconds without one. Nothing shows it. */
const IDLE_MS = 21_000;

Deno.test("an app that has been idle survives a late answer and many calls", async () => {
  // A collector that never rests turns a rare crash into a sure one.
  const env = { JSC_collectContinuously: "1" };
  await using app = await runningApp({}, [], { files: { "Docs/a.txt": "" }, args: ["Docs"], env });
  await app.evaluate(() => HTMLtoApp.fs.stat(HTMLtoApp.launchItems[0]));
  // Its answer is the first thing to cross the bridge after the pause.
  await app.begin(() => HTMLtoApp.dialog.open());
  await app.isInFront("Open");
  await sleep(IDLE_MS);
  app.key("Escape");
  assert.deepEqual(await app.outcome(), []);
  const settled = await app.evaluate(async () => {
    const { fs, launchItems: [folder], recent } = HTMLtoApp;
    const call = (index) => index % 2 ? fs.stat(folder, index % 4 === 1 ? "a.txt" : "none") : recent.list();
    const codes = await Promise.all(Array.from({ length: 10_000 }, (_, index) => codeOf(call(index))));
    return codes.filter((code) => code === "no error").length;
  });
  assert.equal(settled, 7500);
});

/** An event is the answer to a call that has waited all along. A wrong one crashes about one app in three. */
async function idleAndThenChangeFocus() {
  await using app = await runningApp({});
  await sleep(IDLE_MS);
  for (let round = 0; round < 6; round++) {
    app.key("ctrl+p");
    await app.isInFront("Print");
    await app.answer("Escape");
    await app.isInFront("Test");
  }
  // WebKit's allocator finds the damage on a thread of its own, by the time that the app is at rest.
  await app.desktop.idle();
  await app.quit();
}

Deno.test("apps that have been idle survive events", async () => {
  // At the HTTP origin, all the apps of one test file have the same port.
  const count = IS_HTTP ? 1 : 6;
  const results = await Promise.allSettled(Array.from({ length: count }, idleAndThenChangeFocus));
  assert.deepEqual(results.filter(({ status }) => status === "rejected"), []);
});
