/** One window's tab, through the documents that come and go in it. */
import type { Arrival, TabState, ToShell, ToTab, Welcome } from "../../../bridge/browser/protocol.ts";
import type { PageStart } from "../../../bridge/protocol/messages.ts";
import type { WebViewEvents, WindowEvents } from "../../shell/mod.ts";
import { Connection } from "./connection.ts";

/** A browser does not tell a reload from a closing tab. If no document follows in this time, the tab has closed. */
const NEXT_DOCUMENT_MS = 5000;
/** How long a window waits for a document that has lost its socket, or for a tab that is to open. */
const RETURN_MS = 10 * 60_000;

export interface TabEvents {
  call(json: string, reply: (json: string) => void): void;
  /** This tab could not open another for the window with that key. */
  notOpened(key: string): void;
  ended(): void;
}

type Listener<Type> = (message: Extract<ToShell, { type: Type }>, from: Connection) => void;

export class Tab {
  readonly key = crypto.randomUUID();
  /** The current document's connection, and those of earlier documents whose last calls may still come. */
  readonly connections = new Map<string, Connection>();
  /** `waiting` is for whichever tab comes next, and `offered` for the one that a page has been asked to open. */
  stage: "waiting" | "offered" | "shown" | "left" | "closed" = "waiting";
  /** What the core has asked it to load. */
  address?: string;
  representedPath = "";
  state?: TabState;
  /** The core sets these three as it makes the window. */
  windowEvents!: WindowEvents;
  webViewEvents!: WebViewEvents;
  start!: PageStart;
  readonly #listeners = new Map<ToShell["type"], (message: never, from: Connection) => void>();
  readonly #arrivalListeners: (() => void)[] = [];
  #current?: Connection;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly events: TabEvents) {
    this.on("call", ({ id, json }, from) => events.call(json, (json) => from.send({ type: "reply", id, json })));
    this.on("notOpened", ({ window }) => events.notOpened(window));
    this.on("state", ({ state }) => this.#learn(state));
    this.on("leaving", () => {
      this.stage = "left";
      this.#closeAfter(NEXT_DOCUMENT_MS);
    });
  }

  get isOpen(): boolean {
    return this.stage !== "closed";
  }

  get isConnected(): boolean {
    return this.stage === "shown" && this.#current!.isConnected;
  }

  /** To the current document, if there is one. */
  send(message: ToTab): void {
    this.#current?.send(message);
  }

  on<Type extends ToShell["type"]>(type: Type, listener: Listener<Type>): void {
    this.#listeners.set(type, listener);
  }

  /** Hears that a new document has come, which knows nothing that was sent to the last. */
  onArrival(listener: () => void): void {
    this.#arrivalListeners.push(listener);
  }

  welcome({ url, state }: Arrival): Welcome {
    const earlier = this.#current;
    if (earlier) setTimeout(() => this.connections.delete(earlier.key), NEXT_DOCUMENT_MS);
    const connection: Connection = new Connection({
      message: (message) => this.#receive(message, connection),
      changed: () => this.#watchSocket(),
    });
    this.connections.set(connection.key, connection);
    this.#current = connection;
    this.stage = "shown";
    this.#watchSocket();
    this.webViewEvents.committed(url);
    this.#learn(state);
    for (const listener of this.#arrivalListeners) listener();
    return { window: this.key, connection: connection.key, start: this.start };
  }

  awaitOpening(): void {
    this.stage = "offered";
    this.#closeAfter(RETURN_MS);
  }

  closeIfUnclaimed(): void {
    if (this.stage === "offered") this.close();
  }

  /** Tells the core that the tab is gone. */
  close(): void {
    if (!this.isOpen) return;
    this.stage = "closed";
    this.windowEvents.closed();
  }

  /** The core is done with the window. */
  destroy(): void {
    this.stage = "closed";
    clearTimeout(this.#timer);
    this.send({ type: "end", reason: "closed" });
    this.events.ended();
  }

  #receive(message: ToShell, from: Connection): void {
    // A document's last calls, as in `pagehide`, can come after the next has arrived.
    if (message.type !== "call" && (from !== this.#current || !this.isOpen)) return;
    this.#listeners.get(message.type)?.(message as never, from);
  }

  #learn(state: TabState): void {
    const before = this.state;
    this.state = state;
    this.windowEvents.changed();
    if (state.title !== before?.title) this.webViewEvents.titleChanged(state.title);
    if (state.hasFocus !== (before?.hasFocus ?? false)) this.windowEvents.focusChanged(state.hasFocus);
  }

  #watchSocket(): void {
    if (this.stage !== "shown") return;
    if (this.isConnected) clearTimeout(this.#timer);
    else this.#closeAfter(RETURN_MS);
  }

  #closeAfter(milliseconds: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.close(), milliseconds);
  }
}
