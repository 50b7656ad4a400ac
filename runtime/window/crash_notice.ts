/**
 * Tells the user what a crash has cost: once, however many windows shared the process, and only in a visible window.
 */
import type { App } from "../app/mod.ts";
import type { AppWindow } from "../app/windows.ts";
import type { DialogQueue } from "../dialogs/queue.ts";

/** The windows of one process hear of its end one after another, well within this time. */
const DEBOUNCE_MS = 100;

/** What became of a window. It is `abandoned` when reloading has not helped. */
export type Outcome = "reloaded" | "closed" | "abandoned";

interface Loss {
  title: string;
  outcome: Outcome;
}

/** Describes the affected windows in a sentence, if there are any. */
function sentenceFor(losses: Loss[], verb: string): string | undefined {
  if (losses.length === 0) return undefined;
  return losses.length === 1 ? `"${losses[0].title}" was ${verb}.` : `${losses.length} windows were ${verb}.`;
}

function wordsFor(losses: Loss[]): { title: string; message: string } {
  const reloaded = sentenceFor(losses.filter(({ outcome }) => outcome === "reloaded"), "reloaded");
  const closed = sentenceFor(losses.filter(({ outcome }) => outcome !== "reloaded"), "closed");
  const subject = losses.length === 1 ? "Its page" : "Their pages";
  const cause = losses.some(({ outcome }) => outcome === "abandoned") ? "kept crashing" : "crashed";
  return {
    title: [reloaded, closed].filter(Boolean).join(" "),
    message: `${subject} ${cause}. Changes that were not saved may be lost.`,
  };
}

class CrashNotice {
  /** What the user has not been told yet. */
  readonly #losses = new Map<AppWindow, Loss>();
  #isGathering = false;
  #isOpen = false;

  constructor(private readonly app: App) {}

  add(window: AppWindow, outcome: Outcome): void {
    this.#losses.set(window, { title: window.title(), outcome });
    if (this.#isGathering) return;
    this.#isGathering = true;
    this.app.shell.application.after(DEBOUNCE_MS, () => {
      this.#isGathering = false;
      this.#offer();
    });
  }

  /** Shows the message in the first window that is or becomes visible. Reloaded windows are preferred. */
  #offer(): void {
    const { windows } = this.app;
    if (windows.all.length === 0) return this.#tell(windows.dialogs);
    const reloaded = windows.all.filter((window) => this.#losses.has(window));
    for (const window of [...reloaded, ...windows.all]) {
      window.shell.window.whenVisible(() => {
        if (window.isOpen() && this.#concerns(window)) this.#tell(window.dialogs);
      });
    }
  }

  /** Whether this window may show the message. Any window may report on one that was not reloaded. */
  #concerns(window: AppWindow): boolean {
    return this.#losses.has(window) || [...this.#losses.values()].some(({ outcome }) => outcome !== "reloaded");
  }

  #tell(dialogs: DialogQueue): void {
    if (this.#isOpen || this.#isGathering) return;
    // The user may have closed a reloaded window since.
    const losses = [...this.#losses].filter(([window, { outcome }]) => outcome !== "reloaded" || window.isOpen());
    this.#losses.clear();
    if (losses.length === 0) return;
    this.#isOpen = true;
    dialogs.ask({ ...wordsFor(losses.map(([, loss]) => loss)), buttons: ["OK"], cancel: 0 }, () => {
      this.#isOpen = false;
      // The message has covered a window that crashed again behind it.
      for (const [window] of losses) {
        if (this.#losses.get(window)?.outcome === "reloaded") this.#losses.delete(window);
      }
      if (this.#losses.size > 0) this.#offer();
    });
  }
}

const notices = new WeakMap<App, CrashNotice>();

/** Call before the window is closed, while it still has its title. */
export function reportCrash(app: App, window: AppWindow, outcome: Outcome): void {
  const notice = notices.get(app) ?? new CrashNotice(app);
  notices.set(app, notice);
  notice.add(window, outcome);
}
