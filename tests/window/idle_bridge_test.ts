import assert from "node:assert/strict";
import { sleep } from "../support/process.ts";
import { runningApp } from "../support/real_app.ts";

/** WebKitGTK replaces the JavaScript context of script messages after 10 to 20 seconds without one. Nothing shows it. */
const IDLE_MS = 21_000;

Deno.test("an app that has been idle survives many calls", async () => {
  // A collector that never rests turns a rare crash into a sure one.
  const env = { JSC_collectContinuously: "1" };
  await using app = await runningApp({}, [], { files: { "Docs/a.txt": "" }, args: ["Docs"], env });
  await app.evaluate(() => HTMLtoApp.fs.stat(HTMLtoApp.launchItems[0]));
  await sleep(IDLE_MS);
  const settled = await app.evaluate(async () => {
    const { fs, launchItems: [folder], recent } = HTMLtoApp;
    const call = (index) => index % 2 ? fs.stat(folder, index % 4 === 1 ? "a.txt" : "none") : recent.list();
    const codes = await Promise.all(Array.from({ length: 10_000 }, (_, index) => codeOf(call(index))));
    return codes.filter((code) => code === "no error").length;
  });
  assert.equal(settled, 7500);
});
