import { parentOf } from "../../../common/paths.ts";
import { NULL } from "../../ffi/types.ts";
import { fileUrlOf } from "../../process/file_url.ts";
import { logError } from "../../process/log.ts";
import type { DesktopShell } from "../../shell/mod.ts";
import { broadcast, callMethod, type Service } from "../dbus.ts";
import { glib, takeError, withStringVector } from "../glib.ts";
import { listScreens } from "../screens.ts";
import { variant } from "../variants.ts";

const G_SPAWN_SEARCH_PATH = 1 << 2;
const FILE_MANAGER: Service = {
  bus: "session",
  name: "org.freedesktop.FileManager1",
  path: "/org/freedesktop/FileManager1",
  interface: "org.freedesktop.FileManager1",
};

/** `address` starts with a scheme or a slash, so it cannot be taken for an option. */
function xdgOpen(address: string): void {
  const error = new BigUint64Array(1);
  const started = withStringVector(
    ["xdg-open", address],
    (argv) => glib.g_spawn_async(NULL, argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, error),
  );
  if (!started) logError(`Cannot open ${address}: ${takeError(error[0])}. Install the package xdg-utils.`);
}

export function createDesktop(id: string): DesktopShell {
  return {
    screens: listScreens,
    // A task bar lists windows, so a hidden one is gone from it already.
    setInDock(): void {},
    /** Launchers show only a number. Other text marks the icon as urgent. */
    setBadge(text): void {
      const count = /^\d{1,15}/.exec(text)?.[0];
      const state = variant.dictionary({
        "count": variant.int64(Number(count ?? 0)),
        "count-visible": variant.boolean(count !== undefined),
        "urgent": variant.boolean(count === undefined && text !== ""),
      });
      broadcast("/htmltoapp/launcher", "com.canonical.Unity.LauncherEntry", "Update", [
        variant.string(`application://${id}.desktop`),
        state,
      ]);
    },
    openExternal: xdgOpen,
    reveal(path): void {
      const uri = fileUrlOf(path);
      callMethod(FILE_MANAGER, "ShowItems", [variant.strings([uri]), variant.string("")], (result) => {
        if (result instanceof Error) xdgOpen(parentOf(path));
      });
    },
  };
}
