/** What is built on `fs`: whole reads and writes, nested folders, and the status of a file that may be missing. */
import { concatBytes } from "../bytes.ts";
import { parentOf } from "../paths.ts";
import { hasCode } from "./errors.ts";
import type { FileHandle, FileStatus, OpenOptions } from "./interface/fs.ts";
import { fs } from "./mod.ts";

const READ_SIZE = 64 * 1024;

/**
 * Reads into a buffer that the caller may use again, since fresh memory costs more than the read does. Gives the part
 * that was filled, which is less than all only at the end of the file.
 */
export function readInto<Memory extends ArrayBufferLike>(
  file: FileHandle,
  buffer: Uint8Array<Memory>,
): Uint8Array<Memory> {
  let filled = 0;
  while (filled < buffer.length) {
    const count = file.readSync(buffer.subarray(filled));
    if (!count) break;
    filled += count;
  }
  return buffer.subarray(0, filled);
}

/** Reads up to `length` bytes at `offset`; fewer only at the end of the file. */
export function readAt(file: FileHandle, offset: number, length: number): Uint8Array<ArrayBuffer> {
  file.seekSync(offset, 0);
  return readInto(file, new Uint8Array(length));
}

export function writeAll(file: { writeSync(bytes: Uint8Array): number }, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) written += file.writeSync(bytes.subarray(written));
}

/** Reads to the end, since a file in /proc reports a size of 0. */
export function readFile(path: string): Uint8Array<ArrayBuffer> {
  using file = fs.open(path);
  const { size } = file.statSync();
  const parts = [readInto(file, new Uint8Array(size + 1))];
  if (parts[0].length <= size) return parts[0];
  while (parts.at(-1)!.length > 0) parts.push(readInto(file, new Uint8Array(READ_SIZE)));
  return concatBytes(parts);
}

/** Keeps a byte-order mark. */
export function readTextFile(path: string): string {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(readFile(path));
}

export function writeToFile(path: string, bytes: Uint8Array, options: OpenOptions = { truncate: true }): void {
  using file = fs.open(path, { write: true, create: true, ...options });
  writeAll(file, bytes);
}

/** Makes the folder and those above it, where they are missing. */
export function makeFolders(path: string, mode?: number): void {
  if (tryStat(path)?.isDirectory) return;
  const parent = parentOf(path);
  if (path.includes("/") && !tryStat(parent)) makeFolders(parent, mode);
  try {
    fs.mkdir(path, mode);
  } catch (error) {
    // Another process may just have made it.
    if (!tryStat(path)?.isDirectory) throw error;
  }
}

function unlessMissing(stat: (path: string) => FileStatus, path: string): FileStatus | undefined {
  try {
    return stat(path);
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR", "ELOOP")) return undefined;
    throw error;
  }
}

/** Follows links. Nothing if no file is there. Any other failure, such as a denied permission, is thrown. */
export function statOrNothing(path: string): FileStatus | undefined {
  return unlessMissing(fs.stat, path);
}

/** As `statOrNothing`, but gives the status of a link itself. */
export function lstatOrNothing(path: string): FileStatus | undefined {
  return unlessMissing(fs.lstat, path);
}

/** Follows links, and never throws. For searches, caches and polling, which pass over a file that is out of reach. */
export function tryStat(path: string): FileStatus | undefined {
  try {
    return fs.stat(path);
  } catch {
    return undefined;
  }
}

/** Differs after any write to the file, since that changes its `ctime`, which no program can set back. */
export function fileFingerprint({ ino, size, mtime, ctime }: FileStatus): string {
  return [ino, size, mtime?.getTime(), ctime?.getTime()].join();
}
