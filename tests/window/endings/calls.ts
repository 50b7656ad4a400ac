/** Calls to the back end that have not been answered yet. */
import assert from "node:assert/strict";
import { textOrNothing } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { DEATH } from "./endings.ts";

async function assertSettles({ ending, outcome }) {
  if (ending === DEATH) assert.match(await outcome(), /^(ok|backend-stopped)$/);
}

export const CALLS = [
  {
    name: "a slow one",
    start: ({ folder }) => HTMLtoApp.backend.slow(folder),
    async check(trial) {
      if (trial.ending === DEATH) return await assertSettles(trial);
      await eventually(() => assert.equal(textOrNothing(`${trial.backendFolder}/slow`), "done"));
    },
  },
  {
    name: "one that never returns",
    start: () => HTMLtoApp.backend.never(),
    // Calls keep their order, so the back end has the first once it has answered a second.
    async whenUnderWay({ subject }) {
      await subject.shows(() => "outcome" in self, true);
      await subject.evaluate(() => HTMLtoApp.backend.pids());
    },
    async check({ ending, outcome }) {
      if (ending === DEATH) assert.equal(await outcome(), "backend-stopped");
    },
  },
  {
    name: "one with a result of this size",
    start: async ({ size }) => {
      if (await HTMLtoApp.backend.large(size) !== textOf(size)) throw { code: "The result is not whole" };
    },
    check: assertSettles,
  },
];
