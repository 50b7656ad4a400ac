/**
 * Names the hidden file that a write fills before it replaces the real one.
 *
 * Two copies of an app may write one file at once, so each needs a name of its own. Yet a later write must find what a
 * killed copy has left, without listing the folder, which can be slow and which macOS may ask the user about. So each
 * copy locks the first free one of some numbered files in the app's cache, for as long as it runs, and its names are
 * made from that file's identity. A numbered file that nobody has locked stands for a copy that has ended.
 */
import { childOf, nameOf, parentOf } from "../../common/paths.ts";
import { lstatOrNothing, makeFolders } from "../../common/system/file_io.ts";
import type { FileHandle } from "../../common/system/interface/fs.ts";
import { fs } from "../../common/system/mod.ts";
import { userFolders } from "../../common/system/user_folders.ts";

export const TEMPORARY_NAME = /^\.htmltoapp-[0-9a-z]+\.tmp(\.wkdownload)?$/;

interface Owner {
  identity: string;
  /** Kept so that it is never collected, which would release its lock. */
  lockFile?: FileHandle;
}

let thisCopy: Owner | undefined;

function lockFolderOf(appId: string): string {
  return `${userFolders(appId).cache}/writers`;
}

/** Differs between users and between machines, which may share the folder that is written to. */
function identityOf(lockFile: FileHandle): string {
  const { ino, mtime } = lockFile.statSync();
  return `${ino} ${mtime?.getTime()}`;
}

/** Nothing if a running copy holds it. */
function lockIfFree(path: string, options: { create: boolean }): FileHandle | undefined {
  const file = fs.open(path, { write: true, ...options });
  let isLocked = false;
  try {
    isLocked = file.tryLockSync(true);
    return isLocked ? file : undefined;
  } finally {
    if (!isLocked) file.close();
  }
}

function becomeOwner(appId: string): Owner {
  try {
    const folder = lockFolderOf(appId);
    makeFolders(folder, 0o700);
    for (let number = 0;; number++) {
      const lockFile = lockIfFree(`${folder}/${number}`, { create: true });
      if (lockFile) return { identity: identityOf(lockFile), lockFile };
    }
  } catch {
    // A cache that is full, read-only or without locks must not stop a save.
    return { identity: crypto.randomUUID() };
  }
}

/** The 64-bit FNV-1a hash, which keeps a name short however long its target's is. */
function hashOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const character of text) hash = BigInt.asUintN(64, (hash ^ BigInt(character.codePointAt(0)!)) * 0x100000001b3n);
  return hash.toString(36);
}

/** Does what it can, since a file that stays is no reason to stop. */
export function discardTemporary(path: string): void {
  // WebKitGTK downloads to a second file, which it renames at the end.
  for (const each of [path, `${path}.wkdownload`]) {
    try {
      fs.remove(each);
    } catch {
      // Most often there is none.
    }
  }
}

function discardForEndedCopies(appId: string, pathFor: (identity: string) => string): void {
  try {
    const folder = lockFolderOf(appId);
    for (let number = 0; lstatOrNothing(`${folder}/${number}`); number++) {
      using lockFile = lockIfFree(`${folder}/${number}`, { create: false });
      if (lockFile) discardTemporary(pathFor(identityOf(lockFile)));
    }
  } catch {
    // A lock that cannot be tried may be a running copy's.
  }
}

/** Gives a free path beside `target`. `purpose` tells apart the writes to it that one copy has under way at once. */
export function freeTemporaryPath(target: string, appId: string, purpose = "write"): string {
  const pathFor = (identity: string): string =>
    childOf(parentOf(target), `.htmltoapp-${hashOf(`${identity}/${purpose}/${nameOf(target)}`)}.tmp`);
  thisCopy ??= becomeOwner(appId);
  discardForEndedCopies(appId, pathFor);
  const path = pathFor(thisCopy.identity);
  discardTemporary(path);
  return path;
}
