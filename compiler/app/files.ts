/** Writes files into an app that is being staged. Modes are set outright, so the user's umask changes nothing. */
import { dirname, join } from "node:path";
import { writeAll } from "../../common/system/file_io.ts";
import type { FileRange, Part } from "../bytes/binary.ts";
import { BuildError } from "../reporting/errors.ts";

const COPY_SIZE = 1 << 20;
export const EXECUTABLE_MODE = 0o755;
export const DATA_MODE = 0o644;
/** The resource that holds the licences of what an app embeds. */
export const NOTICES_FILE = "NOTICES.txt";

export type Content = string | Uint8Array | Part[];

/** The mode for an unpacked file. Of the mode that an archive states, only the owner's execute bit counts. */
export function unpackedMode(stated: number): number {
  return stated & 0o100 ? EXECUTABLE_MODE : DATA_MODE;
}

/** Makes the folders that lead to `file`, and returns its full path. */
export function preparePath(root: string, file: string): string {
  Deno.mkdirSync(join(root, dirname(file)), { recursive: true });
  for (let folder = dirname(file); folder !== "."; folder = dirname(folder)) {
    Deno.chmodSync(join(root, folder), EXECUTABLE_MODE);
  }
  Deno.chmodSync(root, EXECUTABLE_MODE);
  return join(root, file);
}

function copyRange(out: Deno.FsFile, { path, offset, length }: FileRange): void {
  using source = Deno.openSync(path);
  const chunk = new Uint8Array(COPY_SIZE);
  source.seekSync(offset, Deno.SeekMode.Start);
  let left = length;
  while (left > 0) {
    const count = source.readSync(chunk.subarray(0, left));
    if (!count) throw new BuildError(`"${path}" changed during the build. Build again.`);
    writeAll(out, chunk.subarray(0, count));
    left -= count;
  }
}

/** `original` is the file of which `path` is a copy so far. A range of it that keeps its offset is already there. */
export function writeParts(path: string, parts: Part[], mode: number, original?: string): void {
  if (original) Deno.chmodSync(path, mode);
  using out = Deno.openSync(path, { write: true, createNew: !original });
  let offset = 0;
  for (const part of parts) {
    if (part instanceof Uint8Array) writeAll(out, part);
    else if (part.path === original && part.offset === offset) out.seekSync(part.length, Deno.SeekMode.Current);
    else copyRange(out, part);
    offset += part.length;
  }
  if (original) out.truncateSync(offset);
  Deno.chmodSync(path, mode);
}

export function writeAppFile(root: string, file: string, content: Content, mode: number = DATA_MODE): void {
  const parts = typeof content === "string" ? [new TextEncoder().encode(content)] : [content].flat();
  writeParts(preparePath(root, file), parts, mode);
}
