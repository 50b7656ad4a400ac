/** Holds back whatever would end a page while it is in the middle of a save. `bridge/page/files/saving.ts` is its other end. */
import * as v from "valibot";
import type { WindowContext } from "./context.ts";

/** How long the saves that are under way may take to finish. */
const SAVING_MS = 60_000;

export interface Saving {
  /** Calls `done` at once if the page is not saving. */
  whenFinished(done: () => void): void;
}

export function setUpSaving({ page }: WindowContext): Saving {
  let isSaving = false;

  function whenFinished(done: () => void): void {
    if (isSaving) page.ask("page.finishSaving", null, { milliseconds: SAVING_MS }, () => done());
    else done();
  }

  page.handle("page.saving", v.boolean(), (given) => void (isSaving = given));
  page.onDocumentGone(() => isSaving = false);
  return { whenFinished };
}
