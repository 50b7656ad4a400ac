/** The run loop is Deno's own. It hears signals, the command that started the app, and the Worker. */
import type { AppManifest } from "../../../common/manifest/mod.ts";
import { LISTENING_LINE } from "../../../common/manifest/serve.ts";
import { logError } from "../../process/log.ts";
import type { ApplicationEvents, ApplicationShell, Cancel } from "../../shell/mod.ts";
import { Arrivals } from "../tabs/arrivals.ts";
import type { Tabs } from "../tabs/mod.ts";
import { openThreadChannel, type ToFront, type ToMain } from "../threads.ts";
import { doNothing } from "./absent.ts";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** How long the tabs may take to hear that the app has quit. */
const QUIT_NOTICE_MS = 3000;

/** As in a native run loop, an error in one event does not end the app. */
function logUncaughtErrors(): void {
  for (const type of ["error", "unhandledrejection"]) {
    addEventListener(type, (event) => {
      event.preventDefault();
      logError(event instanceof ErrorEvent ? event.error : (event as PromiseRejectionEvent).reason);
    });
  }
}

export class BrowserApplication implements ApplicationShell {
  readonly hasDock = false;
  readonly outlivesWindows = true;
  readonly cancelQuit = doNothing;
  /** The files and folders of the command line. */
  paths: string[] = [];
  readonly #front = openThreadChannel<ToFront, ToMain>();
  #isAnnounced = false;
  #wasStopped = false;

  constructor(private readonly manifest: AppManifest, private readonly tabs: Tabs) {}

  run(events: ApplicationEvents, addresses: string[]): Promise<never> {
    this.paths = addresses.filter((address) => address.startsWith("/"));
    const arrivals = new Arrivals(this.manifest, this.tabs, events, this.paths);
    const quit = (): void => {
      this.#wasStopped = true;
      events.quitRequested(true);
    };
    logUncaughtErrors();
    for (const signal of STOP_SIGNALS) Deno.addSignalListener(signal, quit);
    // The `serve` command holds the other end of standard input, so the app ends even if that command is killed.
    Deno.stdin.readable.pipeTo(new WritableStream()).then(quit, quit);
    this.#front.listen((message) => this.#receive(message, events, arrivals));
    events.opened(addresses);
    events.launched();
    return new Promise(doNothing);
  }

  /** Tells the command that a tab can load. */
  announce(): void {
    if (!this.#isAnnounced) console.log(LISTENING_LINE);
    this.#isAnnounced = true;
  }

  exit(): void {
    const reason = this.#wasStopped ? "stopped" : "quit";
    for (const tab of this.tabs.all) tab.send({ type: "end", reason });
    this.#front.send({ type: "stop" });
    setTimeout(() => Deno.exit(0), QUIT_NOTICE_MS);
  }

  after(milliseconds: number, action: () => void): Cancel {
    const timer = setTimeout(action, milliseconds);
    return () => clearTimeout(timer);
  }

  /** The Worker wakes this thread through a channel, which has a name and no address. */
  wakeAddress(): bigint {
    return 0n;
  }

  #receive(message: ToMain, events: ApplicationEvents, arrivals: Arrivals): void {
    switch (message.type) {
      case "wake":
        return events.woken();
      case "listening":
        return this.tabs.disconnectAll();
      case "arrival":
        return this.#front.send({ type: "welcome", request: message.request, ...arrivals.answer(message.json) });
      case "connected":
        return this.#connect(message.connection);
      case "frame":
        return this.tabs.connectionWithKey(message.connection)?.receive(message.frame);
      case "disconnected":
        return this.tabs.connectionWithKey(message.connection)?.disconnect({ hasLeft: message.hasLeft });
      case "stopped":
        return Deno.exit(0);
    }
  }

  #connect(key: string): void {
    const connection = this.tabs.connectionWithKey(key);
    if (connection) connection.connect((frame) => this.#front.send({ type: "frame", connection: key, frame }));
    else this.#front.send({ type: "unknown", connection: key });
  }
}
