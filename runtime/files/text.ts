/**
 * Text that goes back to disk as it came. An encoding's name has `-bom` added where the file has a byte-order mark,
 * and then `-raw` where the text keeps stray bytes.
 */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { concatBytes } from "../../common/bytes.ts";
import { viewOf } from "../../common/bytes.ts";
import { LEGACY_ENCODING } from "../../common/text/code_pages.ts";
import { isUtf8, markedEncoding, textEncoding } from "../../common/text/encoding.ts";
import { characterEncoder, isMultiByte } from "./code_page_encoder.ts";
import { bytesOfStrays, decodeWithStrays, splitAtStrays } from "./stray_bytes.ts";

const MARK = "\uFEFF";
/** Browsers read both of these as Windows-1252. A page that names one means the smaller set. */
const NARROW: Record<string, { labels: RegExp; refused: RegExp }> = {
  "us-ascii": { labels: /^(us-?)?ascii$/, refused: /[^\0-\x7F]/u },
  "iso-8859-1": { labels: /^(iso-?)?(8859-?1|latin-?1)$/, refused: /[^\0-\xFF]/u },
};

interface Encoding {
  base: string;
  isMarked: boolean;
  isRaw: boolean;
}

function nameOf({ base, isMarked, isRaw }: Encoding): string {
  return base + (isMarked ? "-bom" : "") + (isRaw ? "-raw" : "");
}

function parseEncoding(name: string): Encoding {
  const whole = name.trim().toLowerCase().replace(/^utf-?16$/, "utf-16le-bom");
  const label = whole.replace(/-raw$/, "");
  const isRaw = label !== whole;
  const [, form, mark] = /^utf-?(8|16-?le|16-?be)(-bom)?$/.exec(label) ?? [];
  if (form) return { base: `utf-${form.replace("-", "")}`, isMarked: mark !== undefined, isRaw };
  const narrow = Object.keys(NARROW).find((base) => NARROW[base].labels.test(label));
  try {
    const base = narrow ?? new TextDecoder(label.replace(/^mac-?(os-?)?roman$/, "macintosh")).encoding;
    return { base, isMarked: false, isRaw };
  } catch {
    throw new BridgeError("invalid-argument", `Unknown encoding "${whole}". Use utf-8, or the one that readText gave`);
  }
}

/** Unlike a TextDecoder, this keeps half a surrogate pair. */
function decodeUtf16(bytes: Uint8Array, littleEndian: boolean): string {
  const view = viewOf(bytes);
  const units = new Uint16Array(bytes.length / 2).map((_, at) => view.getUint16(2 * at, littleEndian));
  return fromCodeUnits(units);
}

function encodeUtf16(text: string, littleEndian: boolean): Uint8Array {
  const bytes = new Uint8Array(2 * text.length);
  const view = viewOf(bytes);
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), littleEndian);
  return bytes;
}

function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < units.length; at += 8192) pieces.push(String.fromCharCode(...units.subarray(at, at + 8192)));
  return pieces.join("");
}

function cannotRead(encoding: string, reason: string): BridgeError {
  return new BridgeError("encoding", `The file is not ${encoding}: ${reason}. Name another encoding, or none`);
}

/** Keeps a byte-order mark. */
function decode(bytes: Uint8Array, base: string): { text: string; isRaw: boolean } {
  if (base.startsWith("utf-16")) {
    if (bytes.length % 2 === 1) throw cannotRead(base, "it has an odd number of bytes");
    return { text: decodeUtf16(bytes, base === "utf-16le"), isRaw: false };
  }
  if (base in NARROW) {
    const text = fromCodeUnits(bytes);
    if (NARROW[base].refused.test(text)) throw cannotRead(base, "it has bytes over 127");
    return { text, isRaw: false };
  }
  if (base === "iso-2022-jp") {
    throw new BridgeError("invalid-argument", `${base} cannot be written back. Decode readBytes with a TextDecoder`);
  }
  if (base === "utf-8" ? isUtf8(bytes) : !isMultiByte(base)) {
    const text = new TextDecoder(base, { ignoreBOM: true }).decode(bytes);
    if (base === "utf-8" || !text.includes("\uFFFD")) return { text, isRaw: false };
  }
  const text = decodeWithStrays(bytes, base);
  return { text, isRaw: !text.isWellFormed() };
}

function detectEncoding(bytes: Uint8Array): string {
  const found = textEncoding(bytes);
  return found.startsWith("utf-16") && bytes.length % 2 === 1 ? LEGACY_ENCODING : found;
}

/** Without a `name`, the encoding is detected. A byte-order mark overrules a name, as it does in a browser. */
export function decodeFile(bytes: Uint8Array, name?: string): { text: string; encoding: string } {
  const named = name === undefined ? undefined : parseEncoding(name).base;
  const marked = markedEncoding(bytes);
  const base = named === undefined ? detectEncoding(bytes) : marked ?? named;
  const isMarked = base === marked;
  const { text, isRaw } = decode(bytes, base);
  return { text: isMarked ? text.slice(MARK.length) : text, encoding: nameOf({ base, isMarked, isRaw }) };
}

function cannotHold(encoding: string, character: string): BridgeError {
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  const fix = character.isWellFormed() ? "Save as utf-8" : "Remove it, or save with the encoding that readText gave";
  return new BridgeError("encoding", `${encoding} cannot hold "${character.toWellFormed()}" (U+${code}). ${fix}`);
}

function encodeCodePage(text: string, encoding: string): Uint8Array {
  const bytesOf = characterEncoder(encoding);
  const bytes = new Uint8Array((isMultiByte(encoding) ? 4 : 1) * text.length);
  let length = 0;
  for (const character of text) {
    const sequence = bytesOf(character);
    if (!sequence) throw cannotHold(encoding, character);
    for (const byte of sequence) bytes[length++] = byte;
  }
  return bytes.subarray(0, length);
}

function encode(text: string, base: string): Uint8Array {
  if (base.startsWith("utf-16")) return encodeUtf16(text, base === "utf-16le");
  if (base === "utf-8") {
    if (!text.isWellFormed()) throw cannotHold(base, /\p{Cs}/u.exec(text)![0]);
    return new TextEncoder().encode(text);
  }
  if (!(base in NARROW)) return encodeCodePage(text, base);
  const [refused] = NARROW[base].refused.exec(text) ?? [];
  if (refused) throw cannotHold(base, refused);
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}

function encodeWithStrays(text: string, base: string): Uint8Array {
  const parts = splitAtStrays(text).map((part, index) => index % 2 === 0 ? encode(part, base) : bytesOfStrays(part));
  return concatBytes(parts);
}

export function encodeFile(text: string, name: string): { bytes: Uint8Array; encoding: string } {
  const encoding = parseEncoding(name);
  const whole = encoding.isMarked ? MARK + text : text;
  const bytes = encoding.isRaw ? encodeWithStrays(whole, encoding.base) : encode(whole, encoding.base);
  return { bytes, encoding: nameOf(encoding) };
}
