/**
 * Lays artwork out on Apple's icon grid: an 824-point rounded square, the plate, in the middle of a 1,024-point canvas.
 * macOS 26 shrinks an icon with any other outline onto a grey plate of its own, so nothing is drawn outside ours.
 */
import { sha256 } from "../bytes/hashing.ts";
import { InputError } from "../reporting/errors.ts";
import { type Artwork, decodeArtwork } from "./artwork.ts";
import { encodeIcns } from "./icns.ts";
import { dataUrl, escapeXml, missingGlyph, rasterize, svgDocument, textWidth } from "./rasterizer.ts";
import type { ReportDifference, SourceImage } from "./source_image.ts";

const CANVAS = 1024;
const BODY = 824;
const CORNER_RADIUS = 185;
/** How far in the plate's rounded corner starts, measured as `Artwork.cornerInset` is. */
const PLATE_CORNER_INSET = CORNER_RADIUS * (1 - Math.SQRT1_2) / BODY;
/** A picture, unlike a free-standing shape, fills most of its own outline's box and reaches nearly into its corners. */
const PICTURE = { minCoverage: 0.9, maxCornerInset: 0.1 } as const;
/** A picture whose sides are at least this alike loses little when it is cropped to a square. */
const NEARLY_SQUARE = 0.9;
/** A favicon smaller than this looks better modestly enlarged than filling the icon. */
const SMALL_RESOLUTION = 64;
/** The longer side of artwork that stands on the plate. */
const SIDE_ON_PLATE = { favicon: 512, shape: 620, picture: 700 } as const;
/** Artwork lighter than this would be lost on white. */
const MAX_LIGHTNESS_ON_WHITE = 0.8;
const RIBBON_TEXT_WIDTH = 660;

const MARGIN = (CANVAS - BODY) / 2;
/** The attributes of the plate's `rect`. */
const PLATE = `x="${MARGIN}" y="${MARGIN}" width="${BODY}" height="${BODY}" rx="${CORNER_RADIUS}"`;
const PLATE_SHADOW = `<filter id="blur"><feGaussianBlur stdDeviation="12"/></filter>
  <rect ${PLATE} transform="translate(0 12)" opacity="0.3" filter="url(#blur)"/>`;

function clippedToPlate(content: string): string {
  return `<clipPath id="plate"><rect ${PLATE}/></clipPath><g clip-path="url(#plate)">${content}</g>`;
}

function background(top: string, bottom: string): string {
  return `<linearGradient id="background" x2="0" y2="1"><stop stop-color="${top}"/>
    <stop offset="1" stop-color="${bottom}"/></linearGradient>
    <rect y="${MARGIN}" width="${CANVAS}" height="${BODY}" fill="url(#background)"/>`;
}

/** Centres the part of the artwork in `box`, unstretched, with its longer side `side` long. */
function placed({ png, width, height }: Artwork, box: Artwork["solid"], side: number): string {
  const scale = side / Math.max(box.width, box.height);
  const x = CANVAS / 2 - (box.x + box.width / 2) * scale;
  const y = CANVAS / 2 - (box.y + box.height / 2) * scale;
  return `<image x="${x}" y="${y}" width="${width * scale}" height="${height * scale}" href="${dataUrl("png", png)}"/>`;
}

/** The length to give the artwork's longer side. */
function sideOf({ solid, coverage, cornerInset, resolution }: Artwork): number {
  if (resolution < SMALL_RESOLUTION) return SIDE_ON_PLATE.favicon;
  if (coverage < PICTURE.minCoverage || cornerInset > PICTURE.maxCornerInset) return SIDE_ON_PLATE.shape;
  const squareness = Math.min(solid.width, solid.height) / Math.max(solid.width, solid.height);
  if (squareness < NEARLY_SQUARE) return SIDE_ON_PLATE.picture;
  // A picture covers the plate. Corners that are rounder than the plate's must be pushed out beyond them.
  const forCorners = Math.max(1, (0.5 - PLATE_CORNER_INSET) / (0.5 - cornerInset));
  return BODY * forCorners / squareness;
}

function fromArtwork(artwork: Artwork): string {
  const isLight = artwork.lightness > MAX_LIGHTNESS_ON_WHITE;
  const behind = isLight ? background("#3d424b", "#1c1f24") : background("#ffffff", "#e4e7ec");
  return behind + placed(artwork, artwork.solid, sideOf(artwork));
}

/** The name's first letter on a colour of its own; a window where the font lacks that letter. */
function fromName(name: string): string {
  const hue = sha256(name).readUInt16BE() % 360;
  const letter = /[\p{L}\p{N}]/u.exec(name)?.[0].toUpperCase();
  const emblem = letter && !missingGlyph(letter)
    ? `<text x="512" y="694" font-size="500" text-anchor="middle" fill="#fff">${escapeXml(letter)}</text>`
    : `<g fill="none" stroke="#fff" stroke-width="36"><rect x="282" y="322" width="460" height="380" rx="56"/>
       <path d="M282 430h460"/></g>`;
  return background(`hsl(${hue}, 68%, 54%)`, `hsl(${(hue + 24) % 360}, 72%, 36%)`) + emblem;
}

function ribbon(label: string): string {
  const missing = missingGlyph(label);
  if (missing) {
    throw new InputError(
      `The icon label's font has no "${missing}". Use Latin, Greek or Cyrillic text, or draw the label into --icon.`,
    );
  }
  const size = Math.min(120, RIBBON_TEXT_WIDTH / textWidth(label));
  const text = `<text x="512" y="${790 + size * 0.36}" font-size="${size}" text-anchor="middle" fill="#fff">`;
  return `<rect y="704" width="${CANVAS}" height="172" fill="#d92d20" stroke="#fff" stroke-width="10"/>
    ${text}${escapeXml(label)}</text>`;
}

function layOut(artwork: Artwork | undefined, name: string, label?: string): string {
  const overlay = label ? ribbon(label) : "";
  if (artwork?.finished) {
    const whole = { x: 0, y: 0, width: artwork.width, height: artwork.height };
    return placed(artwork, whole, CANVAS) + clippedToPlate(overlay);
  }
  return PLATE_SHADOW + clippedToPlate((artwork ? fromArtwork(artwork) : fromName(name)) + overlay);
}

/** @throws {Error} With the reason, when the image cannot be decoded. */
export async function drawIcns(
  image: SourceImage | undefined,
  name: string,
  label?: string,
  reportDifference: ReportDifference = () => {},
): Promise<Uint8Array> {
  const content = layOut(image && await decodeArtwork(image, reportDifference), name, label);
  const pngs = new Map([[CANVAS, rasterize(svgDocument(CANVAS, CANVAS, content), CANVAS).png]]);
  // The renderer samples without averaging, so each size is made from the one twice as large.
  for (let side = CANVAS / 2; side >= 32; side /= 2) {
    const larger = `<image width="${side}" height="${side}" href="${dataUrl("png", pngs.get(side * 2)!)}"/>`;
    pngs.set(side, rasterize(svgDocument(side, side, larger), side).png);
  }
  return encodeIcns((side) => pngs.get(side)!);
}
