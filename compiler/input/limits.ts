/** What a build accepts. Each is far above real use; docs/limits.md lists them. */
import { MAX_RULE_FILE_SIZE } from "../../common/site/rules/lines.ts";

const MIB = 1024 * 1024;

export const INPUT_LIMITS = {
  /** In bytes, as are the next three. */
  page: 256 * MIB,
  /** A config file or a web app manifest. */
  json: 8 * MIB,
  /** `_redirects` or `_headers`. */
  rules: MAX_RULE_FILE_SIZE,
  image: 64 * MIB,
  /** How many characters of a page, embedded data aside, are searched for settings and references. */
  markup: 8 * MIB,
  /** The search also ends where this many elements, or brackets in CSS, are open. */
  nesting: 10_000,
  /** How many brackets may be open in a JSON file. `JSON.stringify` runs out of stack at a few thousand. */
  jsonDepth: 1000,
  folderDepth: 100,
  /** In bytes. */
  unpackedZip: 4096 * MIB,
  zipEntries: 200_000,
} as const;
