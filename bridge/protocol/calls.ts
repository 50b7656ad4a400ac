/** Every call that a page can make, every event that it can hear, and what it knows as it starts, by capability. */
import type { WebAppFindMode } from "../../common/manifest/mod.ts";
import type { BackendCalls, BackendEvent, BackendState, PathCalls } from "../backend/calls.ts";
import type * as api from "../htmltoapp.d.ts";
import type { Cookie } from "./cookies.ts";
import type { HandleCalls, PickerStart } from "./handle_calls.ts";
import type { CompactListing, Location } from "./places.ts";

export type { Location };

export type NotificationPermission = "default" | "granted" | "denied";
export type Device = "camera" | "microphone" | "clipboard";

/** One occasion on which the user opened things. Later ones have higher serials. */
export interface Opening {
  serial: number;
  items: api.Item[];
}

/** What a page knows before its first script runs. */
export interface PageState {
  app: api.AppInfo;
  runtime: api.Runtime;
  /** `isPopup` means that it may show other sites. */
  window: { id: number; isOpenedByPage: boolean; isPopup: boolean };
  /** The latest few, the newest last. */
  openings: Opening[];
  webappfind?: WebAppFindMode;
  cookies: Cookie[];
  notificationPermission: NotificationPermission;
  /** How the menu bar item's image is to be drawn. */
  menuBarLook: MenuBarLook;
  hasDragRegions: boolean;
  /** Whether the app was built to have `SharedArrayBuffer`. */
  sharesMemory: boolean;
  relaysConsole?: boolean;
  backend?: BackendState;
  /** Where to ask for the media server's address, in a webview that plays no media from the app's own scheme. */
  mediaServerLookup?: string;
  /** At the HTTP origin: the cookie without which opened items are refused. */
  itemsCookie?: string;
  /** A secret that goes with the parts that a writable stream posts. */
  draftPartsKey?: string;
  /** Whether the app has ever cloned a file handle. Until then, no large value is searched for one. */
  hasClonedHandles?: boolean;
  /** A secret that the Linux shell adds. A `prompt` with this text gives the clipboard's image, if it holds one. */
  pasteQuestion?: string;
}

export interface PageUpdate {
  /** Counts the changes to `state`. */
  revision: number;
  state: PageState;
}

export interface PageEvent {
  name: keyof Events;
  detail: unknown;
  /** Set when the runtime waits for an answer. */
  question?: number;
}

export interface MenuBarLook {
  image?: string | null;
  template?: boolean;
  badge?: string;
}

/** Content on its way to the runtime: so many `parts` that were sent ahead under `staged`, and the last. */
export interface Upload {
  staged?: number;
  parts: number;
  last: string;
}

/** Content on its way to the page: its first part, and the number under which the others can be taken. */
export interface Download {
  first: string;
  held?: number;
  /** Of the whole, in characters or bytes. */
  length: number;
}

export interface WriteArgs extends Location {
  content: Upload;
  atomic: boolean;
  createIntermediates: boolean;
}

/** Calls that the Worker answers. */
export interface FileCalls {
  "fs.stat"(args: Location): api.Entry;
  "fs.list"(args: Location): CompactListing;
  "fs.readText"(args: Location & { encoding?: string }): api.Entry & { encoding: string; content: Download };
  /** `asText` says that the page will keep the Base64 in one string, for which the limit is lower. */
  "fs.readData"(args: Location & { asText: boolean }): api.Entry & { mimeType: string; content: Download };
  "fs.writeText"(args: WriteArgs & { encoding: string }): api.Entry & { encoding: string };
  "fs.writeData"(args: WriteArgs): api.Entry;
  "fs.createDirectory"(args: Location & { createIntermediates: boolean }): api.Entry;
  "fs.remove"(args: Location & { recursive: boolean }): api.Entry;
  "fs.move"(args: Location & { to: string; createIntermediates: boolean; overwrite: boolean }): api.Entry;
  "fs.watch"(args: Location & { watch: number }): void;
  "fs.unwatch"(args: { watch: number }): void;
  "content.stage"(args: { staged: number; part: string }): void;
  /** Null follows the last part. */
  "content.take"(args: { held: number }): string | null;
}

