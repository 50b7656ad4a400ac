/** Tells this tool's update files and keys from other files, so that a build may replace the one and packs neither. */
import { GENERATOR } from "../../common/manifest/mod.ts";
import { readAt } from "../../common/system/file_io.ts";
import { unicodeEncoding } from "../../common/text/encoding.ts";
import { DATA_MAGIC } from "../../common/updates/format.ts";

const FEED_START = `{\n  "generator": "${GENERATOR}",`;
/** The first line of a key file. PEM allows text before its own. */
export const KEY_HEADING = `${GENERATOR} update key. Keep it secret.`;
const PEM_BYTES = 119;
const KEY_LENGTH = KEY_HEADING.length + PEM_BYTES;
/** A copy may have lost its last line break, or have gained carriage returns and a byte-order mark. */
const KEY_SIZE_SLACK = 12;

function startsWith(path: string, text: string): boolean {
  try {
    using file = Deno.openSync(path);
    return new TextDecoder().decode(readAt(file, 0, text.length)) === text;
  } catch {
    return false;
  }
}

export function isOurUpdateFile(path: string): boolean {
  if (path.endsWith(".update.json")) return startsWith(path, FEED_START);
  return path.endsWith(".update.data") && startsWith(path, DATA_MAGIC);
}

/** A copy may be in UTF-16, as Windows PowerShell writes text. Only files of about a key's size are opened. */
export function isUpdateKey(path: string, size: number): boolean {
  const hasKeySize = [size, size / 2].some((length) => Math.abs(length - KEY_LENGTH) <= KEY_SIZE_SLACK);
  if (!hasKeySize) return false;
  try {
    const bytes = Deno.readFileSync(path);
    return new TextDecoder(unicodeEncoding(bytes)).decode(bytes).startsWith(KEY_HEADING);
  } catch {
    return false;
  }
}
