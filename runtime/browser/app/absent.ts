/** The parts of a shell that a browser has no place for. Pages use the browser's own location and notifications. */
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import type { DialogShell, FindBarShell, LocationShell, NotificationShell, StatusItemShell } from "../../shell/mod.ts";

export function doNothing(): void {}

function unsupported(what: string): BridgeError {
  return new BridgeError("unsupported", `A browser cannot ${what}. Use "run" or a built app`);
}

/** Cancels every dialog, since without a tab there is nowhere to draw one. */
export const NO_DIALOGS: DialogShell = {
  opensFilesAndFolders: true,
  wellKnownFolder: () => undefined,
  message: ({ cancel }, done) => done({ button: cancel, input: "" }),
  open: (_, done) => done([]),
  save: (_, done) => done(undefined),
  dismiss: doNothing,
};

export const NO_STATUS_ITEM: StatusItemShell = {
  show: doNothing,
  hide: doNothing,
  isOnScreen: () => false,
  showMenu: doNothing,
};

export const NO_FIND_BAR: FindBarShell = { show: doNothing, hide: doNothing, setStatus: doNothing };

export const NO_LOCATION: LocationShell = {
  start: (events) => events.failed(false, unsupported("ask the server for its location").message),
  stop: doNothing,
};

export const NO_NOTIFICATIONS: NotificationShell = {
  permission: () => Promise.resolve("denied"),
  requestPermission: () => Promise.resolve("denied"),
  show: () => Promise.reject(unsupported("show the server's notifications")),
  close: doNothing,
};
