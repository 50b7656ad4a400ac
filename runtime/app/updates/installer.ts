/** Checks and installs through the Worker, for pages and for the menu alike. Those who ask at once share one job. */
import type { Update } from "../../../bridge/htmltoapp.d.ts";
import type { Installed } from "../../updater/main.ts";
import type { AppContext } from "../context.ts";
import type { Quitting } from "../quitting.ts";

type Done<T> = (result: T | Error) => void;

export class Installer {
  readonly #checking: Done<Update | null>[] = [];
  readonly #installing: Done<void>[] = [];
  #installed?: Installed;

  /** `changed` hears that an installation has begun or ended. */
  constructor(
    private readonly context: AppContext,
    private readonly quitting: Quitting,
    private readonly changed: () => void,
  ) {}

  get isInstalling(): boolean {
    return this.#installing.length > 0;
  }

  /** Whether the new version is in place, and waits for the relaunch. */
  get isInstalled(): boolean {
    return this.#installed !== undefined;
  }

  check(done: Done<Update | null>): void {
    if (this.#installed) return done(this.#waitingUpdate()!);
    if (this.#checking.push(done) > 1) return;
    this.context.worker.call("checkForUpdate", null, (result) => {
      for (const each of this.#checking.splice(0)) each(this.#waitingUpdate() ?? result);
    });
  }

  install(done: Done<void>): void {
    if (this.#installed) return done();
    if (this.#installing.push(done) > 1) return;
    this.changed();
    this.context.worker.call("installUpdate", null, (result) => {
      if (!(result instanceof Error)) this.#installed = result;
      const waiting = this.#installing.splice(0);
      this.changed();
      for (const each of waiting) each(result instanceof Error ? result : undefined);
    });
  }

  /** If the user keeps the app open, the new version starts with the next launch. */
  relaunch(): void {
    this.quitting.quitAndRelaunch();
  }

  #waitingUpdate(): Update | undefined {
    return this.#installed && { version: this.#installed.version, notes: this.#installed.notes, size: 0 };
  }
}
