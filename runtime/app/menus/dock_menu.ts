/** The Dock icon's menu: recent documents, New Window, and what a page adds. */
import * as v from "valibot";
import { PageMenu } from "../../menus/page_menu.ts";
import type { MenuEntry } from "../../shell/mod.ts";
import type { AppContext } from "../context.ts";
import type { OpenedItems } from "../files/opened_items.ts";
import type { AppWindow } from "../windows.ts";

export function setUpDockMenu({ windows, pages }: AppContext, opened: OpenedItems): () => MenuEntry[] {
  const menus = new Map<AppWindow, PageMenu>();
  pages.handle("app.setDockMenu", v.unknown(), (description, window) => {
    if (description === null) menus.delete(window);
    else menus.set(window, new PageMenu(description, window.standardMenus));
  });
  pages.onDocumentGone((window) => menus.delete(window));

  /** The entries of the frontmost window whose page has set any. */
  function pageEntries(): MenuEntry[] {
    const owner = windows.all.find((window) => menus.has(window));
    return owner ? menus.get(owner)!.entries((choice) => owner.page.emit("menu.chosen", choice)) : [];
  }

  return () => {
    const newWindow = windows.isPerDocument ? [{ title: "New Window", action: opened.newWindow }] : [];
    const groups = [opened.recentMenuItems(), newWindow, pageEntries()].filter((group) => group.length > 0);
    return groups.flatMap((group, index): MenuEntry[] => index === 0 ? group : ["separator", ...group]);
  };
}
