/** Streams from the back end. Whatever ends them, the generator behind each runs its `finally`. */
import assert from "node:assert/strict";
import { namesIn } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { IS_HTTP } from "../../support/real_app.ts";
import { DEATH } from "./endings.ts";

/** `failure` is how the page's reading ends if the back end dies. */
function stream(name, failure, start) {
  return {
    name,
    start,
    whenUnderWay: ({ subject }) => subject.shows(() => self.hasTicked, true),
    async check({ ending, outcome, backendFolder }) {
      if (ending === DEATH) assert.match(await outcome(), failure);
      else await eventually(() => assert(namesIn(backendFolder).includes("released"), "finally has not run"));
    },
  };
}

export const STREAMS = [
  stream("a generator in a loop", /^backend-stopped$/, async ({ folder }) => {
    for await (const _ of HTMLtoApp.backend.ticks(folder)) self.hasTicked = true;
  }),
  stream("a generator that nobody reads", /^ok$/, async ({ folder }) => {
    await HTMLtoApp.backend.ticks(folder).next();
    self.hasTicked = true;
  }),
  // Debian 12's libsoup takes a chunked body that breaks off between two chunks for a whole one.
  stream("a route's body", IS_HTTP ? /^(ok|TypeError)$/ : /^backend-stopped$/, async ({ folder }) => {
    const reader = (await fetch(`/api/ticks/${folder}`)).body.getReader();
    while (!(await reader.read()).done) self.hasTicked = true;
  }),
  stream("an EventSource", /^ok$/, async ({ folder }) => {
    const source = new EventSource(`/api/ticks/${folder}`);
    source.onmessage = () => self.hasTicked = true;
    await new Promise((resolve) => source.onerror = resolve);
    source.close();
  }),
];
