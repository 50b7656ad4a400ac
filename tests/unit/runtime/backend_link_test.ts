import assert from "node:assert/strict";
import { BackendConnection } from "../../../runtime/backend/app/connection.ts";
import { tempFolder } from "../../support/files.ts";

Deno.test("a back end that ends before the app has connected to it is left to give its own reason", () => {
  using folder = tempFolder();
  const listeners = new Map();
  const jobs = [];
  const worker = { on: (name, listener) => listeners.set(name, listener), call: (job, args) => jobs.push([job, args]) };
  const link = new BackendConnection({ worker }, { heard() {}, ended() {} });
  const outcomes = [];

  link.request({ type: "call" }, (outcome) => outcomes.push(outcome.message));
  listeners.get("backend.listening")({ path: folder.at("gone.sock"), secret: "secret" });
  assert.deepEqual(jobs, [["startBackend", null], ["killBackend", { secret: "secret", reason: undefined }]]);
  listeners.get("backend.ended")("The back end threw TypeError: No database");
  assert.deepEqual(outcomes, ["The back end threw TypeError: No database"]);
});
