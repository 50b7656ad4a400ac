/** Makes, removes and moves things inside an opened item. */
import type { Entry } from "../../bridge/htmltoapp.d.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { isInside, nameOf, parentOf } from "../../common/paths.ts";
import { hasCode } from "../../common/system/errors.ts";
import { lstatOrNothing, makeFolders, writeAll } from "../../common/system/file_io.ts";
import type { FileStatus } from "../../common/system/interface/fs.ts";
import { fs } from "../../common/system/mod.ts";
import { entryOf } from "./reading.ts";
import type { Resolved } from "./scope.ts";
import { freeTemporaryPath } from "./temporary_names.ts";
import { discard, keepMetadata, type Writer } from "./writing.ts";

const COPY_SIZE = 1024 * 1024;

/** Never makes the opened folder again, nor anything above it. */
export function makeParents({ grant, diskPath }: Resolved): void {
  if (diskPath === grant.root) return;
  fs.lstat(grant.root);
  makeFolders(parentOf(diskPath));
}

export function createDirectory(place: Resolved, createIntermediates: boolean): Entry {
  if (!place.grant.isDirectory) {
    throw new BridgeError("out-of-scope", "A folder can be made only inside an opened folder");
  }
  if (createIntermediates) makeParents(place);
  if (!createIntermediates || !lstatOrNothing(place.diskPath)?.isDirectory) fs.mkdir(place.diskPath);
  return entryOf(place);
}

export function remove(place: Resolved, recursive: boolean): Entry {
  const { grant, diskPath, relativePath } = place;
  const entry = entryOf(place);
  if (relativePath === "" && grant.isDirectory) {
    throw new BridgeError("denied", "The opened folder itself cannot be removed");
  }
  const isOpenedLink = relativePath === "" && lstatOrNothing(grant.path)?.isSymlink;
  fs.remove(isOpenedLink ? grant.path : diskPath, { recursive: recursive && grant.isDirectory });
  return entry;
}

/** On a disk that ignores case, a new spelling of a name finds the file itself. */
function isRespelling(from: string, to: string, source: FileStatus, existing: FileStatus): boolean {
  return source.ino === existing.ino && from.normalize().toLowerCase() === to.normalize().toLowerCase();
}

/** The original goes only once its copy is whole and in place. */
function moveToOtherDisk(from: string, to: string, writer: Writer): void {
  const source = fs.lstat(from);
  if (!source.isFile) {
    throw new BridgeError("unsupported", `"${nameOf(from)}" is not a file, and only files can move to another disk`);
  }
  const temporary = freeTemporaryPath(to, writer.appId);
  try {
    using copy = fs.open(temporary, { write: true, createNew: true, mode: 0o600 });
    using original = fs.open(from);
    const buffer = new Uint8Array(COPY_SIZE);
    for (let count = original.readSync(buffer); count !== null; count = original.readSync(buffer)) {
      writeAll(copy, buffer.subarray(0, count));
    }
    keepMetadata(from, source, temporary, writer);
    fs.utime(temporary, source.atime ?? source.mtime!, source.mtime!);
    copy.syncSync();
    fs.rename(temporary, to);
  } catch (error) {
    discard(temporary);
    throw error;
  }
  fs.remove(from);
}

export function move(
  from: Resolved,
  to: Resolved,
  options: { createIntermediates: boolean; overwrite: boolean; writer: Writer },
): Entry {
  // An opened file can go into an opened folder, unless it was opened through a link, which would be left behind.
  const isFixed = from.grant.isDirectory || lstatOrNothing(from.grant.path)?.isSymlink;
  if ((from.relativePath === "" && isFixed) || to.relativePath === "") {
    throw new BridgeError("denied", "The opened item itself cannot be moved or replaced");
  }
  const source = fs.lstat(from.diskPath);
  const existing = lstatOrNothing(to.diskPath);
  if (from.diskPath !== to.diskPath && isInside(from.diskPath, to.diskPath)) {
    throw new BridgeError("invalid-argument", `"${from.relativePath}" cannot be moved into itself`);
  }
  if (existing && !isRespelling(from.diskPath, to.diskPath, source, existing)) {
    if (!options.overwrite) throw new BridgeError("exists", `"${to.relativePath}" exists already`);
    if (existing.isDirectory !== source.isDirectory) {
      throw new BridgeError("exists", `"${to.relativePath}" exists, and a file and a folder cannot replace each other`);
    }
  }
  if (options.createIntermediates) makeParents(to);
  try {
    fs.rename(from.diskPath, to.diskPath);
  } catch (error) {
    if (!hasCode(error, "EXDEV")) throw error;
    moveToOtherDisk(from.diskPath, to.diskPath, options.writer);
  }
  return entryOf(to);
}
