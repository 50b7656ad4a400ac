/** The locks that open writable streams hold on their files, in all windows. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { isInside, nameOf } from "../../common/paths.ts";

export interface Lock {
  diskPath: string;
  exclusive: boolean;
  /** The lowest number that no other lock on the file has. */
  slot: number;
}

function locked(diskPath: string): BridgeError {
  return new BridgeError("read-only", `"${nameOf(diskPath)}" has a writable stream open. Close or abort that first`);
}

export class Locks {
  readonly #byPath = new Map<string, Lock[]>();

  take(diskPath: string, { exclusive }: { exclusive: boolean }): Lock {
    const others = this.#byPath.get(diskPath) ?? [];
    if (others.some((other) => exclusive || other.exclusive)) throw locked(diskPath);
    const taken = new Set(others.map(({ slot }) => slot));
    let slot = 0;
    while (taken.has(slot)) slot++;
    const lock = { diskPath, exclusive, slot };
    this.#byPath.set(diskPath, [...others, lock]);
    return lock;
  }

  release(lock: Lock): void {
    const others = this.#byPath.get(lock.diskPath)?.filter((other) => other !== lock) ?? [];
    if (others.length > 0) this.#byPath.set(lock.diskPath, others);
    else this.#byPath.delete(lock.diskPath);
  }

  /** Throws if this file, or any in this folder, is locked. */
  checkFree(diskPath: string): void {
    for (const path of this.#byPath.keys()) {
      if (isInside(diskPath, path)) throw locked(path);
    }
  }
}
