/** What a build accepts. Each is far above real use; docs/limits.md lists them. */
import { MAX_RULE_FILE_SIZE } from "../../common/site/rules/lines.ts";

const MIB = 1024 * 1024;

export const INPUT_LIMITS = {
  /** The largest page, in bytes. */
  page: 256 * MIB,
  /** The largest config file or web app manifest, in bytes. */
  json: 8 * MIB,
  /** The largest `_redirects` or `_headers`, in bytes. */
  rules: MAX_RULE_FILE_SIZE,
  image: 64 * MIB,
  /** How many characters of a page, embedded data aside, are searched for settings and references. */
  markup: 8 * MIB,
  /** The search also ends where this many elements, or brackets in CSS, are open. */
  nesting: 10_000,
  /** How many brackets may be open in a JSON file. `JSON.stringify` runs out of stack at a few thousand. */
  jsonDepth: 1000,
  folderDepth: 100,
  /** The most bytes that a zip file may unpack to. */
  unpackedZip: 4096 * MIB,
  zipEntries: 200_000,
} as const;