export interface HttpRequest {
  request: number;
  url: string;
  method: string;
  headers: [string, string][];
  redirect: "follow" | "error" | "manual";
  body?: Upload;
}

export interface HttpResponse {
  url: string;
  redirected: boolean;
  status: number;
  statusText: string;
  headers: [string, string][];
  body: Download;
}

/** What the user has just clicked in a frame of the app's own origin. Webviews tell a shell only part of this. */
export interface Gesture {
  link?: { url: string; download: string | null; leavesPage: boolean };
  /** A form that is about to be sent to another window. */
  form?: { url: string };
  fileInput?: { accept: string; folders: boolean };
}

export interface LeaveReason {
  /** The user is closing this window. */
  closes: boolean;
  /** The app would end. */
  quits: boolean;
  /** The page would end, as it does not when its window closes to the menu bar. */
  unloads: boolean;
}

export interface Position {
  latitude: number;
  longitude: number;
  accuracy: number;
  altitude: number | null;
  altitudeAccuracy: number | null;
  heading: number | null;
  speed: number | null;
}

export interface Calls extends FileCalls, HandleCalls, BackendCalls, PathCalls {
  /** A document has started, or has come back from the history. Gives the state if `revision` is behind. */
  "page.hello"(args: { document: string; revision: number }): PageUpdate | null;
  /** Null tells a document that another has taken its place. */
  "page.listen"(args: { document: string }): PageEvent[] | null;
  "page.answer"(args: { question: number; answer?: unknown }): void;
  "page.gesture"(args: Gesture): void;
  /** The main frame is about to load another document. */
  "page.unloading"(args: null): void;
  /** Whether the page has begun a save that it must be there to finish. Repeated while it is waited for. */
  "page.saving"(isSaving: boolean): void;
  /** `prelude` is to run in the worker before its own script. */
  "page.workerStarting"(args: { url: string; isModule: boolean; prelude: string }): void;
  "page.console"(args: { level: string; text: string }): void;
  "cookies.set"(cookie: Cookie): void;

  "app.quit"(args: null): void;
  "app.setBadge"(args: string): void;
  "app.openExternal"(url: string): void;
  "app.reveal"(args: Location): void;
  "app.setDockMenu"(items: unknown): void;
  "links.take"(args: null): string[];

  /** With `ask`, the user is asked where the item may not be changed yet. */
  "items.mayWrite"(args: { id: string; ask: boolean }): "granted" | "denied" | "prompt";
  "recent.list"(args: null): api.RecentItem[];
  "recent.open"(id: string): api.Item;
  "recent.clear"(args: null): void;

  "dialog.open"(args: { multiple: boolean; folders: boolean; extensions: string[]; start?: PickerStart }): api.Item[];
  "dialog.save"(args: { suggestedName: string; extensions: string[]; start?: PickerStart }): api.Item | null;
  "dialog.message"(args: { title: string; message: string; buttons: string[] }): number;

  "window.setTitle"(title: string): void;
  /** Acts as the close button does. */
  "window.close"(args: null): void;
  "window.show"(args: null): void;
  "window.hide"(args: null): void;
  "window.getBounds"(args: null): api.Rect;
  "window.setBounds"(bounds: Partial<api.Rect>): void;
  "window.center"(args: null): void;
  "window.setMinSize"(args: { width: number; height: number }): void;
  "window.setMaxSize"(args: { width: number; height: number }): void;
  "window.setResizable"(on: boolean): void;
  "window.minimize"(args: null): void;
  "window.maximize"(args: null): void;
  "window.toggleMaximized"(args: null): void;
  "window.restore"(args: null): void;
  "window.setFullscreen"(on: boolean): void;
  "window.setAlwaysOnTop"(on: boolean): void;
  "window.setZoom"(factor: number): void;
  "window.screens"(args: null): api.Screen[];
  "window.setEdited"(on: boolean): void;
  "window.startDrag"(args: null): void;
  "window.setRepresentedItem"(location: Location | null): void;
  /** The app's own page is inside `window.open`, or with null has come out. */
  "window.opening"(args: { name: string; features: string } | null): void;
  /** The page is about to call `print`. */
  "window.printing"(args: null): void;

