/** Whole reads and writes on an open file, which Deno's own calls may cut short. */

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

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Follows links. A path that cannot be examined, for whatever reason, gives nothing. */
export function statOrNothing(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}
