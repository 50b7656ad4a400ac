/** The app's windows, for the Window menu and for the menus that belong to no one of them. */
import type { MenuItem, NativeCommand } from "../../shell/mod.ts";

export type NativeCommands = Partial<Record<NativeCommand, () => void>>;

export interface ListedWindow {
  commands: NativeCommands;
  /** The window's item in the Window menu. Undefined while it is hidden. */
  menuItem(): MenuItem | undefined;
}

/** In the order in which they opened. */
export const openWindows = new Set<ListedWindow>();

export function windowListItems(): MenuItem[] {
  return [...openWindows].flatMap((window) => window.menuItem() ?? []);
}
