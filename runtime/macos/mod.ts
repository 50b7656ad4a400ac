/** The macOS shell: AppKit and WKWebView, through the Objective-C runtime. `useSystem` must have been called. */
import type { AppManifest } from "../../common/manifest/mod.ts";
import { macos } from "../../common/system/operating_systems.ts";
import { NULL } from "../ffi/types.ts";
import type { Shell, WorkerShell } from "../shell/mod.ts";
import { MacApplication } from "./app/application.ts";
import { isWebViewConnection } from "./app/connections.ts";
import { MacDesktop } from "./app/desktop.ts";
import { MacLocation } from "./app/location.ts";
import { MacMenuBar } from "./app/menu_bar.ts";
import { createNotifications } from "./app/notifications.ts";
import { MacStatusItem } from "./app/status_item.ts";
import { MacWeb } from "./app/web.ts";
import { NSObject } from "./declarations/foundation.ts";
import { MacDialogs } from "./dialogs.ts";
import { TARGET_ACTION } from "./objc/delegates.ts";
import { withPool } from "./objc/runtime.ts";
import { createWindowParts } from "./window/mod.ts";

export { showFatalError } from "./app/fatal_error.ts";

export function createShell(manifest: AppManifest): Shell {
  const web = new MacWeb(manifest);
  return {
    platform: "macos",
    application: new MacApplication(),
    desktop: new MacDesktop(),
    web,
    menuBar: new MacMenuBar(),
    dialogs: new MacDialogs(),
    createWindowParts: (look) => createWindowParts(web, look),
    statusItem: new MacStatusItem(),
    location: new MacLocation(),
  };
}

export function createWorkerShell(wakeTarget: bigint): WorkerShell {
  // This is queued in the run loop's common modes, so it also runs under a menu or a dialog.
  const perform = NSObject["performSelectorOnMainThread:withObject:waitUntilDone:"];
  return {
    wake: () => withPool(() => perform(wakeTarget, TARGET_ACTION, NULL, false)),
    copyAttributes: macos.copyAttributes,
    isWebViewConnection,
    notifications: createNotifications,
  };
}
