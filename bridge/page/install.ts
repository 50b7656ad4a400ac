/** Gives a page the bridge. It runs in the main frame before the page's own scripts, whatever its Content-Security-Policy. */
import { ORIGIN } from "../../common/manifest/mod.ts";
import type { Api, FileBridge } from "../htmltoapp.d.ts";
import { FRAME_HOOK, type PageStart } from "../protocol/messages.ts";
import { webAddressOf } from "../protocol/web_address.ts";
import type { PageBackend } from "./backend/api.ts";
import { badgeApi, provideAppBadge } from "./desktop/badge.ts";
import { type Channel, openChannel } from "./channel.ts";
import { relayConsole } from "./console.ts";
import { emulateCookies } from "./workarounds/cookies.ts";
import { announceDeviceRequests } from "./workarounds/devices.ts";
import { dialogApi } from "./desktop/dialogs.ts";
import { relayDrops } from "./files/drops.ts";
import { provideFileSystemAccess, provideLaunchQueue } from "./file_system_access/mod.ts";
import { fileApi, locate } from "./files/fs.ts";
import { redirectForms } from "./workarounds/forms.ts";
import type { Frame, FramePatch } from "./frame.ts";
import { reportGestures, reportUnloading } from "./gestures.ts";
import { httpApi } from "./http.ts";
import { relayLifecycle } from "./lifecycle.ts";
import { provideGeolocation } from "./desktop/location.ts";
import { redirectMedia } from "./workarounds/media.ts";
import { menuBarApi } from "./desktop/menu_bar.ts";
import { menuApi } from "./desktop/menus.ts";
import { provideNotifications } from "./desktop/notifications.ts";
import { launchItemsOf, recentApi, relayOpenedItems } from "./files/opened_items.ts";
import { providePastedImage } from "./workarounds/pasted_image.ts";
import { keepPlayingMedia } from "./workarounds/playback.ts";
import { announcePrinting } from "./desktop/printing.ts";
import { provideIdleServiceWorkers } from "./service_workers/mod.ts";
import { restartStalledMedia } from "./workarounds/stalled_media.ts";
import { repairBitmapUploads } from "./workarounds/textures.ts";
import { updatesApi } from "./desktop/updates.ts";
import { provideWebAppFind } from "./files/webappfind.ts";
import { enableDragRegions, windowApi } from "./window.ts";
import { announceWindowOpen, relayFocus, windowsApi } from "./windows.ts";
import { announceWorkers, SCOPE_PATCHES } from "./workers.ts";

/** The runtime wraps this script in a function with these parameters. */
declare const PAGE_START: PageStart | null;
/** The one origin that gets the bridge. */
declare const APP_ORIGIN: string;

/** The API without the members that only the back end has. */
type PageApi = Omit<Api, "app" | "emit"> & { app: Omit<Api["app"], "dataFolder" | "openPath" | "revealPath"> };

function createApi(channel: Channel, backend: PageBackend): PageApi {
  const { call, state } = channel;
  const { onBeforeQuit, ...closing } = relayLifecycle(channel);
  const setTitle = (title: string): Promise<void> => call("window.setTitle", String(title ?? ""));
  const visibility = { showWindow: () => call("window.show", null), hideWindow: () => call("window.hide", null) };
  return {
    runtime: { ...state.runtime },
    launchItems: launchItemsOf(state),
    fs: fileApi(channel),
    setWindowTitle: setTitle,
    setTitle,
    ...visibility,
    quit: () => call("app.quit", null),
    ...badgeApi(channel),
    menuBar: { ...menuBarApi(channel), ...visibility },
    app: {
      ...state.app,
      openExternal: (url) => call("app.openExternal", url),
      reveal: async (target, relativePath) => await call("app.reveal", locate(target, relativePath)),
      onBeforeQuit,
      setDockMenu: (items) => call("app.setDockMenu", items ?? null),
    },
    dialog: dialogApi(channel),
    recent: recentApi(channel),
    window: { ...windowApi(channel), ...closing },
    windows: windowsApi(channel),
    menu: menuApi(channel),
    updates: updatesApi(channel),
    http: httpApi(channel),
    ...backend.api,
  };
}

/** Patches for what works at an HTTP origin but not on a custom scheme. */
function schemePatches(channel: Channel): FramePatch[] {
  return [
    emulateCookies(channel),
    provideIdleServiceWorkers,
    ...SCOPE_PATCHES.map((patch): FramePatch => (frame) => patch(frame, ORIGIN, webAddressOf)),
    announceWorkers(channel),
  ];
}

/** Patches for what works in a browser but not in a webview. */
function webviewPatches(channel: Channel, fs: FileBridge): FramePatch[] {
  return [
    relayDrops(channel, fs),
    announceDeviceRequests(channel),
    provideGeolocation(channel),
    provideNotifications(channel),
    announcePrinting(channel),
  ];
}

/** Patches for every frame of the app's origin. The bridge itself is only in the main frame. */
function framePatches(channel: Channel, fs: FileBridge): FramePatch[] {
  const { mediaServerLookup, relaysConsole } = channel.state;
  return [
    reportGestures(channel),
    announceWindowOpen(channel),
    redirectForms(channel),
    provideFileSystemAccess(channel, fs),
    providePastedImage(channel),
    ...channel.state.app.platform === "browser" ? [] : webviewPatches(channel, fs),
    ...origin === ORIGIN ? schemePatches(channel) : [],
    ...mediaServerLookup ? [redirectMedia(mediaServerLookup)] : [],
    keepPlayingMedia,
    ...channel.state.app.platform === "linux" ? [repairBitmapUploads, restartStalledMedia] : [],
    ...relaysConsole ? [relayConsole(channel)] : [],
  ];
}

export function installBridge(connectBackend: (channel: Channel) => PageBackend): void {
  const start = PAGE_START;
  // `origin` is "null" in a sandboxed document, even one with the app's address.
  if (!start || origin !== APP_ORIGIN) return;
  if (start.state.itemsCookie) document.cookie = start.state.itemsCookie;
  const channel = openChannel(start);
  const backend = connectBackend(channel);
  const api = createApi(channel, backend);
  Object.assign(self, { HTMLtoApp: api, HTMLToApp: api });
  // A copy, which the page cannot change.
  const fs = { ...api.fs };
  const openListeners = [provideLaunchQueue(channel, fs, api.launchItems)];
  const { webappfind } = start.state;
  if (webappfind) openListeners.push(provideWebAppFind(webappfind, { fs, dialog: api.dialog }, api.launchItems));
  relayOpenedItems(channel, api, (items) => openListeners.forEach((listener) => listener(items)));
  provideAppBadge(channel);
  relayFocus(channel);
  if (origin === ORIGIN && start.state.app.platform === "linux") reportUnloading(channel);
  // WebKit never calls a custom scheme isolated, and pages test this before they use shared memory.
  if (start.state.sharesMemory && "SharedArrayBuffer" in self) {
    Object.defineProperty(self, "crossOriginIsolated", { value: true });
  }
  if (start.state.hasDragRegions) enableDragRegions(channel);

  const patches = [...framePatches(channel, fs), ...backend.patches];
  const patch: FramePatch = (frame) => patches.forEach((each) => each(frame));
  patch(self as Frame);
  // `document.open()` runs this script again on the same window.
  Object.defineProperty(self, Symbol.for(FRAME_HOOK), { value: patch, configurable: true });
}
