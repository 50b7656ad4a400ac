/**
 * Lets the back end open or reveal a file by its path. Its permissions are checked, so that an item cannot bypass them.
 */
import * as v from "valibot";
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import type { BackendSettings } from "../../../common/manifest/backend.ts";
import { isInside } from "../../../common/paths.ts";
import { tryStat } from "../../../common/system/file_io.ts";
import { fs } from "../../../common/system/mod.ts";
import { backendDataFolder, expandHome } from "../../../common/system/user_folders.ts";
import type { CallTable } from "../../page/calls.ts";
import type { AppContext } from "../../app/context.ts";

const AbsolutePath = v.pipe(v.string(), v.regex(/^\/[^\0]*$/, "Pass a path that starts with /"));

export function handlePathCalls(
  { manifest, shell }: AppContext,
  { permissions }: BackendSettings,
  calls: CallTable<{ id: number }>,
  open: (path: string) => void,
): void {
  function isAllowed(path: string, permission: "read" | "write"): boolean {
    const granted = permissions[permission] ?? [];
    if (granted === true) return true;
    const roots = [backendDataFolder(manifest.id), ...granted.map(expandHome)];
    const target = fs.realPath(path);
    return roots.some((root) => tryStat(root) && isInside(fs.realPath(root), target));
  }

  function check(path: string, needed: ("read" | "write")[]): void {
    if (!tryStat(path)) throw new BridgeError("not-found", `"${path}" does not exist`);
    const lacking = needed.find((permission) => !isAllowed(path, permission));
    if (lacking) throw new BridgeError("denied", `"${path}" needs --backend-allow ${lacking}=${path}`);
  }

  calls.handle("backend.openPath", AbsolutePath, (path) => {
    // An editor's items can be written.
    check(path, manifest.openWith.role === "editor" ? ["read", "write"] : ["read"]);
    open(path);
  });
  calls.handle("backend.revealPath", AbsolutePath, (path) => {
    check(path, ["read"]);
    if (!shell.desktop.reveal) throw new BridgeError("unsupported", "A browser cannot show a file in the file manager");
    shell.desktop.reveal(path);
  });
}
