/**
 * The main thread's connection to the back end. The first request starts it, and its end fails all pending requests.
 */
import type { Outcome } from "../../../bridge/backend/calls.ts";
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import { type FromBackend, type PageRequest, STOP_STAGE_MS, type ToBackend } from "../protocol.ts";
import { logError } from "../../process/log.ts";
import { UnixSocket } from "../../process/unix_socket.ts";
import type { WorkerEvents } from "../../worker/protocol.ts";
import type { AppContext } from "../../app/context.ts";
import { BackendSocket } from "./socket.ts";

/** The longest that a stop may take: its three stages, and a margin. */
const STOP_LIMIT_MS = 3 * STOP_STAGE_MS + 1000;

type WithoutId<T> = T extends unknown ? Omit<T, "id"> : never;

export interface BackendListener {
  heard(message: Exclude<FromBackend, { type: "outcome" }>): void;
  ended(): void;
}

export class BackendConnection {
  readonly #pending = new Map<number, (outcome: Outcome | Error) => void>();
  #endListeners: (() => void)[] = [];
  #socket?: BackendSocket;
  /** The secret of the process that listened last, until its end is reported. */
  #secret?: string;
  /** Messages queued while the back end starts. Undefined at any other time. */
  #unsent?: string[];
  #nextId = 0;

  constructor(private readonly app: AppContext, private readonly listener: BackendListener) {
    app.worker.on("backend.listening", (address) => this.#connect(address));
    app.worker.on("backend.ended", (reason) => this.#ended(new BridgeError("backend-stopped", reason)));
  }

  get isRunning(): boolean {
    return this.#socket !== undefined || this.#unsent !== undefined;
  }

  start(): void {
    if (this.isRunning) return;
    const unsent: string[] = [];
    this.#unsent = unsent;
    this.app.worker.call("startBackend", null, (problem) => {
      if (problem instanceof Error && this.#unsent === unsent) this.#ended(problem);
    });
  }

  request(request: WithoutId<PageRequest>, done: (outcome: Outcome | Error) => void): void {
    const id = this.#nextId++;
    this.start();
    this.#pending.set(id, done);
    this.send(Object.assign(request, { id }));
    if (this.#pending.size === 1) this.#socket?.awaitQuickAnswer();
  }

  /** Sends a message, or drops it if the back end is not running. */
  send(message: ToBackend): void {
    const line = JSON.stringify(message);
    if (this.#socket) this.#socket.send(line);
    else this.#unsent?.push(line);
  }

  /** Lets the back end finish its calls and run `onStop`, within a time limit. */
  stop(done: () => void): void {
    if (!this.isRunning) return done();
    const cancelLimit = this.app.shell.application.after(STOP_LIMIT_MS, () => this.#kill("did not stop in time"));
    this.#endListeners.push(cancelLimit, done);
    this.send({ type: "stop" });
  }

  #connect({ path, secret }: WorkerEvents["backend.listening"]): void {
    this.#secret = secret;
    const socket = UnixSocket.connect(path);
    // The process has failed since it began to listen, and will report why.
    if (!socket) return this.#kill();
    const unsent = this.#unsent ?? [];
    this.#unsent = undefined;
    this.#socket = new BackendSocket(socket, this.app.worker, this.app.shell.application, {
      received: (line) => this.#receive(line),
      broken: () => this.#kill(),
    });
    for (const line of [secret, ...unsent]) this.#socket.send(line);
  }

  #receive(line: string): void {
    try {
      const message: FromBackend = JSON.parse(line);
      if (message.type !== "outcome") return this.listener.heard(message);
      const done = this.#pending.get(message.id);
      this.#pending.delete(message.id);
      done?.(message.outcome);
    } catch (error) {
      logError(error);
    }
  }

  /** Kills the process, whose end and reason the Worker then reports. A Worker that was itself replaced cannot. */
  #kill(reason?: string): void {
    const socket = this.#socket;
    this.app.worker.call("killBackend", { secret: this.#secret, reason }, () => {
      if (socket && socket === this.#socket) {
        this.#ended(new BridgeError("backend-stopped", "The back end has stopped"));
      }
    });
  }

  #ended(problem: Error): void {
    const socket = this.#socket;
    this.#socket = undefined;
    this.#secret = undefined;
    this.#unsent = undefined;
    socket?.close();
    const owed = [...this.#pending.values()];
    const endListeners = this.#endListeners;
    this.#pending.clear();
    this.#endListeners = [];
    for (const done of owed) done(problem);
    this.listener.ended();
    for (const listener of endListeners) listener();
  }
}
