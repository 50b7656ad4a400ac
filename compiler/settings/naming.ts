/** Names derived from the app's name. Stored data is kept under the default id, so its rule must never change. */
import { sha256 } from "../bytes/hashing.ts";

/** Leaves room for `.app` or a target's suffix within a file system's 255 bytes. */
const MAX_FILE_NAME_BYTES = 200;

function asciiWords(name: string): string[] {
  return name.normalize("NFKD").replace(/\p{M}/gu, "").slice(0, 60).match(/[A-Za-z0-9]+/g) ?? [];
}

/** Turns any text into a name on one line. */
export function tidyName(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").toWellFormed().normalize("NFC").trim() || "App";
}

/** A name that the plain words do not spell out gets a hash, so that `读书` and `写作` keep their data apart. */
export function defaultId(name: string): string {
  const parts = asciiWords(name).map((word) => word.toLowerCase());
  if (!/^[A-Za-z0-9][A-Za-z0-9 -]{0,59}$/.test(name)) parts.push(sha256(name.normalize("NFC")).toString("hex", 0, 4));
  return `local.htmltoapp.${parts.join("-")}`;
}

/** The name as a visible file name. Finder shows `:` as `/`, so neither can stay. */
export function fileNameOf(name: string): string {
  const safe = name.replace(/[/:]/g, "-").replace(/^[.\s]+/, "") || "App";
  const { read } = new TextEncoder().encodeInto(safe, new Uint8Array(MAX_FILE_NAME_BYTES));
  return safe.slice(0, read);
}

/**
 * ASCII, which keeps Unicode normalization out of the seal. It avoids the name of the folder beside it on Linux, and
 * the names that turn `deno` into another program: `node`, and any that ends in `dx`, `dnx` or `denox`.
 */
export function executableNameOf(name: string): string {
  const plain = asciiWords(name).join("-") || "App";
  return /^(node|resources)$|(dx|dnx|denox)$/i.test(plain) ? `${plain}-app` : plain;
}
