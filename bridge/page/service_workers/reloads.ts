/**
 * Counts the reloads by which a page tries to get under a new service worker's control, so that a reload loop can be
 * ended.
 */
import type { Frame } from "../frame.ts";

/** Passes the count to the next document, through `sessionStorage`. */
const HANDOVER_KEY = "htmltoapp:reloads";
/** A reload after this time is assumed to be the user's. */
const REACTION_MS = 5000;

export interface Reloads {
  /** How many times in a row this page has been loaded again just after it got a worker. */
  readonly count: number;
  noteWorker(): void;
}

export function countReloads(frame: Frame): Reloads {
  const key = (): string => `${HANDOVER_KEY}:${frame.location.pathname}`;
  const [before, leftAt] = (sessionStorage.getItem(key()) ?? "0 0").split(" ").map(Number);
  sessionStorage.removeItem(key());
  const count = Date.now() - leftAt < REACTION_MS ? before : 0;
  let notedAt: number | undefined;

  function handOver(): void {
    if (Date.now() - notedAt! < REACTION_MS) sessionStorage.setItem(key(), `${count + 1} ${Date.now()}`);
  }

  return {
    count,
    noteWorker(): void {
      if (notedAt === undefined) frame.addEventListener("pagehide", handOver, true);
      notedAt = Date.now();
    },
  };
}
