/** Joins the app to its windows, and hands control to the shell. */
import { thisProcess } from "../../common/system/mod.ts";
import { addressesOf } from "../app/command_line.ts";
import type { AppContext } from "../app/context.ts";
import { type App, setUpApp } from "../app/mod.ts";
import { Pages } from "../app/pages.ts";
import { Windows } from "../app/windows.ts";
import { startCrashWatch } from "../process/crash_watch.ts";
import { createWindow } from "../window/mod.ts";

export function runApp(given: Omit<AppContext, "windows" | "pages">, pageScript: string): void | Promise<never> {
  const { manifest, shell, worker, fail } = given;
  const windows = new Windows(manifest, shell, (id, request) => createWindow(app, id, request));
  const app: App = setUpApp({ ...given, windows, pages: new Pages() });
  return shell.application.run({
    launched(): void {
      startCrashWatch();
      try {
        app.start(pageScript);
      } catch (error) {
        fail(error);
      }
    },
    opened(addresses): void {
      if (app.quitting.isCertain()) app.quitting.openInNextCopy(addresses);
      else app.opened.receive(addresses);
    },
    reopened(): void {
      if (app.quitting.isCertain()) app.quitting.openInNextCopy([]);
      else app.presence.showApp();
    },
    dockMenu: app.dockMenu,
    quitRequested: (forced) => forced ? app.quitting.forceQuit() : app.quitting.quit(),
    woken: () => worker.drain(),
  }, addressesOf(thisProcess.args(), manifest));
}
