/** Counts the work that must be done before a page or a back end ends. */

/** Time for the step that follows from the last one to begin, such as the `close()` after a `write()`. */
const QUIET_MS = 50;
/** Code that never stops starting new work, such as a recorder, is waited for only so many times. */
const MAX_ROUNDS = 100;

export class WorkUnderWay {
  readonly #running = new Set<Promise<unknown>>();
  /** When each source of work stops being expected to start more. */
  readonly #expectedUntil = new Map<object, number>();
  #startedCount = 0;

  get isBusy(): boolean {
    return this.#running.size > 0;
  }

  async track<T>(work: Promise<T>): Promise<T> {
    this.#running.add(work);
    this.#startedCount++;
    try {
      return await work;
    } finally {
      this.#running.delete(work);
    }
  }

  /** For a source whose steps may lie further apart than usual. With 0 it is no longer expected. */
  expectMore(source: object, withinMs: number): void {
    // This is a step too, which another may follow at once.
    this.#startedCount++;
    if (withinMs === 0) this.#expectedUntil.delete(source);
    else this.#expectedUntil.set(source, performance.now() + withinMs);
  }

  async whenIdle(): Promise<void> {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const countBefore = this.#startedCount;
      await Promise.allSettled(this.#running);
      await new Promise((resolve) => setTimeout(resolve, QUIET_MS));
      if (this.#startedCount === countBefore && !this.expectsMore()) return;
    }
  }

  expectsMore(): boolean {
    for (const [source, until] of this.#expectedUntil) {
      if (until < performance.now()) this.#expectedUntil.delete(source);
    }
    return this.#expectedUntil.size > 0;
  }
}

/** Settles as `work` does, or after `milliseconds`. */
export function atMost(milliseconds: number, work: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
