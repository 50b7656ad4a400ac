/** The downloads that are being written. They outlive their windows, but not the app. */
import type { AppContext } from "../context.ts";

/** Most downloads come from the page itself, and finish within this time without a question. */
const FINISH_MS = 3000;

export interface RunningDownload {
  name: string;
  /** Removes what it has written so far. */
  discard(): void;
}

export class RunningDownloads {
  readonly #all = new Set<RunningDownload>();
  /** The downloads that the user has chosen not to wait for. */
  readonly #abandoned = new WeakSet<RunningDownload>();
  readonly #endListeners = new Set<() => void>();

  constructor(private readonly context: AppContext) {}

  get areInTheWay(): boolean {
    return this.#wanted().length > 0;
  }

  add(download: RunningDownload): void {
    this.#all.add(download);
  }

  remove(download: RunningDownload): void {
    this.#all.delete(download);
    if (this.areInTheWay) return;
    for (const listener of [...this.#endListeners]) listener();
  }

  /** Gives the downloads a moment to finish. */
  wait(done: () => void): void {
    if (!this.areInTheWay) return done();
    const stopWaiting = (): void => {
      this.#endListeners.delete(stopWaiting);
      cancelLimit();
      done();
    };
    const cancelLimit = this.context.shell.application.after(FINISH_MS, stopWaiting);
    this.#endListeners.add(stopWaiting);
  }

  askToQuit(done: (agreed: boolean) => void): void {
    this.wait(() => {
      const wanted = this.#wanted();
      if (wanted.length === 0) return done(true);
      const subject = wanted.length === 1 ? `"${wanted[0].name}" is` : `${wanted.length} files are`;
      const question = {
        title: `${subject} still being downloaded.`,
        message: "If you quit now, what is not finished will not be saved.",
        buttons: ["Cancel", "Quit Anyway"],
        cancel: 0,
      };
      this.context.windows.dialogs.ask(question, ({ button }) => {
        const agreed = button !== question.cancel;
        for (const download of agreed ? wanted : []) this.#abandoned.add(download);
        done(agreed);
      });
    });
  }

  /** Call just before the process ends. */
  discardAll(): void {
    for (const download of this.#all) download.discard();
  }

  #wanted(): RunningDownload[] {
    return [...this.#all].filter((download) => !this.#abandoned.has(download));
  }
}
