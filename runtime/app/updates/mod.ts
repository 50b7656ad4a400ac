/** Updates, for an app that was built with `--update-url`. The work itself is in `runtime/updater`. */
import * as v from "valibot";
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import { tryStat } from "../../../common/system/file_io.ts";
import { Nothing } from "../../guards/arguments.ts";
import { appFolderOf, markAppInUse, workFolderOf } from "../../process/app_folder.ts";
import type { MenuItem } from "../../shell/mod.ts";
import type { AppContext } from "../context.ts";
import type { Quitting } from "../quitting.ts";
import { Installer } from "./installer.ts";
import { setUpPrompts } from "./prompts.ts";

const InstallOptions = v.object({ relaunch: v.boolean() });

export interface Updates {
  start(): void;
  menuItems(): MenuItem[];
}

function refuse(): never {
  throw new BridgeError("unsupported", "Only an app that was built with --update-url has updates");
}

export function setUpUpdates(context: AppContext, quitting: Quitting, refreshMenuBar: () => void): Updates {
  const { manifest, resources, shell: { application }, windows, pages, worker } = context;
  if (!manifest.updates || !application.relaunchAfterExit) {
    pages.handle("updates.check", Nothing, refuse);
    pages.handle("updates.install", InstallOptions, refuse);
    return { start(): void {}, menuItems: () => [] };
  }

  const appFolder = appFolderOf(resources, manifest.target);
  markAppInUse(appFolder);

  /** Rebuilds the menus later, since that must not happen inside a menu item's action. */
  function refreshMenus(): void {
    if (!windows.front) application.after(0, refreshMenuBar);
    for (const window of windows.all) window.refreshMenus();
  }

  function clearLeftovers(): void {
    if (!tryStat(workFolderOf(appFolder, manifest.id))) return;
    // The Worker logs a failure.
    worker.call("clearUpdateLeftovers", null, () => {});
  }

  const installer = new Installer(context, quitting, refreshMenus);
  const prompts = setUpPrompts(context, installer, refreshMenus);
  worker.on("updates.progress", (progress) => {
    for (const { page } of windows.all) page.emit("updates.progress", progress);
  });
  pages.handleLater("updates.check", Nothing, (_, reply) => installer.check(reply));
  pages.handleLater("updates.install", InstallOptions, ({ relaunch }, reply) => {
    installer.install((error) => {
      reply(error);
      if (relaunch && !(error instanceof Error)) installer.relaunch();
    });
  });
  return {
    start(): void {
      application.after(0, clearLeftovers);
      prompts.start();
    },
    menuItems: prompts.menuItems,
  };
}
