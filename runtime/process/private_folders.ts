/** Keeps an app's data, cache and log from the computer's other users. */
import { makeFolders, tryStat } from "../../common/system/file_io.ts";
import { fs } from "../../common/system/mod.ts";
import type { UserFolders } from "../../common/system/operating_systems.ts";

export const PRIVATE_FOLDER_MODE = 0o700;
const OTHER_USERS = 0o077;

/** Call before anything writes there. WebKit would make them open to all, as older versions of an app have. */
export function makeFoldersPrivate({ data, cache, logs }: UserFolders): void {
  for (const folder of [data, cache, logs]) {
    const mode = tryStat(folder)?.mode ?? undefined;
    try {
      if (mode === undefined) makeFolders(folder, PRIVATE_FOLDER_MODE);
      else if (mode & OTHER_USERS) fs.chmod(folder, mode & PRIVATE_FOLDER_MODE);
    } catch {
      // The app can run without them, and whatever cannot write there says so.
    }
  }
}
