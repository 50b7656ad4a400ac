/** The folder beside the app in which an update is made. Whoever uses it holds a lock, which ends with its process. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { hasCode } from "../../common/system/errors.ts";
import type { FileHandle } from "../../common/system/interface/fs.ts";
import { fs, thisProcess } from "../../common/system/mod.ts";

/** Each running copy has a shared lock on its app's folder: see `markAppInUse`. */
function isInUse(appFolder: string): boolean {
  using folder = fs.open(appFolder);
  return !folder.tryLockSync(true);
}

export class WorkFolder {
  private constructor(readonly path: string, private readonly lock: FileHandle) {}

  /** Makes it, or takes over and empties what an earlier run has left. */
  static take(path: string): WorkFolder {
    try {
      fs.mkdir(path, 0o700);
    } catch (error) {
      if (!hasCode(error, "EEXIST")) throw error;
    }
    const { isDirectory, uid } = fs.lstat(path);
    if (!isDirectory || uid !== thisProcess.uid()) {
      throw new BridgeError("exists", `"${path}" is in the way of the update. Remove it, and try again`);
    }
    const lock = fs.open(path);
    try {
      if (!lock.tryLockSync(true)) {
        throw new BridgeError("exists", "Another copy of the app has begun an update. Quit that copy, and try again");
      }
      const entries = fs.readDir(path);
      if (entries.some(({ name, isDirectory }) => isDirectory && isInUse(`${path}/${name}`))) {
        throw new BridgeError("exists", "A copy of an earlier version is still running. Quit that copy, and try again");
      }
      for (const { name } of entries) fs.remove(`${path}/${name}`, { recursive: true });
    } catch (error) {
      lock.close();
      throw error;
    }
    return new WorkFolder(path, lock);
  }

  remove(): void {
    try {
      fs.remove(this.path, { recursive: true });
    } finally {
      this.lock.close();
    }
  }
}
