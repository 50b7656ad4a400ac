/** The standard items and menus, by role. Without the Edit menu, macOS gives a page no Copy or Paste shortcuts. */
import type { ItemRole, MenuRole } from "../../bridge/htmltoapp.d.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import type { CoreRole, MenuEntry, MenuItem, NativeCommand, Shell } from "../shell/mod.ts";
import { parseAccelerator } from "./accelerators.ts";
import { textMenus } from "./text_menus.ts";

/** What the app adds to every menu bar. */
export interface AppCommands {
  /** Whether File has Open and Open Recent. */
  opensDocuments: boolean;
  /** Present in an app with a window for each document. */
  newWindow?(): void;
  open(): MenuItem[];
  openRecent(): MenuEntry[];
  /** Empty where the toolkit has its own Spelling menu. */
  spelling(): MenuItem[];
  /** Empty in an app without updates. */
  updates(): MenuItem[];
  hasSeveralWindows(): boolean;
}

type WindowRole = Exclude<CoreRole, "checkForUpdates" | "newWindow" | "open" | "openRecent">;

/** What a window can do just now. The item of any other command is dimmed. */
export type WindowCommands = Partial<Record<WindowRole, () => void>>;

export const EDIT_ROLES = ["undo", "redo", "cut", "copy", "paste", "selectAll"] as const;
export const FIND_ROLES = ["find", "findNext", "findPrevious"] as const;

type Part = ItemRole | MenuEntry;

export class StandardMenus {
  readonly #items: Record<ItemRole, () => MenuItem[]>;
  readonly #menus: Record<MenuRole, () => MenuItem[]>;

