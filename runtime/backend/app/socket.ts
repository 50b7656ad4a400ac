/**
 * The main thread's socket to the back end. It bypasses the Worker, which would double the time of a call. The Worker
 * only reports when the socket is ready.
 */
import { lineSplitter } from "../protocol.ts";
import type { Direction, UnixSocket } from "../../process/unix_socket.ts";
import type { ApplicationShell, Cancel } from "../../shell/mod.ts";
import type { WorkerClient } from "../../worker/client.ts";

/** The most that is read, or written, in one turn of the run loop. */
const BYTES_A_TURN = 256 * 1024;
/** Most calls are answered within this time, and waiting that long is cheaper than being woken. */
const QUICK_ANSWER_MS = 1;
/** The first part of that wait is spent awake, which saves the time that a core takes to wake. */
const SPIN_MS = 0.15;
/**
 * How long the Worker stops watching the socket during a run of quick calls, each of which would wake this thread for
 * nothing.
 */
const WATCH_PAUSE_MS = 10;

const encoder = new TextEncoder();

export interface BackendSocketEvents {
  received(line: string): void;
  broken(): void;
}

export class BackendSocket {
  readonly #unsent: Uint8Array<ArrayBuffer>[] = [];
  readonly #watched = new Set<Direction>();
  readonly #buffer = new Uint8Array(BYTES_A_TURN);
  readonly #split = lineSplitter();
  #cancelPause?: Cancel;
  #hadQuickAnswer = false;
  #isOpen = true;

  constructor(
    private readonly socket: UnixSocket,
    private readonly worker: WorkerClient,
    private readonly application: ApplicationShell,
    private readonly events: BackendSocketEvents,
  ) {
    this.#watch("read");
  }

  send(line: string): void {
    this.#unsent.push(encoder.encode(`${line}\n`));
    if (this.#unsent.length === 1) this.#write();
  }

  /** Gives the back end a moment to answer what was just sent. */
  awaitQuickAnswer(): void {
    const spinUntil = performance.now() + SPIN_MS;
    let hasAnswer = false;
    while (!hasAnswer && performance.now() < spinUntil) hasAnswer = this.#read(0);
    if (hasAnswer || this.#read(QUICK_ANSWER_MS)) this.#hadQuickAnswer = true;
    else this.#watch("read");
  }

  /** Delivers what has arrived, then closes the socket. */
  close(): void {
    while (this.#read(0));
    this.#shut();
  }

  #shut(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.#cancelPause?.();
    // The descriptor's number must not go to another file while the Worker watches it.
    if (this.#watched.size === 0) this.socket.close();
  }

  #break(): false {
    this.#shut();
    this.events.broken();
    return false;
  }

  /** Reads from the socket, and returns whether anything came. */
  #read(waitMs: number): boolean {
    if (!this.#isOpen || !this.socket.isReady("read", waitMs)) return false;
    const count = this.socket.read(this.#buffer);
    if (count < 1) return this.#break();
    for (const line of this.#split(this.#buffer.subarray(0, count))) this.events.received(line);
    return true;
  }

  #write(): void {
    let written = 0;
    while (this.#isOpen && this.#unsent.length > 0) {
      if (written >= BYTES_A_TURN || !this.socket.isReady("write")) return this.#watch("write");
      const count = this.socket.write(this.#unsent[0]);
      if (count < 1) return void this.#break();
      written += count;
      this.#unsent[0] = this.#unsent[0].subarray(count);
      if (this.#unsent[0].length === 0) this.#unsent.shift();
    }
  }

  #watch(direction: Direction): void {
    if (!this.#isOpen || this.#watched.has(direction)) return;
    this.#watched.add(direction);
    this.worker.wait("socketReady", { descriptor: this.socket.descriptor, direction }, () => this.#ready(direction));
  }

  #ready(direction: Direction): void {
    this.#watched.delete(direction);
    if (!this.#isOpen) {
      if (this.#watched.size === 0) this.socket.close();
      return;
    }
    if (direction === "write") return this.#write();
    if (this.#read(0)) this.#watch("read");
    else this.#pauseWatch();
  }

  /** Pauses the Worker's watch while quick answers keep coming. Other messages are read along with those. */
  #pauseWatch(): void {
    this.#hadQuickAnswer = false;
    this.#cancelPause?.();
    this.#cancelPause = this.application.after(WATCH_PAUSE_MS, () => {
      if (this.#hadQuickAnswer) this.#pauseWatch();
      else this.#watch("read");
    });
  }
}
