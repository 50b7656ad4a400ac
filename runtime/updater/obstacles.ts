/** Why an app cannot replace itself, and what its user can do about it. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import type { AppManifest } from "../../common/manifest/mod.ts";
import { hasCode, systemErrorReason } from "../../common/system/errors.ts";
import { fs } from "../../common/system/mod.ts";
import { thisSystem } from "../../common/system/operating_systems.ts";
import type { Release } from "../../common/updates/format.ts";
import { platformOf } from "./platforms.ts";

/** From unistd.h. */
const W_OK = 2;
/** What a file manager leaves in a folder, and the files in which macOS keeps attributes on other systems' disks. */
const LITTER = /^(\.DS_Store|Icon\r|\.directory|\._.+)$/s;

function mustMove(manifest: AppManifest, reason: string): BridgeError {
  return new BridgeError("read-only", `${manifest.name} ${reason}. Quit it, ${platformOf(manifest).howToMove}`);
}

function notAllowed({ name }: AppManifest, app: string): BridgeError {
  return new BridgeError(
    "read-only",
    `You may not change "${app}". Ask its owner to update ${name}, or copy it into your home folder and use that copy`,
  );
}

/** The first file or folder below `folder` that is not one of `ours` and holds none of them. */
function findForeign(app: string, ours: string[], folder: string = ""): string | undefined {
  for (const { name, isDirectory } of fs.readDir(`${app}/${folder}`)) {
    const path = folder + name;
    if (isDirectory) {
      const isOurs = ours.some((file) => file.startsWith(`${path}/`));
      const foreign = isOurs ? findForeign(app, ours, `${path}/`) : path;
      if (foreign) return foreign;
    } else if (!ours.includes(path) && !LITTER.test(name)) {
      return path;
    }
  }
}

/** Before anything is written. */
export function checkApp(app: string, manifest: AppManifest, release: Release): void {
  // Sparkle's `SUHost` knows a translocated app by the same test.
  if (app.includes("/AppTranslocation/")) {
    throw mustMove(manifest, "runs from a temporary copy that macOS makes of a downloaded app");
  }
  // The swap takes the whole folder away, and with it whatever someone else keeps there. The release's list covers
  // any file that a signing tool adds. A Mac's disk may list a name in another Unicode form than it was given.
  const ours = [...manifest.appFiles ?? [], ...release.files.map(({ path }) => path)];
  const foreign = findForeign(app, ours.flatMap((path) => [path, path.normalize("NFD")]));
  if (foreign) {
    throw new BridgeError(
      "not-empty",
      `"${app}" holds "${foreign}", which an update would remove. Move that out of the app's folder`,
    );
  }
}

/** Moving a folder takes the right to write in it. */
export function checkWritable(app: string, manifest: AppManifest): void {
  if (thisSystem().libc.call("access", app, W_OK) !== 0) throw notAllowed(manifest, app);
}

export function swapRefused(app: string, manifest: AppManifest): BridgeError {
  const message = platformOf(manifest).protectionMessage?.(manifest.name);
  return message ? new BridgeError("read-only", message) : notAllowed(manifest, app);
}

export function notPutBack({ name }: AppManifest, app: string, old: string): BridgeError {
  return new BridgeError("io", `The update failed, and ${name} is now at "${old}". Move it back to "${app}"`);
}

/** Words an error of the disk for the user. Any other passes through. */
export function explained(error: unknown, app: string, manifest: AppManifest): unknown {
  if (!(error instanceof Error) || error instanceof BridgeError) return error;
  if (hasCode(error, "EROFS")) return mustMove(manifest, "is on a disk image or another read-only disk");
  if (hasCode(error, "EACCES", "EPERM")) return notAllowed(manifest, app);
  if (hasCode(error, "ENOSPC", "EDQUOT")) {
    return new BridgeError("io", `The disk is full. Make room for a second copy of ${manifest.name}, and try again`);
  }
  return new BridgeError("io", `The update cannot be written: ${systemErrorReason(error)}`);
}
