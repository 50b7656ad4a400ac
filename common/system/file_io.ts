/** Reads and writes that are never cut short, as Deno's own may be, and the status of a file that may be missing. */
import { hasCode } from "./errors.ts";

/**
 * Reads into a buffer that the caller may use again, since fresh memory costs more than the read does. Gives the part
 * that was filled, which is less than all only at the end of the file.
 */
export function readInto<Memory extends ArrayBufferLike>(
  file: Deno.FsFile,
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
export function readAt(file: Deno.FsFile, offset: number, length: number): Uint8Array<ArrayBuffer> {
  file.seekSync(offset, Deno.SeekMode.Start);
  return readInto(file, new Uint8Array(length));
}

export function writeAll(file: { writeSync(bytes: Uint8Array): number }, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) written += file.writeSync(bytes.subarray(written));
}

function unlessMissing(stat: (path: string) => Deno.FileInfo, path: string): Deno.FileInfo | undefined {
  try {
    return stat(path);
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR", "ELOOP")) return undefined;
    throw error;
  }
}

/** Follows links. Nothing if no file is there. Any other failure, such as a denied permission, is thrown. */
export function statOrNothing(path: string): Deno.FileInfo | undefined {
  return unlessMissing(Deno.statSync, path);
}

/** As `statOrNothing`, but gives the status of a link itself. */
export function lstatOrNothing(path: string): Deno.FileInfo | undefined {
  return unlessMissing(Deno.lstatSync, path);
}

/** Follows links, and never throws. For searches, caches and polling, which pass over a file that is out of reach. */
export function tryStat(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

/** Differs after any write to the file, since that changes its `ctime`, which no program can set back. */
export function fileFingerprint({ ino, size, mtime, ctime }: Deno.FileInfo): string {
  return [ino, size, mtime?.getTime(), ctime?.getTime()].join();
}
