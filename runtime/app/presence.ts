/** Where the app is visible: its windows, its Dock icon and badge. The user always keeps one way to bring it back. */
import * as v from "valibot";
import { Label, Nothing } from "../guards/arguments.ts";
import type { AppContext } from "./context.ts";
import type { AppWindow } from "./windows.ts";

/** How long a desktop's tray may take to show the item. */
const TRAY_WAIT_MS = 1500;

export interface Presence {
  start(): void;
  show(window: AppWindow): void;
  /** Brings the app forward, as a click on its Dock icon does. */
  showApp(): void;
  /** Hides the window and the Dock icon, and the first time says where the app has gone. */
  closeToMenuBar(window: AppWindow): void;
  closesToMenuBar(window: AppWindow): boolean;
  menuBarChanged(state: { visible: boolean; takesClose: boolean }): void;
}

export function setUpPresence({ manifest, shell, windows, pages, store }: AppContext): Presence {
  const { application, desktop, statusItem } = shell;
  const shown = new WeakSet<AppWindow>();
  let menuBar = { visible: false, takesClose: false };
  let hasStarted = false;

  const isInMenuBar = (): boolean => menuBar.visible && statusItem.isOnScreen();
  const takesClose = (): boolean => menuBar.takesClose && isInMenuBar();
  const isAnyShown = (): boolean => windows.all.some((window) => shown.has(window));

  function show(window: AppWindow): void {
    if (!window.isOpen()) return;
    shown.add(window);
    windows.moveToFront(window);
    if (!hasStarted) return;
    desktop.setInDock(!(manifest.menuBarOnly && menuBar.visible));
    window.shell.window.show();
  }

  function showApp(): void {
    const home = windows.home();
    const isVisible = shown.has(home) && !home.shell.window.state().minimized;
    show(isVisible ? windows.all.find((window) => shown.has(window))! : home);
  }

  /**
   * Whether closing only hides the window. The last window of the entry page stays, since its page runs the menu bar
   * item.
   */
  function closesToMenuBar(window: AppWindow): boolean {
    const { entryWindows } = windows;
    return takesClose() && entryWindows.length === 1 && entryWindows[0] === window;
  }

  function hide(window: AppWindow): void {
    const leavesDock = takesClose();
    shown.delete(window);
    if (application.hasDock || isInMenuBar()) window.shell.window.hide();
    else window.shell.window.minimize();
    if (leavesDock && !isAnyShown()) desktop.setInDock(false);
  }

  function closeToMenuBar(window: AppWindow): void {
    hide(window);
    if (store.read("menu-bar", v.object({ explained: v.boolean() }))?.explained) return;
    store.save("menu-bar", () => ({ explained: true }));
    store.flush();
    const title = `${manifest.name} is still running in the menu bar.`;
    window.dialogs.tell(title, "Use its icon there to show the window or to quit.");
  }

  pages.handle("window.show", Nothing, (_, window) => show(window));
  pages.handle("window.hide", Nothing, (_, window) => hide(window));
  pages.handle("app.setBadge", Label, (text) => desktop.setBadge(text));
  return {
    start(): void {
      hasStarted = true;
      for (const window of windows.all.filter((each) => shown.has(each)).reverse()) show(window);
      if (isAnyShown()) return;
      if (!manifest.menuBarOnly) return showApp();
      application.after(TRAY_WAIT_MS, () => {
        if (!isInMenuBar()) showApp();
      });
    },
    show,
    showApp,
    closeToMenuBar,
    closesToMenuBar,
    menuBarChanged(state): void {
      const hasGone = menuBar.visible && !state.visible;
      menuBar = state;
      if (hasGone && (!isAnyShown() || manifest.menuBarOnly)) showApp();
    },
  };
}
