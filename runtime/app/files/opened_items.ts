/** Files, folders and links that the user opens, at launch and later, from outside or from the File menu. */
import * as v from "valibot";
import type { Item } from "../../../bridge/htmltoapp.d.ts";
import { LIMITS } from "../../../bridge/protocol/limits.ts";
import { acceptedExtensions } from "../../dialogs/file_names.ts";
import { Nothing } from "../../guards/arguments.ts";
import { parseAccelerator } from "../../menus/accelerators.ts";
import { logError } from "../../process/log.ts";
import type { MenuEntry, MenuItem } from "../../shell/mod.ts";
import { absolute } from "../command_line.ts";
import type { AppContext } from "../context.ts";
import type { Presence } from "../presence.ts";
import type { RecentItems } from "./recent.ts";
import type { AppWindow } from "../windows.ts";

/** How many links can wait for a page. */
const MAX_WAITING_LINKS = 32;

export interface OpenedItems {
  /** Opens the first window. What was received before is what launched the app. */
  start(): void;
  /** Absolute paths, and links. */
  receive(addresses: string[]): void;
  /** Grants what is at these paths, and tells the user about what is not. */
  itemsAt(paths: string[]): Item[];
  /** Opens a window without a document. */
  newWindow(): void;
  openMenuItems(): MenuItem[];
  recentMenuItems(): MenuItem[];
  /** The recent items, followed by Clear Menu. */
  recentMenuEntries(): MenuEntry[];
}

export function setUpOpenedItems(context: AppContext, presence: Presence, recent: RecentItems): OpenedItems {
  const { manifest: { openWith: { role, files, folders }, urlSchemes }, shell, windows, pages, grants } = context;
  const allowFiles = files.length > 0;
  /** The paths and links received before the app has started. Undefined afterwards. */
  let early: string[] | undefined = [];
  let links: string[] = [];

  function tellProblems(problems: string[]): void {
    if (problems.length === 0) return;
    logError(`Cannot open: ${problems.join("; ")}`);
    // Wait a turn of the run loop, so that a launch has its first window.
    shell.application.after(
      0,
      () => windows.dialogs.tell("Something could not be opened.", `${problems.join(".\n")}.`),
    );
  }

  function itemsAt(paths: string[]): Item[] {
    const items: Item[] = [];
    const problems: string[] = [];
    for (const path of new Set(paths)) {
      try {
        items.push(grants.add(absolute(path)));
      } catch (error) {
        problems.push((error as Error).message);
      }
    }
    tellProblems(problems);
    return items;
  }

  /** Returns undefined once no more windows can open. */
  function windowFor(item: Item): AppWindow | undefined {
    const { root } = grants.get(item.id);
    const showing = windows.all.find((window) => window.documentPath() === root);
    return showing ?? (windows.isFull ? undefined : windows.openEntry([item]));
  }

  function openInOwnWindows(items: Item[]): void {
    const leftOut: Item[] = [];
    for (const item of items) {
      const window = windowFor(item);
      if (window) presence.show(window);
      else leftOut.push(item);
    }
    if (leftOut.length === 0) return;
    const what = leftOut.length === 1 ? `"${leftOut[0].name}"` : `${leftOut.length} documents`;
    tellProblems([`At most ${LIMITS.windows} windows can be open. Close some, then open ${what} again`]);
  }

  /** `byUser` is false where a page has asked, whose hidden window then stays hidden. */
  function open(items: Item[], { byUser }: { byUser: boolean }): void {
    if (items.length === 0) return;
    recent.note(items);
    if (windows.isPerDocument) return openInOwnWindows(items);
    const wasOpen = windows.entryWindows.length > 0;
    const window = windows.home();
    window.open(items);
    if (byUser || !wasOpen) presence.show(window);
  }

  function receiveLinks(given: string[]): void {
    if (given.length === 0) return;
    links = [...links, ...given].slice(-MAX_WAITING_LINKS);
    const window = windows.home();
    window.page.emit("links.waiting", null);
    presence.show(window);
  }

  function receive(addresses: string[]): void {
    if (early) {
      early.push(...addresses);
      return;
    }
    open(itemsAt(addresses.filter((address) => address.startsWith("/"))), { byUser: true });
    receiveLinks(addresses.filter((address) => urlSchemes.includes(URL.parse(address)?.protocol.slice(0, -1) ?? "")));
  }

  function newWindow(): void {
    if (windows.isFull) tellProblems([`At most ${LIMITS.windows} windows can be open. Close some first`]);
    else presence.show(windows.openEntry());
  }

  function chooseRecent(id: string): void {
    try {
      open([recent.grant(id)], { byUser: true });
    } catch (error) {
      windows.dialogs.tell("Something could not be opened.", `${(error as Error).message}.`);
    }
  }

  function recentMenuEntries(): MenuEntry[] {
    const items = recent.menuItems(chooseRecent);
    const clear = { title: "Clear Menu", action: recent.clear, disabled: items.length === 0 };
    return items.length ? [...items, "separator", clear] : [clear];
  }

  function openMenuItem(title: string, keys: string, kinds: { files: boolean; folders: boolean }): MenuItem {
    const request = { multiple: true, ...kinds, extensions: acceptedExtensions(files) };
    const action = (): void => void windows.dialogs.open(request, receive);
    return { title, accelerator: parseAccelerator(keys, shell.platform), action };
  }

  function openMenuItems(): MenuItem[] {
    if (shell.dialogs.opensFilesAndFolders || !(allowFiles && folders)) {
      return [openMenuItem("Open…", "Cmd+O", { files: allowFiles || !folders, folders })];
    }
    return [
      openMenuItem("Open…", "Cmd+O", { files: true, folders: false }),
      openMenuItem("Open Folder…", "Cmd+Shift+O", { files: false, folders: true }),
    ];
  }

  const enabled = allowFiles || folders;
  pages.setState({ runtime: { enabled, role, allowFiles, allowFolders: folders, canWriteBack: role === "editor" } });
  pages.setState({ webappfind: context.manifest.webappfind });
  pages.onDocumentStarted(({ page, request }) => {
    if (links.length && request.kind !== "extra") page.emit("links.waiting", null);
  });
  pages.handle("links.take", Nothing, () => links.splice(0));
  pages.handle("recent.open", v.string(), (id) => {
    const item = recent.grant(id);
    open([item], { byUser: false });
    return item;
  });
  pages.handle("windows.openItem", v.string(), (id) => open([grants.itemOf(id)], { byUser: false }));
  return {
    start(): void {
      const addresses = early!;
      early = undefined;
      receive(addresses);
      if (windows.all.length === 0) windows.openEntry();
    },
    receive,
    itemsAt,
    openMenuItems,
    newWindow,
    recentMenuItems: () => recent.menuItems(chooseRecent),
    recentMenuEntries,
  };
}
