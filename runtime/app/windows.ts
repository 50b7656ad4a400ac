/** The windows that are open, and what the app knows of each. `window/mod.ts` makes them. */
import type { Item, WindowOptions } from "../../bridge/htmltoapp.d.ts";
import { LIMITS } from "../../bridge/protocol/limits.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { Typing } from "../../bridge/typing.ts";
import type { AppManifest } from "../../common/manifest/mod.ts";
import { createDialogQueue, type DialogQueue } from "../dialogs/queue.ts";
import type { StandardMenus } from "../menus/standard.ts";
import type { PageLink } from "../page/link.ts";
import type { MenuItem, Opener, Shell, WindowFeatures, WindowParts } from "../shell/mod.ts";

/**
 * `main` and `document` windows start at the entry page, with the build's window settings. Only one is `main`: it opens
 * where the first window was left. An `extra` window is one that a page has asked for.
 */
export type WindowKind = "main" | "document" | "extra";

/** How `window.open`, a link or a form has asked for a window. */
export interface OpenedByPage {
  opener: Opener;
  from: AppWindow;
  isPost: boolean;
  /** Set if the frame that asked is not the app's own. Empty where its host is not known. */
  otherHost?: string;
  /** Set if the app's own page has announced them. */
  features?: WindowFeatures;
}

export interface WindowRequest extends WindowOptions {
  kind: WindowKind;
  /** Default: the entry page. */
  url?: string;
  /** What its page finds in `launchItems`. */
  items?: Item[];
  byPage?: OpenedByPage;
}

export interface AppWindow {
  readonly id: number;
  readonly request: WindowRequest;
  readonly shell: WindowParts;
  readonly page: PageLink;
  readonly dialogs: DialogQueue;
  readonly standardMenus: StandardMenus;
  isOpen(): boolean;
  title(): string;
  /** The host of the other site that it shows, if it does. */
  otherHost(): string | undefined;
  /** Whether it has loaded an address of the app's, as against a blank page, a blob or another site. */
  showsAppAddress(): boolean;
  /** The real path of the document that it shows. */
  documentPath(): string | undefined;
  /** The window's current main menu. */
  menus(): MenuItem[];
  /** Rebuilds the main menu on a later turn of the run loop. */
  refreshMenus(): void;
  /** Hands the page what the user has opened. */
  open(items: Item[]): void;
  /** Acts as the close button does. */
  requestClose(): void;
  /** Lets the page and the user object. `closes` means that closing this window is what ends the app. */
  askToQuit(reason: { closes: boolean }, done: (agreed: boolean) => void): void;
  /** Whether the page has been edited since it last agreed to close. */
  hasNewWork(): boolean;
  /** Gives the page its last chance to save. */
  unload(done: () => void): void;
}

export class Windows {
  /** The open windows, from front to back. */
  #all: AppWindow[] = [];
  #lastId = 0;
  readonly #listeners: (() => void)[] = [];
  readonly #windowlessDialogs: DialogQueue;
  readonly isPerDocument: boolean;
  /** Tracks typing in all windows, since a dialog takes the keyboard from any of them. */
  readonly typing: Typing;

  constructor(
    manifest: AppManifest,
    shell: Shell,
    private readonly create: (id: number, request: WindowRequest) => AppWindow,
  ) {
    this.isPerDocument = manifest.window.mode === "per-document";
    this.typing = new Typing((milliseconds, action) => shell.application.after(milliseconds, action));
    this.#windowlessDialogs = createDialogQueue(shell.application, shell.dialogs, this.typing);
  }

  get all(): readonly AppWindow[] {
    return this.#all;
  }

  get front(): AppWindow | undefined {
    return this.#all[0];
  }

  /** Where to put a question that is the app's, and no one window's. */
  get dialogs(): DialogQueue {
    return this.front?.dialogs ?? this.#windowlessDialogs;
  }

  withId(id: number): AppWindow | undefined {
    return this.#all.find((window) => window.id === id);
  }

  get showOtherSites(): boolean {
    return this.#all.some((window) => window.otherHost() !== undefined);
  }

  get isFull(): boolean {
    return this.#all.length >= LIMITS.windows;
  }

  /** Creates a window without showing it. */
  open(request: WindowRequest): AppWindow {
    if (this.isFull) throw new BridgeError("too-large", `At most ${LIMITS.windows} windows can be open`);
    return this.create(++this.#lastId, request);
  }

  /** Opens a window at the entry page. */
  openEntry(items: Item[] = []): AppWindow {
    const hasMain = this.#all.some(({ request }) => request.kind === "main");
    return this.open({ kind: hasMain ? "document" : "main", items });
  }

  /** The windows that started at the entry page, from front to back. */
  get entryWindows(): AppWindow[] {
    return this.#all.filter(({ request }) => request.kind !== "extra");
  }

  /** The window that stands for the app. It is opened if the user has closed it. */
  home(): AppWindow {
    return this.entryWindows[0] ?? (this.isFull ? this.#all[0] : this.openEntry());
  }

  add(window: AppWindow): void {
    this.#replace([...this.#all, window]);
  }

  remove(window: AppWindow): void {
    this.#replace(this.#all.filter((each) => each !== window));
  }

  moveToFront(window: AppWindow): void {
    if (this.#all.indexOf(window) > 0) this.#replace([window, ...this.#all.filter((each) => each !== window)]);
  }

  /** Hears that a window has opened or closed, or that another is in front. */
  onChange(listener: () => void): void {
    this.#listeners.push(listener);
  }

  #replace(all: AppWindow[]): void {
    this.#all = all;
    for (const listener of this.#listeners) listener();
  }
}
