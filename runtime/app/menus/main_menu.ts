/** The app's part of the menus. Where there is one menu bar, it shows those of the window in front. */
import { type AppCommands, StandardMenus } from "../../menus/standard.ts";
import type { AppContext } from "../context.ts";
import type { OpenedItems } from "../files/opened_items.ts";
import type { RecentItems } from "../files/recent.ts";
import { setUpSpelling } from "./spelling.ts";
import type { Updates } from "../updates/mod.ts";

export interface MainMenu {
  commands: AppCommands;
  start(): void;
  refresh(): void;
}

export function setUpMainMenu(
  context: AppContext,
  opened: OpenedItems,
  recent: RecentItems,
  updates: Updates,
): MainMenu {
  const { manifest: { name, openWith }, shell, windows } = context;
  const spelling = setUpSpelling(context);
  const commands: AppCommands = {
    opensDocuments: openWith.files.length > 0 || openWith.folders,
    newWindow: windows.isPerDocument ? opened.newWindow : undefined,
    open: opened.openMenuItems,
    openRecent: opened.recentMenuEntries,
    spelling: spelling.menuItems,
    updates: updates.menuItems,
    hasSeveralWindows: () => windows.all.length > 1,
  };
  const windowlessMenus = () => new StandardMenus(name, shell.platform, commands, () => ({})).mainMenu();
  let shown = { front: windows.front, hasSeveralWindows: false };

  function refresh(): void {
    shell.menuBar?.setMenus(windows.front?.menus() ?? windowlessMenus());
  }

  windows.onChange(() => {
    const before = shown;
    shown = { front: windows.front, hasSeveralWindows: commands.hasSeveralWindows() };
    if (shown.front !== before.front) refresh();
    if (shown.hasSeveralWindows === before.hasSeveralWindows) return;
    for (const window of windows.all) window.refreshMenus();
  });
  recent.onChange(() => {
    if (!windows.front) refresh();
    for (const window of windows.all) window.refreshMenus();
  });
  return { commands, start: spelling.start, refresh };
}
