/**
 * Tells whether the user is in the middle of typing. A dialog that opened then would be answered by the next space or
 * Return, so it waits for a pause, and those keys go to the page.
 */

/** Longer than the gap between two keys of one sentence. */
const PAUSE_MS = 1000;
/** A dialog that follows Return within this time is taken to be what the user asked for, as by a form. */
const RETURN_EFFECT_MS = 200;

/** The Mac's keypad sends U+0003. */
const RETURN_KEYS = ["\r", "\x03"];
const TAB_AND_ESCAPE = ["\t", "\x1B"];

export interface KeyPress {
  /** What the key types, or its control character. Empty for a key such as Shift or an arrow. */
  character: string;
  /** Whether a key such as Control or Command is held. */
  isShortcut: boolean;
  /** Identifies a press that is reported twice, as when WebKit passes an unused key on to the menus. */
  timestamp: number;
}

export class Typing {
  #last?: { timestamp: number; at: number; isReturn: boolean };
  /** One key by itself is a command, such as a space on a button. */
  #isRunOfKeys = false;

  constructor(private readonly after: (milliseconds: number, action: () => void) => void) {}

  keyPressed({ character, isShortcut, timestamp }: KeyPress): void {
    if (isShortcut || TAB_AND_ESCAPE.includes(character)) {
      this.#last = undefined;
      return;
    }
    if (character === "" || timestamp === this.#last?.timestamp) return;
    const at = performance.now();
    this.#isRunOfKeys = this.#last !== undefined && at - this.#last.at < PAUSE_MS;
    this.#last = { timestamp, at, isReturn: RETURN_KEYS.includes(character) };
  }

  /** Calls `openDialog` at once unless the user is typing, and otherwise when they pause. */
  whenPaused(openDialog: () => void): void {
    const isEffectOfReturn = this.#last?.isReturn && performance.now() - this.#last.at < RETURN_EFFECT_MS;
    if (isEffectOfReturn) openDialog();
    else this.#waitForPause(openDialog);
  }

  #waitForPause(openDialog: () => void): void {
    const left = this.#last && this.#isRunOfKeys ? this.#last.at + PAUSE_MS - performance.now() : 0;
    if (left > 0) this.after(Math.ceil(left), () => this.#waitForPause(openDialog));
    else openDialog();
  }
}
