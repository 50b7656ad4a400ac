/** Ways to tell a page's own code that something has happened. */
import type { EventDetails, Unsubscribe } from "../htmltoapp.d.ts";
import { invalid } from "./channel.ts";

export function dispatch<Name extends keyof EventDetails>(name: Name, detail: EventDetails[Name]): void {
  dispatchEvent(new CustomEvent(name, { detail }));
}

/** Shows an error of the page's own as uncaught, without stopping what called it. */
export function rethrowLater(error: unknown): void {
  setTimeout(() => {
    throw error;
  });
}

export function checkListener(listener: unknown): void {
  if (typeof listener !== "function") throw invalid("The listener must be a function");
}

export class Listeners<Args extends unknown[]> {
  readonly #entries = new Set<{ listener: (...args: Args) => unknown }>();

  readonly add = (listener: (...args: Args) => unknown): Unsubscribe => {
    checkListener(listener);
    const entry = { listener };
    this.#entries.add(entry);
    return () => void this.#entries.delete(entry);
  };

  get isEmpty(): boolean {
    return this.#entries.size === 0;
  }

  tell(...args: Args): void {
    for (const { listener } of [...this.#entries]) {
      try {
        listener(...args);
      } catch (error) {
        rethrowLater(error);
      }
    }
  }

  /** Calls the listeners in turn, until one returns `false`. One that throws is ignored. */
  allAgree(...args: Args): Promise<boolean> {
    return this.#askInTurn(args, { errorRefuses: false });
  }

  /** Calls the listeners in turn, until one returns `false` or throws. */
  allSucceed(...args: Args): Promise<boolean> {
    return this.#askInTurn(args, { errorRefuses: true });
  }

  async #askInTurn(args: Args, { errorRefuses }: { errorRefuses: boolean }): Promise<boolean> {
    for (const { listener } of [...this.#entries]) {
      try {
        if (await listener(...args) === false) return false;
      } catch (error) {
        rethrowLater(error);
        if (errorRefuses) return false;
      }
    }
    return true;
  }
}
