/** Shows native dialogs one after another, and no more of them than a person could want. */
import { RATES } from "../../bridge/protocol/limits.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import type { Typing } from "../../bridge/typing.ts";
import { clipped } from "../guards/arguments.ts";
import { rateLimit } from "../guards/rate_limit.ts";
import { logError } from "../process/log.ts";
import type {
  ApplicationShell,
  Cancel,
  DialogShell,
  MessageAnswer,
  MessageRequest,
  OpenRequest,
  SaveRequest,
} from "../shell/mod.ts";

/** Cancelling a dialog answers it as Escape would, whether it is open or still waits for its turn. */
export interface DialogQueue {
  ask(request: MessageRequest, done: (answer: MessageAnswer) => void): Cancel;
  tell(title: string, message: string): void;
  open(request: OpenRequest, done: (paths: string[]) => void): Cancel;
  save(request: SaveRequest, done: (path: string | undefined) => void): Cancel;
  /** For a dialog of any other kind. */
  present<T>(show: (done: (answer?: T) => void) => void, done: (answer?: T) => void): void;
  /** Says whether a dialog that a page has caused may be shown, and counts it. */
  admits(): boolean;
  /** Like `admits`, but throws an error for the page if no dialog may be shown. */
  admit(): void;
  wasOpenWithin(milliseconds: number): boolean;
  /** Cancels every dialog, now and from now on. */
  cancelAll(): void;
  /** Cancels all dialogs as `cancelAll` does, and calls `done` after the last one's answer. */
  close(done: () => void): void;
}

export function createDialogQueue(application: ApplicationShell, shell: DialogShell, typing: Typing): DialogQueue {
  const waiting: (() => void)[] = [];
  const isWithinRate = rateLimit(RATES.dialogs);
  let closedAt = -Infinity;
  /** Set once the queue has closed. */
  let whenEmpty: (() => void) | undefined;

  function enqueue<T>(show: (done: (answer: T) => void) => void, cancelled: T, done: (answer: T) => void): Cancel {
    let stage: "waiting" | "open" | "over" = "waiting";
    function cancel(): void {
      const wasOpen = stage === "open";
      stage = "over";
      if (wasOpen) shell.dismiss();
    }
    function finish(answer: T): void {
      stage = "over";
      closedAt = performance.now();
      try {
        done(answer);
      } finally {
        waiting.shift();
        if (waiting.length > 0) waiting[0]();
        else whenEmpty?.();
      }
    }
    function showNow(): void {
      if (whenEmpty || stage === "over") return finish(cancelled);
      stage = "open";
      try {
        show(finish);
      } catch (error) {
        logError(error);
        finish(cancelled);
      }
    }
    // On a later turn: macOS cannot begin a sheet inside the last one's handler, and a dialog without a window blocks.
    const begin = (): void => void application.after(0, () => typing.whenPaused(showNow));
    if (whenEmpty) done(cancelled);
    else if (waiting.push(begin) === 1) begin();
    return cancel;
  }

  function ask(request: MessageRequest, done: (answer: MessageAnswer) => void): Cancel {
    const shown = { ...request, title: clipped(request.title), message: clipped(request.message) };
    return enqueue((finish) => shell.message(shown, finish), { button: request.cancel, input: "" }, done);
  }

  function close(done: () => void): void {
    const wasClosed = whenEmpty !== undefined;
    whenEmpty = done;
    if (waiting.length === 0) done();
    else if (!wasClosed) shell.dismiss();
  }

  const admits = (): boolean => !whenEmpty && waiting.length < RATES.dialogs.count && isWithinRate();
  return {
    ask,
    tell: (title, message) => ask({ title, message, buttons: ["OK"], cancel: 0 }, () => {}),
    open: (request, done) => enqueue<string[]>((finish) => shell.open(request, finish), [], done),
    save: (request, done) => enqueue<string | undefined>((finish) => shell.save(request, finish), undefined, done),
    present: (show, done) => enqueue(show, undefined, done),
    admits,
    admit(): void {
      if (!admits()) throw new BridgeError("denied", "Too many dialogs in a short time");
    },
    wasOpenWithin: (milliseconds) => waiting.length > 0 || performance.now() - closedAt < milliseconds,
    cancelAll(): void {
      if (!whenEmpty) close(() => {});
    },
    close,
  };
}
