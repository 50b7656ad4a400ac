/** Chooses the app's image and turns it into an icns file. Drawing is slow to load and to run, so it is cached. */
import { Buffer } from "node:buffer";
import { cached, cacheKey } from "../host/cache.ts";
import { readInput } from "../input/files.ts";
import { sourceStamp } from "../embedded/project_files.ts";
import { InputError, reasonOf } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { identifyImage, type SourceImage } from "./source_image.ts";

const SHARP_SIDE = 128;
const MAX_LISTED_DIFFERENCES = 4;
const LINE_FEED = 0x0A;
const FIX = "Use a PNG, JPEG, WebP, AVIF, GIF, BMP, SVG, ICO or icns file";

export type IconCandidate = { path: string } | { dataUrl: string };

export interface IconRequest {
  name: string;
  /** The file that the user named. If it is broken, the build stops. */
  chosen?: string;
  /** The site's own icons, in groups by precedence. If one is broken, the next is tried. */
  found: IconCandidate[][];
  label?: string;
}

/** `differences` are the ways in which the icon is unlike a browser's drawing. The cache keeps them as a first line. */
async function draw(
  image: SourceImage | undefined,
  { name, label }: IconRequest,
): Promise<{ icns: Uint8Array; differences: string[] }> {
  const subject = image ? [image.bytes, String(image.finished)] : [name];
  const entry = await cached(
    cacheKey("icon", sourceStamp("compiler/icon", "compiler/site"), label ?? "", ...subject),
    async () => {
      const { drawIcns } = await import("./draw.ts");
      const differences = new Set<string>();
      const icns = await drawIcns(image, name, label, (difference) => differences.add(difference)).catch((error) => {
        if (error instanceof InputError || differences.size === 0) throw error;
        throw new Error(`${reasonOf(error)} (${listed([...differences])})`, { cause: error });
      });
      return Buffer.concat([Buffer.from(`${JSON.stringify([...differences])}\n`), icns]);
    },
  );
  const lineEnd = entry.indexOf(LINE_FEED);
  return {
    icns: entry.subarray(lineEnd + 1),
    differences: JSON.parse(new TextDecoder().decode(entry.subarray(0, lineEnd))),
  };
}

function listed(differences: string[]): string {
  const rest = differences.length - MAX_LISTED_DIFFERENCES;
  return differences.slice(0, MAX_LISTED_DIFFERENCES).join("; ") + (rest > 0 ? `; and ${rest} more` : "");
}

async function bytesOf(candidate: IconCandidate): Promise<Uint8Array> {
  if ("path" in candidate) return readInput(candidate.path, "image");
  // Browsers forgive a bare `#` in an inline SVG less often than authors write one.
  return await (await fetch(candidate.dataUrl.replaceAll("#", "%23"))).bytes();
}

/** The best of one group that can be drawn. `reject` hears of each that cannot. */
async function drawBest(
  group: IconCandidate[],
  request: IconRequest,
  reporter: Reporter,
  reject: (description: string, cause: unknown) => void,
): Promise<Uint8Array | undefined> {
  const attempt = async <T>(description: string, step: () => Promise<T>): Promise<T | undefined> => {
    try {
      return await step();
    } catch (error) {
      if (error instanceof InputError) throw error;
      reject(description, error);
    }
  };
  const images: (SourceImage & { description: string })[] = [];
  for (const candidate of group) {
    const description = "path" in candidate ? `"${candidate.path}"` : "in the page's data: URL";
    const image = await attempt(description, async () => identifyImage(await bytesOf(candidate)));
    if (image) images.push({ ...image, description });
  }
  for (const image of images.sort((a, b) => b.width * b.height - a.width * a.height)) {
    const drawn = await attempt(image.description, () => draw(image, request));
    if (!drawn) continue;
    if (drawn.differences.length > 0) {
      reporter.warn(
        `The icon ${image.description} may not look as it does in a browser: ${listed(drawn.differences)}. ` +
          `If that shows, export it as an sRGB PNG and pass that to --icon.`,
      );
    }
    if (Math.max(image.width, image.height) < SHARP_SIDE) {
      reporter.warn(
        `The icon ${image.description} is only ${image.width}×${image.height}. ` +
          `For a sharp one, pass an SVG or a 1024×1024 image to --icon.`,
      );
    }
    return drawn.icns;
  }
}

export async function makeIcon(request: IconRequest, reporter: Reporter): Promise<Uint8Array> {
  reporter.progress("Drawing the icon");
  const reject = (description: string, cause: unknown): void => {
    const problem = `The icon ${description} cannot be used: ${reasonOf(cause)}.`;
    if (request.chosen) throw new InputError(`${problem} ${FIX}.`, { cause });
    reporter.warn(`${problem} ${FIX} with --icon.`);
  };
  for (const group of request.chosen ? [[{ path: request.chosen }]] : request.found) {
    const icns = await drawBest(group, request, reporter, reject);
    if (icns) return icns;
  }
  return (await draw(undefined, request)).icns;
}
