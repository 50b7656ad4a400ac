/** How HFS+ stores and orders names (Apple's Technical Note TN1150). */
import { Buffer } from "node:buffer";

/** In UTF-16 units, once decomposed. */
export const MAX_NAME_LENGTH = 255;

/** HFS+ leaves the other ranges composed. */
const DECOMPOSED_RANGES = /[^\u2000-\u2FFF\uF900-\uFAFF\u{2F800}-\u{2FAFF}]+/gu;
const IGNORED_IN_ORDER = /[\u200C-\u200F\u202A-\u202E\u206A-\u206F\uFEFF]/g;

export function storedName(name: string): string {
  return name.replace(DECOMPOSED_RANGES, (part) => part.normalize("NFD"));
}

export function utf16BigEndian(text: string): Buffer {
  return Buffer.from(text, "utf16le").swap16();
}

function folded(name: string): string {
  return name.replace(IGNORED_IN_ORDER, "").replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/**
 * Orders stored names. Apple's table folds other alphabets too, but never into ASCII. So this gives Apple's order as
 * long as a folder has at most one name beyond ASCII, and an image has only the app's.
 */
export function compareNames(a: string, b: string): number {
  return Buffer.compare(utf16BigEndian(folded(a)), utf16BigEndian(folded(b)));
}
