import type { NotificationPermission } from "../../bridge/protocol/calls.ts";

export interface NotificationRequest {
  /** A notification replaces an earlier one with its id. */
  id: string;
  title: string;
  body: string;
  silent: boolean;
}

export type NotificationListener = (id: string, event: "click" | "close") => void;

export interface NotificationShell {
  /** What the system allows now, in an app that has asked before. */
  permission(): Promise<NotificationPermission>;
  requestPermission(): Promise<NotificationPermission>;
  show(request: NotificationRequest): Promise<void>;
  close(id: string): void;
}

/** The part of a shell that runs in the Worker. */
export interface WorkerShell {
  /** Takes the place of the core's server for the HTTP origin. `answer` gives what the app serves, unguarded. */
  serveOrigin?(answer: (request: Request) => Promise<Response>): void;
  /**
   * Whether WebKit holds the client's end of this connection within 127.0.0.1. Undefined if the system does not show
   * WebKit's network process or its descriptors at all. Absent beside `serveOrigin`.
   */
  isWebViewConnection?(clientPort: number, serverPort: number): boolean | undefined;
  /** Has the main thread's `woken` called soon. */
  wake(): void;
  /** Copies extended attributes, and so Finder's tags, where it can. */
  copyAttributes(from: string, to: string): void;
  /** Called once. It is here because macOS answers on threads of its own, which only a Worker can serve. */
  notifications(listener: NotificationListener): NotificationShell;
}
