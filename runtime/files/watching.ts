/** Reports what other programs change in an opened item. */
import type { Change } from "../../bridge/htmltoapp.d.ts";
import { LIMITS } from "../../bridge/protocol/limits.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { placeOf } from "../../bridge/protocol/places.ts";
import { isInside, nameOf, parentOf } from "../../common/paths.ts";
import { fileFingerprint, lstatOrNothing } from "../../common/system/file_io.ts";
import type { FolderListener } from "../../common/system/interface/fs.ts";
import { fs } from "../../common/system/mod.ts";
import { logError } from "../process/log.ts";
import { explained } from "./errors.ts";
import { resolve, type Resolved } from "./scope.ts";
import { TEMPORARY_NAME } from "./temporary_names.ts";

/** One save is several events, and for a moment the file may be missing. */
const SETTLE_MS = 80;
/** macOS may deliver an event this late. */
const OWN_CHANGE_MS = 5000;

/** Differs after any change to the file, and is empty if there is none. */
export function fingerprintOf(path: string): string {
  try {
    const info = lstatOrNothing(path);
    if (!info) return "";
    return info.isDirectory ? `folder ${info.ino}` : fileFingerprint(info);
  } catch {
    return "unreadable";
  }
}

export class Watches {
  readonly #listeners = new Map<number, FolderListener>();
  /** How this app has just left each path that it changed. */
  readonly #ownChanges = new Map<string, string>();
  #forgetting?: ReturnType<typeof setTimeout>;

  constructor(private readonly report: (watch: number, change: Change) => void) {}

  start(watch: number, place: Resolved): Promise<void> {
    if (this.#listeners.size >= LIMITS.watches) {
      throw new BridgeError("too-large", `At most ${LIMITS.watches} watches can run`);
    }
    const listener = this.#listenerFor(watch, place);
    this.stop(watch);
    this.#listeners.set(watch, listener);
    return fs.watch(listener, logError).catch((error) => {
      if (this.#listeners.get(watch) === listener) this.stop(watch);
      explained(place.relativePath || nameOf(place.grant.path), () => {
        throw error;
      });
    });
  }

  stop(watch: number): void {
    const listener = this.#listeners.get(watch);
    if (listener) fs.unwatch(listener);
    this.#listeners.delete(watch);
  }

  stopAll(): void {
    for (const watch of [...this.#listeners.keys()]) this.stop(watch);
  }

  /** Call right after changing `diskPath`, which may have made the folders above it too. */
  noteOwnChange({ grant, diskPath }: Resolved): void {
    if (this.#listeners.size === 0) return;
    for (let path = diskPath; path === diskPath || path.length > grant.root.length; path = parentOf(path)) {
      this.#ownChanges.set(path, fingerprintOf(path));
      if (path === "/") break;
    }
    clearTimeout(this.#forgetting);
    this.#forgetting = setTimeout(() => this.#ownChanges.clear(), OWN_CHANGE_MS);
  }

  #isOwnChange(path: string, fingerprint: string): boolean {
    if (this.#ownChanges.has(path)) return this.#ownChanges.get(path) === fingerprint;
    // What went with a folder that this app removed.
    return fingerprint === "" && path !== "/" && !lstatOrNothing(parentOf(path)) &&
      this.#isOwnChange(parentOf(path), "");
  }

  #changeAt(path: string, { grant, relativePath, diskPath }: Resolved): Change | undefined {
    try {
      // The system follows links, also those that lead outside.
      const found = resolve(grant, { base: relativePath, path: path.slice(diskPath.length + 1) }, {
        keepLastLink: true,
      });
      const fingerprint = fingerprintOf(path);
      if (this.#isOwnChange(path, fingerprint)) return undefined;
      this.#ownChanges.delete(path);
      return {
        ...placeOf(grant, found.relativePath, fingerprint.startsWith("folder")),
        type: fingerprint ? "changed" : "removed",
      };
    } catch {
      return undefined;
    }
  }

  #listenerFor(watch: number, place: Resolved): FolderListener {
    const pending = new Set<string>();
    let lastSeen = fingerprintOf(place.diskPath);
    const flush = (): void => {
      if (pending.has(place.diskPath)) lastSeen = fingerprintOf(place.diskPath);
      for (const path of this.#listeners.get(watch) === listener ? pending : []) {
        const change = this.#changeAt(path, place);
        if (change) this.report(watch, change);
      }
      pending.clear();
    };
    const compare = (): void => {
      if (fingerprintOf(place.diskPath) !== lastSeen) changed(place.diskPath);
    };
    const changed = (path: string): void => {
      // What comes or goes with a folder above it may have no event of its own.
      if (path !== place.diskPath && isInside(path, place.diskPath)) setTimeout(compare, SETTLE_MS);
      if (!isInside(place.diskPath, path) || TEMPORARY_NAME.test(nameOf(path))) return;
      if (pending.size === 0) setTimeout(flush, SETTLE_MS);
      pending.add(path);
    };
    const recursive = lstatOrNothing(place.diskPath)?.isDirectory ?? false;
    const listener: FolderListener = {
      // An atomic save puts another file in this one's place, so it is the folder that is watched.
      folder: recursive ? place.diskPath : parentOf(place.diskPath),
      recursive,
      changed,
      // A folder's fingerprint says nothing about what is in it.
      missedEvents: () => fingerprintOf(place.diskPath).startsWith("folder") ? changed(place.diskPath) : compare(),
    };
    return listener;
  }
}
