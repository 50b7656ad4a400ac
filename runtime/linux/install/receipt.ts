/** The record of what `--install` made, which is all that `--uninstall` removes. */
import * as v from "valibot";
import { hasCode } from "../../../common/system/errors.ts";
import { readFile } from "../../../common/system/file_io.ts";
import { compression, fs } from "../../../common/system/mod.ts";
import { textOrNothing } from "./folders.ts";

const Receipt = v.object({
  format: v.literal(1),
  /** The fingerprint of each, by its path from the user's data folder. */
  files: v.record(v.string(), v.string()),
  /** Those that did not exist before, outermost first. */
  folders: v.array(v.string()),
});
export type Receipt = v.InferOutput<typeof Receipt>;

export type Content = Uint8Array | { link: string };

export function fingerprintOf(content: Content): string {
  return "link" in content ? `link ${content.link}` : `file ${content.length} ${compression.crc32(content)}`;
}

/** Nothing if the path is free. */
export function fingerprintAt(path: string): string | undefined {
  try {
    const { isSymlink, isFile } = fs.lstat(path);
    if (isSymlink) return fingerprintOf({ link: fs.readLink(path) });
    return isFile ? fingerprintOf(readFile(path)) : "other";
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    throw error;
  }
}

export function readReceipt(path: string): Receipt | undefined {
  if (!fingerprintAt(path)) return undefined;
  try {
    return v.parse(Receipt, JSON.parse(textOrNothing(path)));
  } catch (cause) {
    throw new Error(`"${path}" is damaged. Delete it, and run --install again.`, { cause });
  }
}
