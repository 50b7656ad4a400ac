/** The Linux shell: GTK 3 and WebKitGTK 4.1. */
import { type AppManifest, RESOURCES } from "../../common/manifest/mod.ts";
import { linux } from "../../common/system/operating_systems.ts";
import { NULL } from "../ffi/types.ts";
import type { Shell, WorkerShell } from "../shell/mod.ts";
import { LinuxApplication } from "./app/application.ts";
import { isWebViewConnection } from "./app/connections.ts";
import { createDesktop } from "./app/desktop.ts";
import { LinuxLocation } from "./app/location.ts";
import { createNotifications } from "./app/notifications.ts";
import { LinuxStatusItem } from "./app/tray/mod.ts";
import { LinuxWeb } from "./app/web.ts";
import { LinuxDialogs } from "./dialogs.ts";
import { G_PRIORITY_DEFAULT, glib } from "./glib.ts";
import { createWindowParts } from "./window/mod.ts";

export { showFatalError } from "./app/fatal_error.ts";

export function createShell(manifest: AppManifest, resources: string): Shell {
  const application = new LinuxApplication(manifest, resources);
  const web = new LinuxWeb(manifest);
  return {
    platform: "linux",
    application,
    desktop: createDesktop(manifest.id),
    web,
    dialogs: new LinuxDialogs({ window: NULL }),
    statusItem: new LinuxStatusItem(manifest),
    createWindowParts: (look) => createWindowParts(application, web, look),
    location: new LinuxLocation(manifest.id),
  };
}

export function createWorkerShell(wakeAddress: bigint, { name, id }: AppManifest, resources: string): WorkerShell {
  return {
    wake: () => void glib.g_idle_add_full(G_PRIORITY_DEFAULT, wakeAddress, NULL, NULL),
    copyAttributes: linux.copyAttributes,
    isWebViewConnection,
    notifications: (listener) => createNotifications({ name, id, icon: `${resources}/${RESOURCES.icon}` }, listener),
  };
}
