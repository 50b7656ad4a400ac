/**
 * Tells the runtime while a save is under way. A large save takes many steps, so the page must stay until all are done.
 */
import { WorkUnderWay } from "../../../common/system/work_under_way.ts";

const saves = new WorkUnderWay();
/** Absent in a web worker and in a back end, which share code with a page. */
let report: ((isSaving: boolean) => void) | undefined;
let isReported = false;

async function reportUntilIdle(): Promise<void> {
  isReported = true;
  report!(true);
  do await saves.whenIdle(); while (saves.isBusy || saves.expectsMore());
  isReported = false;
  report!(false);
}

/** Closing the window, quitting and leaving the page all wait for `work`, and for the steps that follow it at once. */
export function keepPageFor<T>(work: Promise<T>): Promise<T> {
  if (!report) return work;
  const tracked = saves.track(work);
  if (!isReported) reportUntilIdle();
  return tracked;
}

/** Also delays closing the page by up to `withinMs`, until the next step of `source` begins. 0 ends that wait. */
export function expectNextStep(source: object, withinMs: number): void {
  if (!report) return;
  saves.expectMore(source, withinMs);
  if (!isReported) reportUntilIdle();
}

/** Calls `changed` when saving starts or stops, and returns the saves under way. */
export function watchSaves(changed: (isSaving: boolean) => void): WorkUnderWay {
  report = changed;
  return saves;
}
