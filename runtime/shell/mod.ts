/**
 * All that the core asks of a toolkit. A shell translates and decides nothing.
 *
 * Everything in `Shell` runs on the main thread, inside the native run loop, where promises and timers stand still. So
 * a result that takes time arrives through a callback.
 */
import type { WindowSettings } from "../../common/manifest/mod.ts";
import type { ApplicationShell } from "./application.ts";
import type { DesktopShell } from "./desktop.ts";
import type { DialogShell } from "./dialogs.ts";
import type { FindBarShell } from "./find_bar.ts";
import type { LocationShell } from "./location.ts";
import type { MenuBarShell, WindowMenuShell } from "./menus.ts";
import type { StatusItemShell } from "./status_item.ts";
import type { WebShell } from "./web.ts";
import type { WebViewShell } from "./web_view.ts";
import type { WindowShell } from "./window.ts";

/** The parts of a shell that exist once for the whole app. */
export interface Shell {
  /** Whose conventions the menus and shortcuts follow. */
  readonly platform: "macos" | "linux" | "browser";
  readonly application: ApplicationShell;
  readonly desktop: DesktopShell;
  readonly web: WebShell;
  /** Absent where each window has a menu bar of its own. */
  readonly menuBar?: MenuBarShell;
  /** The dialogs to use when no window is open. */
  readonly dialogs: DialogShell;
  readonly statusItem: StatusItemShell;
  readonly location: LocationShell;
  /** Nothing exists in the toolkit until `window.create` and `webView.create` have been called, in that order. */
  createWindowParts(look: WindowLook): WindowParts;
}

export interface WindowLook extends Pick<WindowSettings, "titleBar" | "backgroundColor"> {
  /** Whether it can be a tab among others of its kind, where the system has tabs. */
  canBeTab: boolean;
}

/** The parts of a shell that exist once for each window. */
export interface WindowParts {
  readonly window: WindowShell;
  readonly webView: WebViewShell;
  readonly menus: WindowMenuShell;
  readonly dialogs: DialogShell;
  readonly findBar: FindBarShell;
  /** Closes the window and frees all of it. No event follows. Never called from inside one of its own events. */
  destroy(): void;
}

export type * from "./application.ts";
export type * from "./desktop.ts";
export type * from "./dialogs.ts";
export type * from "./find_bar.ts";
export type * from "./location.ts";
export type * from "./menus.ts";
export type * from "./status_item.ts";
export type * from "./web.ts";
export type * from "./web_view.ts";
export type * from "./window.ts";
export type * from "./worker.ts";