  "windows.open"(args: api.WindowOptions & { url: string }): api.WindowInfo;
  "windows.openItem"(id: string): void;
  "windows.list"(args: null): api.WindowInfo[];
  "windows.focus"(id: number): void;
  "windows.close"(id: number): void;

  "menu.set"(menus: unknown): void;
  "menu.popup"(items: unknown): api.MenuChoice | null;
  "menuBar.configure"(options: api.MenuBarOptions & MenuBarLook): void;
  /** `png` is in Base64, and drawn from the look that `menuBar.configure` was last given. */
  "menuBar.setImage"(png: string): void;
  "menuBar.appIcon"(args: null): string;
  /** Items, null, or "ask" for a menu that the page builds on each click. */
  "menuBar.setMenu"(menu: unknown): void;

  "notifications.requestPermission"(args: null): NotificationPermission;
  "notifications.show"(args: { id: string; title: string; body: string; silent: boolean }): void;
  "notifications.close"(id: string): void;

  /** The app's own page has begun, or has finished, asking the webview for these. */
  "devices.asking"(args: { devices: Device[]; begun: boolean }): void;
  /** Answers once the user has, if the system asks. */
  "location.start"(args: null): void;
  "location.stop"(args: null): void;

  "http.fetch"(args: HttpRequest): HttpResponse;
  "http.abort"(args: { request: number }): void;

  "updates.check"(args: null): api.Update | null;
  "updates.install"(args: { relaunch: boolean }): void;
}

/** Each event, as a function from its detail to the page's answer, for those that the runtime waits on. */
export interface Events {
  /** The answer `saveable` means unsaved work that the page has offered to save. */
  "page.mayLeave"(reason: LeaveReason): "yes" | "no" | "unsaved" | "saveable";
  /** The user has chosen Save. True if that worked. */
  "page.save"(detail: null): boolean;
  /** The window is about to close, and this is the page's last chance to save. */
  "page.unload"(detail: null): void;
  /** The page answers once the saves that it has begun are done. */
  "page.finishSaving"(detail: null): void;
  /** Another window has set this cookie. */
  "cookies.changed"(cookie: Cookie): void;
  /** `hasClonedHandles` has become true. */
  "handles.firstCloned"(detail: null): void;
  "items.opened"(opening: Opening): void;
  /** Files from another program are over the page, or no longer are. */
  "items.dragging"(active: boolean): void;
  "items.dropped"(items: api.Item[]): void;
  "backend.event"(event: BackendEvent): void;
  "links.waiting"(detail: null): void;
  "fs.changed"(detail: { watch: number; change: api.Change }): void;
  "window.event"(detail: { event: api.WindowEvent; bounds: api.Rect }): void;
  "menu.chosen"(choice: api.MenuChoice): void;
  "menuBar.clicked"(click: api.MenuBarClick): void;
  "menuBar.chosen"(choice: api.MenuChoice): void;
  "menuBar.buildMenu"(detail: null): unknown;
  "notifications.event"(detail: { id: string; event: "click" | "close" }): void;
  "notifications.permission"(permission: NotificationPermission): void;
  "updates.progress"(progress: api.UpdateProgress): void;
  "location.changed"(position: Position): void;
  "location.failed"(detail: { denied: boolean; message: string }): void;
}
