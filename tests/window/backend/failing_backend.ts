/** A back end with an export for each way to fail. */
import assert from "node:assert/strict";
import { isAlive } from "../../support/backends.ts";

export const BACKEND = `import process from "node:process";
import { existsSync } from "node:fs";
const at = (name: string) => HTMLtoApp.app.dataFolder + "/" + name;
const record = (word: string) => Deno.writeTextFileSync(at("record"), word + " ", { append: true });
if (existsSync(at("fails"))) throw new TypeError("No database");
export const pid = () => Deno.pid;
export const never = () => new Promise(() => {});
export const exit = () => process.exit(3);
export const throwLater = () => new Promise(() => setTimeout(() => { throw new Error("From a timer"); }));
export function loop() { record("loop"); while (true); }
export function fillMemory() { const all = []; while (true) all.push(new Array(2 ** 24).fill(0.5)); }
export const spawn = () => new Deno.Command("sleep", { args: ["600"] }).spawn().pid;
export async function slow() { await new Promise((resolve) => setTimeout(resolve, 500)); record("slow"); }
export async function onStop() { await new Promise((resolve) => setTimeout(resolve, 100)); record("stop"); }`;

/** In the page: how a call ends, and one that was waiting beside it. */
const failures = (name) =>
  Promise.all(
    [HTMLtoApp.backend.never(), HTMLtoApp.backend[name]()].map((call) =>
      call.catch(({ code, message }) => `${code}: ${message}`)
    ),
  );

export const pidOf = (app) => app.evaluate(() => HTMLtoApp.backend.pid());

/** Calls the export `name`, which must end the back end for this reason, and leave the page as it was. */
export async function assertStops(app, name, reason) {
  const before = await pidOf(app);
  await app.evaluate(() => void (self.stayed = true));
  const expected = `backend-stopped: The back end ${reason}`;
  assert.deepEqual(await app.evaluate(failures, name), [expected, expected]);
  assert(!isAlive(before));
  assert(await app.evaluate(() => self.stayed));
  assert.match(app.log(), new RegExp(`\\[backend\\] The back end ${reason}`));
}
