import type { MenuEntry } from "./menus.ts";

export type Cancel = () => void;

export interface ApplicationEvents {
  /** The run loop has started, and the window may open. */
  launched(): void;
  /** Absolute paths and links, from the desktop or a second launch. Those that start the app come before `launched`. */
  opened(addresses: string[]): void;
  /** The user started the app again, or clicked its Dock icon. */
  reopened(): void;
  /** The user or the system wants the app to end. The shell waits for `exit`, or unless `forced`, for `cancelQuit`. */
  quitRequested(forced: boolean): void;
  /** The user has opened the Dock icon's menu. */
  dockMenu(): MenuEntry[];
  /** The Worker has left messages. */
  woken(): void;
}

export interface ApplicationShell {
  /** Whether an app without a window still has an icon that brings it back. */
  readonly hasDock: boolean;
  /** Whether the app goes on without a window whatever its settings, as a server does. */
  readonly outlivesWindows?: boolean;
  /**
   * Enters the run loop. It returns only if another copy of the app is running and has taken `addresses` over. A shell
   * on Deno's own event loop returns a promise that never settles.
   */
  run(events: ApplicationEvents, addresses: string[]): void | Promise<never>;
  /** Ends the process. */
  exit(): void;
  cancelQuit(): void;
  /** Has the app in this place started once the process has ended, to open `addresses`. A browser's shell cannot. */
  relaunchAfterExit?(app: { folder: string; executable: string }, addresses: string[]): void;
  /** Runs `action` on a later turn of the run loop, also while a menu or a dialog is open. */
  after(milliseconds: number, action: () => void): Cancel;
  /** What this platform's `WorkerShell` needs to reach the main thread. */
  wakeAddress(): bigint;
}
