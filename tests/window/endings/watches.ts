/** Watches of a folder, which the system must be rid of once their owner has gone. */
import assert from "node:assert/strict";
import { namesIn, textOrNothing, writeFiles } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { DEATH } from "./endings.ts";

function isWatched({ docs, pids }) {
  const inotifyWatch = ` ino:${Deno.statSync(docs).ino.toString(16)} `;
  const descriptors = `/proc/${pids.app}/fdinfo`;
  return namesIn(descriptors).some((name) => textOrNothing(`${descriptors}/${name}`).includes(inotifyWatch));
}

const watch = {
  /** The last change is still on its way when the ending comes. */
  async whenUnderWay(trial) {
    await trial.subject.shows(() => self.isWatching, true);
    assert(isWatched(trial));
    writeFiles(trial.docs, { "before.txt": "" });
  },
  check() {},
  afterWitness: (trial) => eventually(() => assert(!isWatched(trial), "The folder is still watched")),
};

export const WATCHES = [
  {
    ...watch,
    name: "the page's",
    start: async ({ folder }) => {
      self.changes = [];
      self.stopWatch = HTMLtoApp.fs.watch(docs.item, (change) => changes.push(JSON.stringify(change)), folder);
      await stopWatch.ready;
      self.isWatching = true;
    },
    async check({ ending, subject, docs }) {
      if (ending !== DEATH) return;
      writeFiles(docs, { "after.txt": "" });
      await subject.shows(() => changes.join().includes("after.txt"), true);
      await subject.evaluate(() => stopWatch());
    },
  },
  {
    ...watch,
    name: "the back end's, for a page's stream",
    start: async ({ folder }) => {
      for await (const _ of HTMLtoApp.backend.changes(docs.item, folder)) self.isWatching = true;
    },
  },
];
