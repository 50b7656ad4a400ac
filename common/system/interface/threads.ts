/**
 * Threads that run a script, and their messages. A message is copied, and may hold JSON's values, `undefined`, bigints
 * and buffers. Messages arrive in order. The main thread's event loop stands still, so it has to ask for them.
 */

/** A thread, as the main thread sees it. */
export interface Thread<Sent, Received> {
  /** `transfer` is a buffer in the message that is handed over, and not copied. */
  send(message: Sent, transfer?: ArrayBuffer): void;
  /**
   * Sends a message that survives JSON, and gives the next message if the thread hands that over within a fraction of
   * a millisecond. An engine may always give nothing, and the answer then arrives as any other.
   */
  sendAndWait(message: Sent): Received | undefined;
  /** Gives the next message, or nothing if none has come within `waitMs`. */
  receive(waitMs?: number): Received | undefined;
  /** Only for a thread that was started with `isMonitored`. It must send a message soon after its start. */
  isAlive(): boolean;
  close(): void;
}

/** The main thread, as a thread that it has started sees it. */
export interface MainThread<Sent, Received> {
  /** Does not wake the main thread. */
  send(message: Sent, transfer?: ArrayBuffer): void;
  /** Hands a message that survives JSON to a waiting `sendAndWait`. If this gives false, use `send`. */
  handOver(message: Sent): boolean;
  listen(listener: (message: Received) => void): void;
}

export interface Threads {
  /** The name that this thread was started with. The main thread has none. */
  currentName(): string | undefined;
  start<Sent, Received>(
    scriptUrl: string,
    options: { name: string; setup: unknown; isMonitored: boolean },
  ): Thread<Sent, Received>;
  /** A started thread's script calls this at once. The listener gets a copy of `setup`. */
  onStart<Setup, Sent, Received>(listener: (setup: Setup, main: MainThread<Sent, Received>) => void): void;
  /** Without a listener, an uncaught error or an unhandled rejection ends the thread. */
  onUncaughtError(listener: (error: unknown) => void): void;
}
