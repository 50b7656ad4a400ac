/** The window's main menu, standard or the page's own, and the page's context menus. */
import * as v from "valibot";
import type { MenuChoice } from "../../bridge/htmltoapp.d.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import type { AppWindow } from "../app/windows.ts";
import { withEssentials } from "../menus/essentials.ts";
import { PageMenu } from "../menus/page_menu.ts";
import { StandardMenus, type WindowCommands } from "../menus/standard.ts";
import type { Cancel, MenuItem, WebViewEvents } from "../shell/mod.ts";
import type { WindowContext } from "./context.ts";

export interface WindowMenus {
  start(): void;
  forApp: Pick<AppWindow, "standardMenus" | "menus" | "refreshMenus">;
  events: Pick<WebViewEvents, "historyChanged" | "historyButtonPressed">;
}

export function setUpMenus({ app, shell, page, self }: WindowContext, commands: WindowCommands): WindowMenus {
  const { manifest: { name }, shell: { application, platform } } = app;
  const standard = new StandardMenus(name, platform, app.mainMenu.commands, () => ({
    ...commands,
    back: canGo.back ? () => shell.webView.go("back") : undefined,
    forward: canGo.forward ? () => shell.webView.go("forward") : undefined,
    reload: () => shell.webView.reload(),
  }));
  let canGo = { back: false, forward: false };
  let own: PageMenu | undefined;
  let cancelRefresh: Cancel | undefined;
  let isPoppedUp = false;

  function menusOf(menu: PageMenu | undefined): MenuItem[] {
    if (!menu) return standard.mainMenu();
    const entries = menu.entries((choice, hasMark) => {
      if (hasMark) refreshSoon();
      page.emit("menu.chosen", choice);
    });
    return withEssentials(entries, standard, menu.startsWithRole("appMenu"));
  }

  function refresh(): void {
    if (!self().isOpen()) return;
    shell.menus.setMenus?.(menusOf(own));
    if (app.windows.front === self()) app.mainMenu.refresh();
  }

  /** Rebuilds the menus later, since that must not happen inside a menu item's action. */
  function refreshSoon(): void {
    cancelRefresh ??= application.after(0, () => {
      cancelRefresh = undefined;
      refresh();
    });
  }

  page.handle("menu.set", v.unknown(), (description) => {
    const menu = description === null ? undefined : new PageMenu(description, standard);
    // This throws for an invalid main menu, before anything has changed.
    menusOf(menu);
    own = menu;
    refresh();
  });
  page.handleLater("menu.popup", v.unknown(), (description, reply) => {
    let chosen: MenuChoice | null = null;
    const entries = new PageMenu(description, standard).entries((choice) => {
      chosen = choice;
      page.emit("menu.chosen", choice);
    });
    if (isPoppedUp) throw new BridgeError("denied", "A context menu is open already");
    if (entries.length === 0) return reply(null);
    shell.menus.popup(entries, () => {
      isPoppedUp = false;
      reply(chosen);
    });
    isPoppedUp = true;
  });
  page.onDocumentGone(() => {
    if (own) refreshSoon();
    own = undefined;
  });
  return {
    start: () => shell.menus.setMenus?.(menusOf(own)),
    forApp: { standardMenus: standard, menus: () => menusOf(own), refreshMenus: refreshSoon },
    events: {
      historyChanged(can): void {
        if (can.back !== canGo.back || can.forward !== canGo.forward) refreshSoon();
        canGo = can;
      },
      historyButtonPressed(direction): boolean {
        if (!canGo[direction]) return false;
        shell.webView.go(direction);
        return true;
      },
    },
  };
}
