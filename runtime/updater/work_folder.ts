/** The folder beside the app in which an update is made. Whoever uses it holds a lock, which ends with its process. */
import { BridgeError } from "../../bridge/protocol/messages.ts";

/** Each running copy has a shared lock on its app's folder: see `markAppInUse`. */
function isInUse(appFolder: string): boolean {
  using folder = Deno.openSync(appFolder);
  return !folder.tryLockSync(true);
}

export class WorkFolder {
  private constructor(readonly path: string, private readonly lock: Deno.FsFile) {}

  /** Makes it, or takes over and empties what an earlier run has left. */
  static take(path: string): WorkFolder {
    try {
      Deno.mkdirSync(path, { mode: 0o700 });
    } catch (error) {
      if (!(error instanceof Deno.errors.AlreadyExists)) throw error;
    }
    const { isDirectory, uid } = Deno.lstatSync(path);
    if (!isDirectory || uid !== Deno.uid()) {
      throw new BridgeError("exists", `"${path}" is in the way of the update. Remove it, and try again`);
    }
    const lock = Deno.openSync(path);
    try {
      if (!lock.tryLockSync(true)) {
        throw new BridgeError("exists", "Another copy of the app has begun an update. Quit that copy, and try again");
      }
      const entries = [...Deno.readDirSync(path)];
      if (entries.some(({ name, isDirectory }) => isDirectory && isInUse(`${path}/${name}`))) {
        throw new BridgeError("exists", "A copy of an earlier version is still running. Quit that copy, and try again");
      }
      for (const { name } of entries) Deno.removeSync(`${path}/${name}`, { recursive: true });
    } catch (error) {
      lock.close();
      throw error;
    }
    return new WorkFolder(path, lock);
  }

  remove(): void {
    try {
      Deno.removeSync(this.path, { recursive: true });
    } finally {
      this.lock.close();
    }
  }
}
