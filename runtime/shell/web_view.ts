import type { Device } from "../../bridge/protocol/calls.ts";
import type { PageStart } from "../../bridge/protocol/messages.ts";
import type { KeyPress } from "../../bridge/typing.ts";
import type { Rect } from "./window.ts";

export interface ResourceRequest {
  url: string;
  method: string;
  header(name: string): string | undefined;
  /** Only native shells have this and `readBody`. */
  allHeaders?(): [string, string][];
  /** A copy of the body, unless it is longer than `maxLength`. Call it before the handler returns. */
  readBody?(maxLength: number): ArrayBuffer | undefined;
}

export interface Chunk {
  bytes: Uint8Array;
  last: boolean;
}

/** The shell pulls a body one chunk at a time, and closes it when it is done or the page has lost interest. */
export interface ResponseBody {
  /** `deliver` may be called at once or on a later turn. */
  read(deliver: (chunk: Chunk | Error) => void): void;
  close(): void;
}

export interface ResourceResponse {
  status: number;
  /** Always has `Content-Type`, and `Content-Length` unless a back end streams it. */
  headers: Record<string, string>;
  body: ResponseBody;
}

export interface Navigation {
  url: string;
  /** A shell that has said `unknown` asks again, with `main`, if the main frame then starts to load it. */
  frame: "main" | "child" | "new" | "unknown";
  /** Whether the user clicked a link. */
  isClick: boolean;
  /** Whether the webview knows that the link has a `download` attribute. */
  isDownload: boolean;
  isPost: boolean;
  /** The origin or the address of the document that asks, where the webview says. */
  source?: string;
}

/** An opaque value to pass to `create`. It ties the new view to the page that asked for it. */
export type Opener = object;

export interface NewWindow extends Pick<Navigation, "isClick" | "isPost"> {
  /** Empty for a blank window. */
  url: string;
  /** Whether it follows a real click or key. */
  isUserGesture: boolean;
  /** The origin of the frame that asks, where the shell knows it. */
  origin?: string;
  opener: Opener;
  /** Saves what is at `url`, in place of a window. */
  download(): void;
}

/** The third argument of `window.open`. The size is the page's. */
export interface WindowFeatures extends Partial<Rect> {
  isPopup: boolean;
}

export interface NavigationResponse {
  url: string;
  /** Whether the webview can show its type. */
  canShow: boolean;
  /** The `Content-Disposition` header, or nothing. */
  disposition: string;
}

export type Direction = "back" | "forward";

export type Policy = "allow" | "cancel" | "download";

export interface DownloadTarget {
  /** Where to write the download. No file exists there yet. */
  path: string;
  ended(problem?: string): void;
}

export interface ScriptDialog {
  kind: "alert" | "confirm" | "prompt" | "beforeunload";
  message: string;
  /** What a prompt's field holds at first. */
  input?: string;
  /** The origin of the frame that asks, where the shell knows it. */
  origin?: string;
}

/** Follows once the dialog was cancelled, or the printer has the pages. `problem` is for the user, who has not been told. */
export type PrintDone = (problem?: string) => void;

export interface WebViewEvents {
  /** A request on the app's scheme. `respond` is called once, and may be called after the page has given up. */
  request(request: ResourceRequest, respond: (response: ResourceResponse) => void): void;
  /** The process that runs the page has ended. */
  crashed(): void;
  /** Allowing one into a `new` frame leads to `openWindow`. */
  navigation(navigation: Navigation): Policy;
  /** The shell tells WebKit a navigation's policy only when this calls `proceed`, which it mostly does at once. */
  whenGuarded(proceed: () => void): void;
  /** The main frame shows a document from this address now. No script of it has been heard yet. */
  committed(url: string): void;
  /** A navigation of the main frame has come to nothing. One that was cancelled or became a download has no `reason`. */
  loadFailed(reason: string | undefined): void;
  titleChanged(title: string): void;
  historyChanged(can: { back: boolean; forward: boolean }): void;
  /** The mouse's Back or Forward button went down over the page. Says whether the core has used it. */
  historyButtonPressed(direction: Direction): boolean;
  /** The page gets a window only if a view is created with the request's `opener` during this call. */
  openWindow(request: NewWindow): void;
  /** Told once to a view that has an opener, before it loads anything. */
  featuresKnown(features: WindowFeatures): void;
  /** A script has closed the page, and it is too late to object. */
  closedByScript(): void;
  response(response: NavigationResponse): Policy;
  /** The webview is about to save something. Without a target, it gives up. The type helps to name what has no name. */
  download(suggestedName: string, decide: (target: DownloadTarget | undefined) => void, mediaType?: string): void;
  /** `answer` gets nothing for Cancel, and otherwise a prompt's text or an empty string. */
  scriptDialog(dialog: ScriptDialog, answer: (text: string | undefined) => void): void;
  /** A server wants a name and a password. Without them, the page gets its refusal. */
  signIn(host: string, answer: (given: { user: string; password: string } | undefined) => void): void;
  /** A file input was clicked. No paths cancel. */
  chooseFiles(request: { multiple: boolean; folders: boolean }, answer: (paths: string[]) => void): void;
  /** A key is on its way to the page. Only for a shell whose dialogs are not drawn in the page. */
  keyPressed(press: KeyPress): void;
  /** The page wants to print. `ended` is always called, `show` perhaps. */
  print(show: (done: PrintDone) => void, ended: () => void): void;
  /** `origin` is absent where the shell does not know who asks. */
  mayUse(devices: Device[], origin: string | undefined): boolean;
  /** Files from another program are over the page, or no longer are. Only for a webview that hides that from it. */
  dragging(active: boolean): void;
  /** Files from another program were dropped on the page, which gets its own event too. */
  dropped(paths: string[]): void;
}

export interface WebViewShell {
  /** Fills the window with the web view. One with an `opener` loads its first page by itself. */
  create(events: WebViewEvents, opener?: Opener): void;
  /** What the page's script is given as each later document starts. */
  setPageStart(start: PageStart): void;
  load(url: string): void;
  reload(): void;
  /** Goes one step through the history. */
  go(direction: Direction): void;
  setZoom(factor: number): void;
  /** Selects the match after or before the selection, whatever its case, going round at the end. */
  find(text: string, direction: "next" | "previous", done: (isFound: boolean) => void): void;
  /** Runs a script in the main frame as if the user had clicked. `done` follows, also if it fails. */
  runInUserGesture(script: string, done: () => void): void;
  print(done: PrintDone): void;
}
