/** Holds back whatever would end a page while it is in the middle of a save. `bridge/page/files/saving.ts` is its other end. */
import * as v from "valibot";
import type { WindowContext } from "./context.ts";

/** How long the saves that are under way may take to finish. */
const SAVING_MS = 60_000;
/** A page that says nothing for so long is taken to hang, as after a save that an endless loop follows. */
const SILENCE_MS = 10_000;
const CHECK_MS = 1000;

export interface Saving {
  /** Calls `done` at once if the page is not saving. */
  whenFinished(done: () => void): void;
}

export function setUpSaving({ page }: WindowContext): Saving {
  let isSaving = false;
  let heardAt = 0;

  function whenFinished(done: () => void): void {
    if (!isSaving) return done();
    const askedAt = performance.now();
    function shouldExtend(): boolean {
      const now = performance.now();
      return now - askedAt < SAVING_MS && now - Math.max(askedAt, heardAt) < SILENCE_MS;
    }
    page.ask("page.finishSaving", null, { milliseconds: CHECK_MS, shouldExtend }, () => done());
  }

  page.handle("page.saving", v.boolean(), (given) => {
    isSaving = given;
    heardAt = performance.now();
  });
  page.onDocumentGone(() => isSaving = false);
  return { whenFinished };
}
