/** How an archive shows that this tool made it, so that a later build may replace it and a site does not pack it. */
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { GENERATOR } from "../../common/manifest/mod.ts";
import { END, END64, END64_LOCATOR, IN_ZIP64 } from "../../common/site/archive.ts";
import { readAt } from "../../common/system/file_io.ts";
import { isOurDmg } from "../macos/dmg/trailer.ts";

/** The zip directory of an app's few files is far smaller than this. */
const MAX_DIRECTORY_SIZE = 1 << 20;

/** The checksum makes an archive someone else's once they change what is in it, although zip tools keep a comment. */
export function zipComment(directory: Uint8Array): string {
  return `Made by ${GENERATOR} (${crc32(directory).toString(16).padStart(8, "0")})`;
}

function lastBytes(file: Deno.FsFile, length: number): Buffer {
  return Buffer.from(readAt(file, file.statSync().size - length, length));
}

function isOurZip(file: Deno.FsFile): boolean {
  const end = lastBytes(file, END.size + zipComment(new Uint8Array()).length);
  if (end.readUInt32LE() !== END.signature) return false;
  let length = end.readUInt32LE(END.length);
  let after = end.length;
  if (length === IN_ZIP64) {
    after += END64.size + END64_LOCATOR.size;
    length = Number(lastBytes(file, after).readBigUInt64LE(END64.length));
  }
  return length <= MAX_DIRECTORY_SIZE &&
    end.toString("latin1", END.size) === zipComment(lastBytes(file, length + after).subarray(0, length));
}

export function isOurArchive(path: string): boolean {
  if (!/\.(zip|dmg)$/.test(path)) return false;
  try {
    using file = Deno.openSync(path);
    return path.endsWith("zip") ? isOurZip(file) : isOurDmg(file);
  } catch {
    // Unreadable, or too short to be one.
    return false;
  }
}