  constructor(
    name: string,
    readonly platform: Shell["platform"],
    private readonly app: AppCommands,
    windowCommands: () => WindowCommands,
  ) {
    const isMac = platform === "macos";
    const shortcut = (keys?: string) => keys ? parseAccelerator(keys, platform) : undefined;
    const native = (title: string, action: NativeCommand, keys?: string) => (): MenuItem[] => [
      { title, action, accelerator: shortcut(keys) },
    ];
    const core = (title: string, role: WindowRole, keys: string, otherKeys?: string) => (): MenuItem[] => {
      const action = windowCommands()[role];
      return [{ title, action, disabled: !action, accelerator: shortcut(keys), alternate: shortcut(otherKeys) }];
    };
    const macOnly = (items: () => MenuItem[]): () => MenuItem[] => isMac ? items : () => [];
    const menu = (title: string, parts: Part[], managed?: MenuItem["managed"]) => (): MenuItem[] => [
      { title, submenu: this.#entriesOf(parts), managed },
    ];
    const services: MenuItem = { title: "Services", submenu: [], managed: "services" };

    this.#items = {
      about: native(`About ${name}`, "about"),
      checkForUpdates: app.updates,
      hide: macOnly(native(`Hide ${name}`, "hide", "Cmd+H")),
      hideOthers: macOnly(native("Hide Others", "hideOthers", "Cmd+Alt+H")),
      showAll: macOnly(native("Show All", "showAll")),
      quit: native(isMac ? `Quit ${name}` : "Quit", "quit", "Cmd+Q"),
      newWindow: () =>
        app.newWindow ? [{ title: "New Window", action: app.newWindow, accelerator: shortcut("Cmd+N") }] : [],
      open: app.open,
      openRecent: () => [{ title: "Open Recent", submenu: app.openRecent() }],
      close: native("Close Window", "close", "Cmd+W"),
      print: core("Print…", "print", "Cmd+P"),
      undo: native("Undo", "undo", "Cmd+Z"),
      redo: native("Redo", "redo", "Cmd+Shift+Z"),
      cut: native("Cut", "cut", "Cmd+X"),
      copy: native("Copy", "copy", "Cmd+C"),
      paste: native("Paste", "paste", "Cmd+V"),
      pasteAndMatchStyle: native(
        "Paste and Match Style",
        "pasteAndMatchStyle",
        isMac ? "Cmd+Alt+Shift+V" : "Cmd+Shift+V",
      ),
      delete: native("Delete", "delete"),
      selectAll: native("Select All", "selectAll", "Cmd+A"),
      find: core("Find…", "find", "Cmd+F"),
      findNext: core("Find Next", "findNext", "Cmd+G"),
      findPrevious: core("Find Previous", "findPrevious", "Cmd+Shift+G"),
      spelling: isMac ? textMenus.spelling : app.spelling,
      substitutions: macOnly(textMenus.substitutions),
      speech: macOnly(textMenus.speech),
      // On macOS, Option and an arrow move by a word.
      back: core("Back", "back", "Cmd+[", isMac ? undefined : "Alt+Left"),
      forward: core("Forward", "forward", "Cmd+]", isMac ? undefined : "Alt+Right"),
      reload: core("Reload", "reload", "Cmd+R"),
      resetZoom: core("Actual Size", "resetZoom", "Cmd+0"),
      zoomIn: core("Zoom In", "zoomIn", "Cmd+Plus", "Cmd+="),
      zoomOut: core("Zoom Out", "zoomOut", "Cmd+-"),
      toggleFullscreen: native(
        isMac ? "Enter Full Screen" : "Full Screen",
        "toggleFullscreen",
        isMac ? "Cmd+Ctrl+F" : "F11",
      ),
      minimize: native("Minimize", "minimize", "Cmd+M"),
      zoom: native(isMac ? "Zoom" : "Maximize", "zoom"),
      front: macOnly(native("Bring All to Front", "front")),
    };
    const opening: Part[] = app.opensDocuments ? ["open", "openRecent"] : [];
    const editing: Part[] = [
      "undo",
      "redo",
      "separator",
      "cut",
      "copy",
      "paste",
      "pasteAndMatchStyle",
      "delete",
      "selectAll",
    ];
    const zooming: Part[] = ["resetZoom", "zoomIn", "zoomOut"];
    this.#menus = {
      appMenu: macOnly(
        menu(name, [
          "about",
          "checkForUpdates",
          "separator",
          services,
          "separator",
          "hide",
          "hideOthers",
          "showAll",
          "separator",
          "quit",
        ]),
      ),
      fileMenu: menu("File", [
        "newWindow",
        ...opening,
        "separator",
        "print",
        "separator",
        "close",
        ...isMac ? [] : ["quit"] as const,
      ]),
      editMenu: menu("Edit", [
        ...editing,
        "separator",
        ...FIND_ROLES,
        "separator",
        "spelling",
        "substitutions",
        "speech",
      ]),
      viewMenu: menu("View", ["back", "forward", "reload", "separator", ...zooming, "separator", "toggleFullscreen"]),
      windowMenu: menu("Window", ["minimize", "zoom", "separator", "front"], "windows"),
      // macOS adds a search field to the Help menu.
      helpMenu: menu("Help", isMac ? [] : ["checkForUpdates", "about"], "help"),
    };
  }

  roleNamed(name: string): ItemRole | MenuRole {
    const role = Object.keys({ ...this.#items, ...this.#menus }).find((known) =>
      known.toLowerCase() === name.toLowerCase()
    );
    if (!role) throw new BridgeError("invalid-argument", `"${name.slice(0, 60)}" is not a menu role`);
    return role as ItemRole | MenuRole;
  }

  /** The items for a role. Empty where the platform or the app lacks it. */
  itemsOf(role: ItemRole | MenuRole): MenuItem[] {
    if (role in this.#menus) return this.#menus[role as MenuRole]();
    return this.#items[role as ItemRole]().map((item) => ({ ...item, role: role as ItemRole }));
  }

  mainMenu(): MenuItem[] {
    const hasWindowMenu = this.platform === "macos" || this.app.newWindow !== undefined || this.app.hasSeveralWindows();
    const roles: MenuRole[] = ["appMenu", "fileMenu", "editMenu", "viewMenu", "windowMenu", "helpMenu"];
    return roles.filter((role) => role !== "windowMenu" || hasWindowMenu).flatMap((role) => this.itemsOf(role));
  }

  /** Expands roles to items, and drops a separator that a missing item leaves at either end. */
  #entriesOf(parts: Part[]): MenuEntry[] {
    const entries = parts.flatMap((part): MenuEntry[] =>
      part === "separator" || typeof part === "object" ? [part] : this.itemsOf(part)
    );
    return entries.filter((entry, index) => entry !== "separator" || (index > 0 && index < entries.length - 1));
  }
}
