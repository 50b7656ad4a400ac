/** The loop takes a whole core for 20 seconds, so this belongs to `test:slow`. */
import assert from "node:assert/strict";
import { isAlive, withBackend } from "../../support/backends.ts";
import { runningApp } from "../../support/real_app.ts";
import { assertStops, BACKEND, pidOf } from "./failing_backend.ts";

Deno.test("a back end in an endless loop is stopped, and the next call starts it again", async () => {
  await using app = await runningApp(withBackend(BACKEND));
  await assertStops(app, "loop", "was busy for 20 seconds without a pause");
  assert(isAlive(await pidOf(app)));
});
