/** Converts a bitmap's colours to sRGB by its ICC profile (ICC.1, version 2 or 4). The renderer ignores profiles. */
import { Buffer } from "node:buffer";
import { inflateSync } from "node:zlib";
import type { ReportDifference } from "../source_image.ts";

const MAX_PROFILE_SIZE = 16 << 20;
const PROFILE = { colourSpace: 16, signature: 36, tagCount: 128, tags: 132, tagSize: 12 } as const;
const CHANNELS = ["r", "g", "b"];
/** The matrix from XYZ under D50, which is what profiles convert to, to linear sRGB. */
const XYZ_TO_SRGB = [
  [3.134136, -1.617386, -0.490662],
  [-0.978795, 1.916254, 0.033443],
  [0.071955, -0.228977, 1.405386],
];
/** A profile that differs from sRGB by less than this is treated as sRGB. */
const TOLERANCE = 0.005;
/** The wide gamuts, by their numbers in ITU-T H.273, which PNG's `cICP` and AVIF's `nclx` use. */
const WIDE_PRIMARIES: Record<number, string> = { 9: "Rec. 2020", 11: "DCI-P3", 12: "Display P3" };

export interface Conversion {
  /** For each channel, the light that each of its 256 values stands for. */
  curves: number[][];
  /** The matrix from the curves' output to linear sRGB. */
  matrix: number[][];
}

function fixedAt(bytes: Buffer, at: number): number {
  return bytes.readInt32BE(at) / 0x10000;
}

/** Finds a chunk among those that come before a PNG's pixels. */
function pngChunk(png: Buffer, type: string): Buffer | undefined {
  for (let at = 8; at + 8 <= png.length; at += 12 + png.readUInt32BE(at)) {
    const found = png.toString("latin1", at + 4, at + 8);
    if (found === type) return png.subarray(at + 8, at + 8 + png.readUInt32BE(at));
    if (found === "IDAT") return undefined;
  }
}

/** A PNG compresses its profile, after a name. Other formats hold theirs as it is. */
function profileIn(file: Buffer, isPng: boolean): Buffer | undefined {
  if (isPng) {
    const chunk = pngChunk(file, "iCCP");
    return chunk && inflateSync(chunk.subarray(chunk.indexOf(0) + 2), { maxOutputLength: MAX_PROFILE_SIZE });
  }
  for (let at = file.indexOf("acsp", PROFILE.signature); at >= 0; at = file.indexOf("acsp", at + 1)) {
    const profile = file.subarray(at - PROFILE.signature);
    if (profile.toString("latin1", PROFILE.colourSpace, PROFILE.colourSpace + 4) === "RGB ") return profile;
  }
}

function tagOf(profile: Buffer, name: string): Buffer {
  for (let index = 0; index < profile.readUInt32BE(PROFILE.tagCount); index++) {
    const at = PROFILE.tags + index * PROFILE.tagSize;
    if (profile.toString("latin1", at, at + 4) === name) return profile.subarray(profile.readUInt32BE(at + 4));
  }
  throw new RangeError(`The profile has no ${name} tag`);
}

/** The five kinds of `para` tag, with the standard's names for their parameters. */
function parametricCurve(tag: Buffer, x: number): number {
  const kind = tag.readUInt16BE(8);
  const parameters = Array.from({ length: [1, 3, 4, 5, 7][kind] }, (_, index) => fixedAt(tag, 12 + 4 * index));
  const [g, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0] = parameters;
  const power = Math.max(a * x + b, 0) ** g;
  if (kind < 3) return power + c;
  return x >= d ? power + e : c * x + f;
}

function curveAt(tag: Buffer, x: number): number {
  if (tag.toString("latin1", 0, 4) === "para") return parametricCurve(tag, x);
  const count = tag.readUInt32BE(8);
  if (count === 0) return x;
  if (count === 1) return x ** (tag.readUInt16BE(12) / 0x100);
  const place = x * (count - 1);
  const [below, above] = [Math.floor(place), Math.ceil(place)].map((index) => tag.readUInt16BE(12 + 2 * index));
  return (below + (above - below) * (place % 1)) / 0xFFFF;
}

function encodeSrgb(light: number): number {
  return light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055;
}

function conversionOf(profile: Buffer): Conversion {
  const primaries = CHANNELS.map((channel) => [8, 12, 16].map((at) => fixedAt(tagOf(profile, `${channel}XYZ`), at)));
  const matrix = XYZ_TO_SRGB.map(([x, y, z]) => primaries.map((xyz) => x * xyz[0] + y * xyz[1] + z * xyz[2]));
  const curves = CHANNELS.map((channel) => tagOf(profile, `${channel}TRC`))
    .map((tag) => Array.from({ length: 256 }, (_, value) => curveAt(tag, value / 255)));
  return { curves, matrix };
}

function changesNothing({ curves, matrix }: Conversion): boolean {
  const isNear = (a: number, b: number): boolean => Math.abs(a - b) < TOLERANCE;
  return matrix.every((row, y) => row.every((factor, x) => isNear(factor, Number(x === y)))) &&
    curves.every((curve) => curve.every((light, value) => isNear(encodeSrgb(light), value / 255)));
}

function widePrimaries(file: Buffer, format: string): string | undefined {
  if (format === "png") return WIDE_PRIMARIES[pngChunk(file, "cICP")?.[0] ?? 0];
  const box = format === "avif" ? file.indexOf("colrnclx") : -1;
  return box < 0 ? undefined : WIDE_PRIMARIES[file[box + 9]];
}

/** Returns the conversion to sRGB, or nothing if the colours are sRGB already or cannot be converted. */
export function conversionFor(
  bytes: Uint8Array,
  format: string,
  reportDifference: ReportDifference,
): Conversion | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  let profile: Buffer | undefined;
  try {
    profile = profileIn(file, format === "png");
    const primaries = profile ? undefined : widePrimaries(file, format);
    if (primaries) reportDifference(`its ${primaries} colours are taken as sRGB, and so look duller`);
    if (profile?.toString("latin1", PROFILE.colourSpace, PROFILE.colourSpace + 4) !== "RGB ") return undefined;
    const conversion = conversionOf(profile);
    return changesNothing(conversion) ? undefined : conversion;
  } catch {
    reportDifference("its colour profile cannot be applied, so its colours are taken as sRGB");
  }
}

/** Takes RGBA with the colours multiplied by alpha, and gives it without. */
export function toSrgb(pixels: Uint8Array, { curves, matrix }: Conversion): Uint8ClampedArray {
  const converted = Uint8ClampedArray.from(pixels);
  const light = [0, 0, 0];
  for (let at = 0; at < pixels.length; at += 4) {
    const alpha = pixels[at + 3];
    if (alpha === 0) continue;
    for (let channel = 0; channel < 3; channel++) {
      light[channel] = curves[channel][Math.min(255, Math.round(255 * pixels[at + channel] / alpha))];
    }
    for (let channel = 0; channel < 3; channel++) {
      const row = matrix[channel];
      converted[at + channel] = 255 * encodeSrgb(row[0] * light[0] + row[1] * light[1] + row[2] * light[2]);
    }
  }
  return converted;
}
