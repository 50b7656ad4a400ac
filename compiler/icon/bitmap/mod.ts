/** Wraps a bitmap in an SVG that shows it upright, decoding it first where the renderer cannot. */
import { Buffer } from "node:buffer";
import { readPackageFile } from "../../embedded/project_files.ts";
import { reasonOf } from "../../reporting/errors.ts";
import { dataUrl, rasterize, svgDocument } from "../rasterizer.ts";
import type { ReportDifference, SourceImage } from "../source_image.ts";
import { conversionFor, toSrgb } from "./colour_profile.ts";
import { readJpegFrame } from "./jpeg.ts";
import { firstWebpFrame } from "./webp.ts";

/** How much of a file is searched for its AVIF properties. */
const HEADER_LENGTH = 128 * 1024;
/** Colours are converted at no more than this size. */
const MAX_CONVERTED_SIDE = 2048;
/** For each Exif orientation, the transform that sets a centred picture upright. From 5 on, its sides swap. */
const UPRIGHT: Record<number, string> = {
  2: "scale(-1 1)",
  3: "rotate(180)",
  4: "scale(1 -1)",
  5: "scale(-1 1) rotate(90)",
  6: "rotate(90)",
  7: "scale(1 -1) rotate(90)",
  8: "rotate(-90)",
};

interface Pixels {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

/** What the renderer can show, and where that lies in the image if it does not fill it. */
interface Layer {
  url: string;
  x?: number;
  y?: number;
  width?: number;
  height?: number;
}

async function layerOf({ width, height, data }: Pixels): Promise<Layer> {
  const { encode } = await import("fast-png");
  return { url: dataUrl("png", encode({ width, height, data }, { zlib: { level: 1 } })), width, height };
}

async function decodeWebp(bytes: Uint8Array): Promise<Layer> {
  const { default: decode, init } = await import("@jsquash/webp/decode.js");
  await init({ wasmBinary: readPackageFile("@jsquash/webp/codec/dec/webp_dec.wasm").buffer });
  const { still, x, y } = firstWebpFrame(bytes);
  return { ...await layerOf(await decode(new Uint8Array(still).buffer) as Pixels), x, y };
}

async function decodeAvif(bytes: Uint8Array): Promise<Layer> {
  const { default: decode, init } = await import("@jsquash/avif/decode.js");
  await init({ wasmBinary: readPackageFile("@jsquash/avif/codec/dec/avif_dec.wasm").buffer });
  return layerOf(await decode(new Uint8Array(bytes).buffer) as Pixels);
}

async function decodeIco(bytes: Uint8Array): Promise<Layer> {
  const { default: decode } = await import("decode-ico");
  const [best] = decode(new Uint8Array(bytes)).sort((a, b) => b.width - a.width || b.bpp - a.bpp);
  return { url: best.type === "png" ? dataUrl("png", best.data) : (await layerOf(best)).url };
}

async function decodeBmp(bytes: Uint8Array): Promise<Layer> {
  const { decode } = await import("bmp-ts");
  const { width, height, data } = decode(Buffer.from(bytes));
  // The decoder gives ABGR, and zero alpha for a file that has no alpha channel.
  data.swap32();
  const hasAlpha = data.some((value, at) => at % 4 === 3 && value > 0);
  return layerOf({ width, height, data: hasAlpha ? data : data.map((value, at) => at % 4 === 3 ? 255 : value) });
}

async function decodeJpeg(bytes: Uint8Array, reportDifference: ReportDifference): Promise<Layer> {
  if (!readJpegFrame(bytes).isCmyk) return { url: dataUrl("jpeg", bytes) };
  reportDifference("its CMYK colours are converted without a profile");
  const { decode } = await import("jpeg-js");
  return layerOf(decode(bytes, { useTArray: true, maxMemoryUsageInMB: 2048 }));
}

async function decodeLayer({ format, bytes }: SourceImage, reportDifference: ReportDifference): Promise<Layer> {
  try {
    if (format === "webp") return await decodeWebp(bytes);
    if (format === "avif") return await decodeAvif(bytes);
    if (format === "ico") return await decodeIco(bytes);
    if (format === "bmp") return await decodeBmp(bytes);
    if (format === "jpg") return await decodeJpeg(bytes, reportDifference);
    return { url: dataUrl(format, bytes) };
  } catch (cause) {
    throw new Error(`the ${format.toUpperCase()} decoder cannot read it (${reasonOf(cause)})`, { cause });
  }
}

async function inSrgb(layer: Layer, image: SourceImage, reportDifference: ReportDifference): Promise<Layer> {
  const conversion = conversionFor(image.bytes, image.format, reportDifference);
  if (!conversion) return layer;
  const { width = image.width, height = image.height } = layer;
  const svg = svgDocument(width, height, `<image width="${width}" height="${height}" href="${layer.url}"/>`);
  const raster = rasterize(svg, Math.min(Math.max(width, height), MAX_CONVERTED_SIDE));
  const { url } = await layerOf({ ...raster, data: toSrgb(raster.pixels, conversion) });
  return { ...layer, url };
}

/** An AVIF is turned anticlockwise by the quarters in its `irot` box, and then mirrored by its `imir` box. */
function avifOrientation(header: string): number {
  const valueOf = (box: string): number | undefined => header.split(`\0\0\0\t${box}`)[1]?.charCodeAt(0);
  const quarters = (valueOf("irot") ?? 0) & 3;
  const axis = valueOf("imir");
  if (axis === undefined) return [1, 8, 3, 6][quarters];
  return (axis & 1 ? [2, 7, 4, 5] : [4, 5, 2, 7])[quarters];
}

export async function bitmapAsSvg(image: SourceImage, reportDifference: ReportDifference): Promise<string> {
  const header = Buffer.from(image.bytes.subarray(0, HEADER_LENGTH)).toString("latin1");
  const layer = await inSrgb(await decodeLayer(image, reportDifference), image, reportDifference);
  const { url, x = 0, y = 0, width = image.width, height = image.height } = layer;
  // An AVIF's header may give the size of its thumbnail or of one tile.
  const canvas = image.format === "avif" ? { width, height } : image;
  const orientation = image.format === "avif" ? avifOrientation(header) : image.orientation ?? 1;
  const isOnItsSide = orientation >= 5 && orientation in UPRIGHT;
  const [across, down] = isOnItsSide ? [canvas.height, canvas.width] : [canvas.width, canvas.height];
  const transform = `translate(${across / 2} ${down / 2}) ${UPRIGHT[orientation] ?? ""} ` +
    `translate(${x - canvas.width / 2} ${y - canvas.height / 2})`;
  // Crisp pixels suit a favicon better than the blur of a thirty-fold enlargement.
  const rendering = Math.max(across, down) <= 64 ? "optimizeSpeed" : "optimizeQuality";
  const attributes = `width="${width}" height="${height}" transform="${transform}" image-rendering="${rendering}"`;
  return svgDocument(across, down, `<image ${attributes} href="${url}"/>`);
}
