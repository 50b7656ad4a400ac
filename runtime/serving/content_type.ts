import type { Mime } from "mime/lite";
import { lateLibrary } from "../../common/libraries/mod.ts";
import { htmlEncoding, unicodeEncoding } from "../../common/text/encoding.ts";

/** How much of a text file is examined for its encoding. */
export const SNIFF_LENGTH = 256 * 1024;

/** Types for extensions that the registry lacks, or for which it has one that WebKit does not act on. */
const OVERRIDES = new Map([
  ["mp4", "video/mp4"],
  ["m4v", "video/mp4"],
  ["cjs", "text/javascript"],
  ["jsx", "text/javascript"],
  ["flac", "audio/flac"],
  ["aif", "audio/aiff"],
  ["aiff", "audio/aiff"],
]);

/** What most sites consist of, as the registry has it. Loading the registry would cost a launch several milliseconds. */
export const USUAL_TYPES = new Map([
  ["avif", "image/avif"],
  ["css", "text/css"],
  ["gif", "image/gif"],
  ["htm", "text/html"],
  ["html", "text/html"],
  ["ico", "image/vnd.microsoft.icon"],
  ["jpeg", "image/jpeg"],
  ["jpg", "image/jpeg"],
  ["js", "text/javascript"],
  ["json", "application/json"],
  ["mjs", "text/javascript"],
  ["png", "image/png"],
  ["svg", "image/svg+xml"],
  ["ttf", "font/ttf"],
  ["txt", "text/plain"],
  ["wasm", "application/wasm"],
  ["webmanifest", "application/manifest+json"],
  ["webp", "image/webp"],
  ["woff", "font/woff"],
  ["woff2", "font/woff2"],
]);

let rareRegistry: Mime | undefined;

function standardTypes(): Mime {
  return lateLibrary("mime/lite").default;
}

function rareTypes(): Mime {
  rareRegistry ??= new (lateLibrary("mime/lite").Mime)(lateLibrary("mime/types/other.js").default);
  return rareRegistry;
}

/** The media type for a path's extension. It comes from a table inside the app, never from the system's settings. */
export function mimeTypeOf(path: string): string | undefined {
  const extension = /\.([^./]+)$/.exec(path)?.[1].toLowerCase();
  if (!extension) return undefined;
  const known = OVERRIDES.get(extension) ?? USUAL_TYPES.get(extension);
  return known ?? standardTypes().getType(extension) ?? rareTypes().getType(extension) ?? undefined;
}

/** The extensions of a media type such as `text/html`. None for an unknown one, and for a family such as `image/*`. */
export function extensionsOf(type: string): string[] {
  const extra = [...OVERRIDES].filter(([, known]) => known === type).map(([extension]) => extension);
  return [...standardTypes().getAllExtensions(type) ?? rareTypes().getAllExtensions(type) ?? [], ...extra];
}

/** `head` reads the file's first `SNIFF_LENGTH` bytes. */
export function contentTypeOf(path: string, head: () => Uint8Array): string {
  return withCharset(mimeTypeOf(path) ?? "application/octet-stream", head);
}

export function withCharset(type: string, head: () => Uint8Array): string {
  // XML declares its own encoding. A legacy script or style sheet gets none, and so takes its page's.
  if (!/^text\/|[/+]json$/.test(type)) return type;
  const bytes = head();
  const partial = bytes.length >= SNIFF_LENGTH;
  const charset = type === "text/html" ? htmlEncoding(bytes, partial) : unicodeEncoding(bytes, partial);
  return charset ? `${type}; charset=${charset}` : type;
}
