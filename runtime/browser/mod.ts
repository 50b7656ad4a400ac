/** The shell of `serve`: each window is a tab in an ordinary browser. It needs no display and no toolkit. */
import type { AppManifest } from "../../common/manifest/mod.ts";
import { thisSystem } from "../../common/system/operating_systems.ts";
import type { Shell, WorkerShell } from "../shell/mod.ts";
import { NO_DIALOGS, NO_LOCATION, NO_NOTIFICATIONS, NO_STATUS_ITEM } from "./app/absent.ts";
import { BrowserApplication } from "./app/application.ts";
import { createDesktop } from "./app/desktop.ts";
import { BrowserWeb } from "./app/web.ts";
import { startFront } from "./front/mod.ts";
import { Tabs } from "./tabs/mod.ts";
import { openThreadChannel, type ToFront, type ToMain } from "./threads.ts";
import { createWindowParts } from "./window/mod.ts";

export function createShell(manifest: AppManifest): Shell {
  const web = new BrowserWeb();
  const tabs = new Tabs(web);
  const application = new BrowserApplication(manifest, tabs);
  return {
    platform: "browser",
    application,
    desktop: createDesktop(tabs),
    web,
    dialogs: NO_DIALOGS,
    statusItem: NO_STATUS_ITEM,
    location: NO_LOCATION,
    createWindowParts: () => createWindowParts(manifest, application, tabs),
  };
}

export function createWorkerShell(manifest: AppManifest, resources: string, tabScript: string): WorkerShell {
  const main = openThreadChannel<ToMain, ToFront>();
  return {
    wake: () => main.send({ type: "wake" }),
    copyAttributes: thisSystem().copyAttributes,
    notifications: () => NO_NOTIFICATIONS,
    serveOrigin: (answerFromApp) => startFront({ manifest, resources, answerFromApp, tabScript, main }),
  };
}
