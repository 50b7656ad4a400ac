import type { ItemRole } from "../../bridge/htmltoapp.d.ts";

/** The roles that the core carries out, or fills in. */
export type CoreRole =
  | "checkForUpdates"
  | "newWindow"
  | "open"
  | "openRecent"
  | "print"
  | "find"
  | "findNext"
  | "findPrevious"
  | "back"
  | "forward"
  | "reload"
  | "resetZoom"
  | "zoomIn"
  | "zoomOut";
/** Commands that the toolkit carries out itself. */
export type NativeCommand = Exclude<ItemRole, CoreRole | "spelling" | "substitutions" | "speech"> | TextCommand;

/** The items of Spelling, Substitutions and Speech. The toolkit keeps their marks. */
export type TextCommand =
  | "showSpelling"
  | "checkSpellingNow"
  | "toggleSpellChecking"
  | "toggleGrammarChecking"
  | "toggleAutocorrect"
  | "showSubstitutions"
  | "toggleSmartCopyPaste"
  | "toggleSmartQuotes"
  | "toggleSmartDashes"
  | "toggleSmartLinks"
  | "toggleTextReplacement"
  | "startSpeaking"
  | "stopSpeaking";

/** Function keys, `F1` to `F20`, have names too. */
export type NamedKey =
  | "Enter"
  | "Tab"
  | "Escape"
  | "Backspace"
  | "Delete"
  | "Up"
  | "Down"
  | "Left"
  | "Right"
  | "Home"
  | "End"
  | "PageUp"
  | "PageDown";

export interface Accelerator {
  /** One lower-case character, or a key's name. */
  key: string;
  /** The Command key on macOS, and the Super key on Linux. */
  meta?: boolean;
  control?: boolean;
  alt?: boolean;
  shift?: boolean;
}

export interface MenuItem {
  title: string;
  action?: NativeCommand | (() => void);
  accelerator?: Accelerator;
  /** A second shortcut, which the menu does not show. */
  alternate?: Accelerator;
  /** Set on a standard item. */
  role?: ItemRole;
  disabled?: boolean;
  /** Absent for an item that never has a mark. */
  checked?: boolean;
  isRadio?: boolean;
  submenu?: MenuEntry[];
  /** Marks a submenu that the shell or the system adds to. */
  managed?: "services" | "windows" | "help";
}

export type MenuEntry = MenuItem | "separator";

export interface MenuBarShell {
  /** Replaces the menu bar. Each item has a submenu. */
  setMenus(menus: MenuItem[]): void;
}

/** It has `setMenus` where each window has a menu bar of its own. */
export interface WindowMenuShell extends Partial<MenuBarShell> {
  /** Hides the window's own menu bar permanently. Its shortcuts still work. */
  hideBar?(): void;
  /** Shows a menu at the pointer. `closed` follows the chosen item's action. */
  popup(entries: MenuEntry[], closed: () => void): void;
}
