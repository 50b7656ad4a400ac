/** What passes between a browser's tab and the shell that stands for it under `serve`. */
import { RESERVED_PATH } from "../../common/site/reserved_path.ts";
import type { Rect, Screen } from "../htmltoapp.d.ts";
import type { PageStart } from "../protocol/messages.ts";

export const PATHS = {
  health: `${RESERVED_PATH}health`,
  script: `${RESERVED_PATH}tab.js`,
  /** Takes an `Arrival`, and answers with a `Welcome`. */
  arrival: `${RESERVED_PATH}arrival`,
  /** Followed by the key of a connection. */
  socket: `${RESERVED_PATH}socket/`,
} as const;

/** A tab that is opened for a window of the core's has this name, and then the window's key. */
export const TAB_NAME_PREFIX = "htmltoapp-window-";
/** The WebSocket close code for a connection that the shell does not know. Trying again is of no use. */
export const UNKNOWN_CONNECTION = 4000;

export interface TabState {
  bounds: Rect;
  screen: Screen;
  fullscreen: boolean;
  hasFocus: boolean;
  title: string;
}

/** A document has started in a tab. */
export interface Arrival {
  url: string;
  state: TabState;
  /** The key of the window that the tab has been until now, or was opened for. */
  window?: string;
  /** The key of the window whose page has opened the tab. */
  opener?: string;
}

export interface Welcome {
  window: string;
  /** The key of this document's connection. */
  connection: string;
  start: PageStart;
}

export interface MessageQuestion {
  kind: "message";
  title: string;
  message: string;
  buttons: string[];
  cancel: number;
}

export interface OpenQuestion {
  kind: "open";
  multiple: boolean;
  files: boolean;
  folders: boolean;
  extensions: string[];
  listing: PanelListing;
}

export interface SaveQuestion {
  kind: "save";
  suggestedName: string;
  extensions: string[];
  listing: PanelListing;
}

export interface MenuQuestion {
  kind: "menu";
  rows: MenuRow[];
}

/** The answer is a button's index, the chosen paths, or a row's id. Null cancels. */
export type Question = MessageQuestion | OpenQuestion | SaveQuestion | MenuQuestion;
export type Answer = number | string[] | null;

export interface PanelEntry {
  name: string;
  path: string;
  isDirectory: boolean;
}

export interface PanelListing {
  /** The folders from an item of the command line down to this one. Empty for the list of those items. */
  trail: PanelEntry[];
  entries: PanelEntry[];
  /** Why there are no entries, if the folder cannot be read. */
  problem?: string;
}

export type MenuRow = "separator" | {
  id: number;
  title: string;
  disabled: boolean;
  checked?: boolean;
  submenu?: MenuRow[];
};

export interface Shortcut {
  id: number;
  /** One lower-case character, or a key's name. */
  key: string;
  /** Control, or Command in a browser on a Mac. */
  control?: boolean;
  meta?: boolean;
  alt?: boolean;
  shift?: boolean;
}

export interface TabOpening {
  url: string;
  /** The key of the window that the new tab is to be. Absent for a link to another site. */
  window?: string;
}

export type ToShell =
  | { type: "call"; id: number; json: string }
  | { type: "list"; id: number; folder: string | null }
  | { type: "exists"; id: number; path: string }
  | { type: "answer"; question: number; answer: Answer }
  | { type: "shortcut"; id: number }
  | { type: "state"; state: TabState }
  | { type: "notOpened"; window: string }
  | { type: "leaving" };

export type ToTab =
  | { type: "reply"; id: number; json: string }
  | { type: "ask"; id: number; question: Question }
  | { type: "dismiss"; id: number }
  | { type: "shortcuts"; shortcuts: Shortcut[] }
  /** Null gives the page its own title back. */
  | { type: "title"; title: string | null }
  | { type: "fullscreen"; on: boolean }
  | { type: "focus" }
  | { type: "go"; steps: number }
  | { type: "open"; opening: TabOpening }
  | { type: "end"; reason: EndReason };

/** Why a tab's connection ended. `stopped` means by a signal, so nobody was asked about unsaved work. */
export type EndReason = "closed" | "quit" | "stopped";
