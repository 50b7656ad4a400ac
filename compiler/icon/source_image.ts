/** Recognises an image by its content and measures it, without decoding it. */
// deno-lint-ignore-file no-control-regex -- Signatures are binary.
import { Buffer } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { imageSize } from "image-size";
import { decodeText, unicodeEncoding } from "../../common/text/encoding.ts";
import { isJpeg, readJpegFrame } from "./bitmap/jpeg.ts";
import { isIcns, pngsInIcns } from "./icns.ts";

const FORMATS = ["png", "jpg", "gif", "webp", "avif", "bmp", "ico"] as const;
/** A vector image ranks as a bitmap of the largest size that an icon has. */
const VECTOR_SIDE = 1024;
const MAX_SIDE = 8192;
const MAX_UNPACKED_MIB = 64;

/** Files that people mistake for images, by how they start when read as Latin-1. */
const OTHER_KINDS: [start: RegExp, kind: string][] = [
  [/^%PDF/, "a PDF or Illustrator document"],
  [/^(%!PS|\xC5\xD0\xD3\xC6)/, "a PostScript document"],
  [/^(II[*+]\0|MM\0[*+])/, "a TIFF or camera raw image"],
  [/^BM.{12}\x0C\0\0\0/s, "an OS/2 bitmap"],
  [/^8BPS/, "a Photoshop document"],
  [/^gimp xcf/, "a GIMP document"],
  [/^(\xFF\n|.{4}JXL )/s, "a JPEG XL image"],
  [/^(\xFF\x4F\xFF\x51|.{4}jP {2})/s, "a JPEG 2000 image"],
  [/^.{4}ftypavis/s, "an animated AVIF"],
  [/^.{4}ftyphe/s, "a HEIC image"],
  [/^(.{4}ftyp(isom|mp4|qt|M4V)|\x1AE\xDF\xA3)/s, "a video"],
  [/^PK\x03\x04/, "a zip archive, or a design program's document"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, which `git lfs pull` replaces with the image"],
];

export interface SourceImage {
  format: typeof FORMATS[number] | "svg";
  bytes: Uint8Array;
  width: number;
  height: number;
  /** The Exif orientation, from 1 to 8. */
  orientation?: number;
  /** Whether the image came from an icns file, and so is already drawn as a Mac icon. */
  finished?: boolean;
}

/** Is called with each way in which the result differs from what a browser shows. */
export type ReportDifference = (difference: string) => void;

function unpack(bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_UNPACKED_MIB * 2 ** 20 });
  } catch (cause) {
    throw new Error(`it is a gzip file that is cut short or holds over ${MAX_UNPACKED_MIB} MiB`, { cause });
  }
}

function decodeXml(bytes: Uint8Array, start: string): string {
  const declared = /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(start)?.[1];
  return declared && !unicodeEncoding(bytes) ? new TextDecoder(declared).decode(bytes) : decodeText(bytes);
}

function identifyMarkup(text: string): SourceImage {
  const root = /<([\w:]+)/.exec(text.replace(/<!--[^]*?-->/g, ""))?.[1] ?? "";
  if (!/(^|:)svg$/.test(root)) {
    throw new Error(/<(!doctype html|html|body)\b/i.test(text) ? "it is a web page" : "it is not an image");
  }
  const svg = text.trimStart().replace(/^<\?xml\s[^>]*>/, "");
  return { format: "svg", bytes: Buffer.from(svg), width: VECTOR_SIDE, height: VECTOR_SIDE };
}

function measureBitmap(bytes: Uint8Array): ReturnType<typeof imageSize> {
  const frame = isJpeg(bytes) ? readJpegFrame(bytes) : undefined;
  try {
    return imageSize(bytes);
  } catch (cause) {
    if (frame) return { ...frame, type: "jpg" };
    throw new Error("it is not an image", { cause });
  }
}

/** @throws {Error} With the reason, when the bytes are not an image that can be used. */
export function identifyImage(file: Uint8Array): SourceImage {
  const bytes = file[0] === 0x1F && file[1] === 0x8B ? unpack(file) : file;
  if (bytes.length === 0) throw new Error("it is empty");
  if (isIcns(bytes)) {
    const pngs = pngsInIcns(bytes);
    if (pngs.size === 0) throw new Error("it holds only images in formats older than PNG");
    return { ...identifyImage(pngs.get(Math.max(...pngs.keys()))!), finished: true };
  }
  const start = Buffer.from(bytes.subarray(0, 1024)).toString("latin1");
  if (/^[\s\0\xEF\xBB\xBF\xFE\xFF]*</.test(start)) return identifyMarkup(decodeXml(bytes, start));
  const other = OTHER_KINDS.find(([pattern]) => pattern.test(start));
  if (other) throw new Error(`it is ${other[1]}`);
  const { type, width, height, orientation } = measureBitmap(bytes);
  const format = FORMATS.find((name) => name === type);
  if (!format) throw new Error(`${type?.toUpperCase()} images are not supported`);
  if (Math.max(width, height) > MAX_SIDE) throw new Error(`${width}×${height} is over ${MAX_SIDE} pixels a side`);
  return { format, bytes, width, height, orientation };
}
