/** The tab's connection to the shell. It replaces a socket that drops, and no message is lost or repeated. */
import { Link } from "../../browser/link.ts";
import { PATHS, type ToShell, type ToTab, UNKNOWN_CONNECTION } from "../../browser/protocol.ts";
import { BridgeError } from "../../protocol/messages.ts";

/** The wait before each attempt doubles from the first to the longest. */
const RETRY_MS = { first: 100, longest: 3000 } as const;

/** Saved before the page's scripts can replace them, as a test's fake clock does. */
const { WebSocket } = self;
const later = setTimeout.bind(self);

type Request =
  | { type: "call"; json: string }
  | { type: "list"; folder: string | null }
  | { type: "exists"; path: string };

export interface SocketEvents {
  message(message: ToTab): void;
  /** After `forgotten` no new socket is tried. */
  status(status: "connected" | "reconnecting" | "forgotten"): void;
}

export class ShellSocket {
  readonly #link = new Link<ToShell>();
  readonly #pending = new Map<number, (result: string | Error) => void>();
  readonly #url: string;
  #socket!: WebSocket;
  #lastId = 0;
  #failures = 0;
  /** The error for all further calls, once the connection has ended. */
  #ending?: BridgeError;

  constructor(connection: string, private readonly events: SocketEvents) {
    this.#url = location.origin.replace(/^http/, "ws") + PATHS.socket + connection;
    this.#connect();
  }

  send(message: ToShell): void {
    if (!this.#ending) this.#link.send(message);
  }

  request(request: Request): Promise<string> {
    if (this.#ending) return Promise.reject(this.#ending);
    this.#lastId++;
    const id = this.#lastId;
    return new Promise((resolve, reject) => {
      this.#pending.set(id, (result) => typeof result === "string" ? resolve(result) : reject(result));
      this.send({ ...request, id });
    });
  }

  /** Calls under way, and later ones, reject with `reason`. */
  close(reason: string): void {
    this.#ending = new BridgeError("io", reason);
    this.#socket.close();
    for (const settle of this.#pending.values()) settle(this.#ending);
    this.#pending.clear();
  }

  #connect(): void {
    const socket = new WebSocket(this.#url);
    this.#socket = socket;
    socket.onopen = () => {
      this.#failures = 0;
      this.#link.connect((frame) => socket.readyState === WebSocket.OPEN && socket.send(frame));
      this.events.status("connected");
    };
    socket.onmessage = ({ data }) => this.#receive(data);
    socket.onclose = ({ code }) => this.#replaceSocket(code);
  }

  #receive(frame: string): void {
    const message = this.#link.receive(frame) as ToTab | undefined;
    if (message?.type === "reply") {
      this.#pending.get(message.id)?.(message.json);
      this.#pending.delete(message.id);
    } else if (message) {
      this.events.message(message);
    }
  }

  #replaceSocket(code: number): void {
    this.#link.disconnect();
    if (this.#ending) return;
    if (code === UNKNOWN_CONNECTION) {
      this.events.status("forgotten");
      return;
    }
    if (this.#failures > 0) this.events.status("reconnecting");
    later(() => this.#connect(), Math.min(RETRY_MS.longest, RETRY_MS.first * 2 ** this.#failures));
    this.#failures++;
  }
}
