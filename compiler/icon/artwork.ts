/** Decodes a source image, and finds out what its shape is. */
import { bitmapAsSvg } from "./bitmap/mod.ts";
import { type Raster, rasterize } from "./rasterizer.ts";
import type { ReportDifference, SourceImage } from "./source_image.ts";

const WORKING_SIDE = 1024;
/** A pixel with less alpha than this counts as shadow or empty. */
const SOLID_ALPHA = 128;

export interface Artwork {
  png: Uint8Array;
  width: number;
  height: number;
  /** The bounding box of the solid pixels. */
  solid: { x: number; y: number; width: number; height: number };
  /** The share of the bounding box that is solid. */
  coverage: number;
  /** How far in from a corner of that box, at most, the artwork starts along the diagonal, as a share of each side. */
  cornerInset: number;
  /** The mean of its solid pixels, from 0 for black to 1 for white. */
  lightness: number;
  /** The source's longer side in pixels. */
  resolution: number;
  finished: boolean;
}

async function asSvg(image: SourceImage, reportDifference: ReportDifference): Promise<string> {
  if (image.format !== "svg") return bitmapAsSvg(image, reportDifference);
  const { plainSvg } = await import("./svg/mod.ts");
  return plainSvg(image.bytes, reportDifference);
}

function cornerInsetOf({ width, pixels }: Raster, box: Artwork["solid"]): number {
  const isSolidAt = (across: number, down: number): boolean => {
    const x = box.x + Math.round(across * (box.width - 1));
    const y = box.y + Math.round(down * (box.height - 1));
    return pixels[(y * width + x) * 4 + 3] >= SOLID_ALPHA;
  };
  let inset = 0;
  for (; inset < 0.5; inset += 1 / WORKING_SIDE) {
    const ends = [inset, 1 - inset];
    if (ends.every((across) => ends.every((down) => isSolidAt(across, down)))) break;
  }
  return inset;
}

function measure(raster: Raster): Pick<Artwork, "solid" | "coverage" | "cornerInset" | "lightness"> {
  const { width, height, pixels } = raster;
  let left = width;
  let right = -1;
  let top = height;
  let bottom = -1;
  let count = 0;
  let light = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = (y * width + x) * 4;
      if (pixels[at + 3] < SOLID_ALPHA) continue;
      count++;
      light += (pixels[at] + pixels[at + 1] + pixels[at + 2]) / (3 * pixels[at + 3]);
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = y;
    }
  }
  if (count === 0) throw new Error("it is more than half transparent everywhere");
  const solid = { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
  return {
    solid,
    coverage: count / (solid.width * solid.height),
    cornerInset: cornerInsetOf(raster, solid),
    lightness: light / count,
  };
}

/** @throws {Error} With the reason, when the image cannot be decoded. */
export async function decodeArtwork(image: SourceImage, reportDifference: ReportDifference): Promise<Artwork> {
  const raster = rasterize(await asSvg(image, reportDifference), WORKING_SIDE, "text");
  if (raster.pixels.every((value) => value === 0)) {
    // The renderer skips a bitmap that it cannot decode, and says nothing.
    throw new Error(image.format === "svg" ? "nothing in it is drawn" : "it is damaged or blank");
  }
  const { png, width, height } = raster;
  const resolution = Math.max(image.width, image.height);
  return { png, width, height, ...measure(raster), resolution, finished: image.finished ?? false };
}
