/**
 * Draws emoji as pictures, since the renderer cannot use a colour font. In the text each is an em space with an unseen
 * underline. The renderer lays that out, and the underline's outline then says where the picture goes.
 * See https://github.com/thx/resvg-js/issues/316
 */
import { type PackageFile, readPackageFile } from "../../embedded/project_files.ts";
import { missingGlyph } from "../rasterizer.ts";

/** How far above the baseline an emoji's top lies, in ems. */
const EMOJI_TOP = 0.86;
const UNDERLINE_TOP = -0.069;
/** A placeholder's number outlasts the layout as a stroke's miter limit, counted from here. */
const FIRST_MARK = 100_000;
const REGIONAL_INDICATOR_A = 0x1F1E6;
const TAG_OFFSET = 0xE0000;
/** A thin border keeps a white flag from vanishing on a white plate. */
const FLAG_EDGE = '<rect x="4" y="4" width="632" height="472" fill="none" stroke="#0003" stroke-width="8"/>';

interface IconSize {
  left?: number;
  top?: number;
  width?: number;
  height?: number;
}

/** A set of icons in Iconify's JSON format. */
interface IconSet extends IconSize {
  icons: Record<string, IconSize & { body: string }>;
  aliases: Record<string, { parent: string }>;
}

const parsed = new Map<string, unknown>();

function readJson<T>(asset: PackageFile): T {
  if (!parsed.has(asset)) parsed.set(asset, JSON.parse(new TextDecoder().decode(readPackageFile(asset))));
  return parsed.get(asset) as T;
}

/** A symbol such as © is text unless it asks to be an emoji, or no font has it. */
export function isEmoji(grapheme: string): boolean {
  if (/\p{Emoji_Presentation}|\uFE0F|\u20E3/u.test(grapheme)) return true;
  return /\p{Extended_Pictographic}/u.test(grapheme) && missingGlyph(grapheme, "text") !== undefined;
}

/** A country's flag spells its code in regional indicators, and a region's, such as `gb-sct`, in tags. */
function flagCode(codes: number[]): string | undefined {
  if (codes.every((code) => /\p{Regional_Indicator}/u.test(String.fromCodePoint(code)))) {
    return String.fromCharCode(...codes.map((code) => code - REGIONAL_INDICATOR_A + "a".charCodeAt(0)));
  }
  const tags = codes.filter((code) => code > TAG_OFFSET).slice(0, -1);
  if (tags.length > 0) return String.fromCharCode(...tags.map((code) => code - TAG_OFFSET)).replace(/^../, "$&-");
}

/** Returns an emoji's picture as SVG, one unit square. */
function pictureOf(emoji: string): string {
  const codes = [...emoji.replace(/[\uFE0E\uFE0F]/g, "")].map((character) => character.codePointAt(0)!);
  const flag = flagCode(codes);
  const set = readJson<IconSet>(flag ? "@iconify-json/flag/icons.json" : "@iconify-json/noto/icons.json");
  const key = codes.map((code) => code.toString(16).padStart(4, "0")).join("-");
  const name = flag ? `${flag}-4x3` : readJson<Record<string, string>>("@iconify-json/noto/chars.json")[key];
  const icon = set.icons[set.aliases[name]?.parent ?? name];
  if (!icon) throw new Error(`there is no picture for its emoji "${emoji}"`);
  const { left = 0, top = 0, width = set.width, height = set.height, body } = icon;
  const paint = 'fill="#000" fill-rule="nonzero" stroke="none" stroke-width="1"';
  // The inner element cuts off what a flag draws beyond its edges.
  const picture = `<svg x="${left}" y="${top}" width="${width}" height="${height}" ` +
    `viewBox="${left} ${top} ${width} ${height}">${body}${flag ? FLAG_EDGE : ""}</svg>`;
  return `<svg width="1" height="1" viewBox="${left} ${top} ${width} ${height}" ${paint}>${picture}</svg>`;
}

/** `attributes` are any further ones that it needs. */
export function emojiPlaceholder(index: number, attributes: string): string {
  const font = 'font-family="Arimo" font-weight="normal" font-style="normal" font-variant="normal"';
  const paint = `fill="none" stroke="#000" stroke-width="1" stroke-opacity="0" stroke-miterlimit="${
    FIRST_MARK + index
  }"`;
  return `<tspan ${font} ${paint} text-decoration="underline" ${attributes}>\u2003</tspan>`;
}

/** `outlines` is the text with the placeholders, as the renderer has turned it into paths. */
export function drawEmoji(emoji: string[], outlines: string): string {
  return emoji.map((character, index) => {
    const path = new RegExp(`<path [^>]*stroke-miterlimit="${FIRST_MARK + index}"[^>]*`).exec(outlines)?.[0] ?? "";
    const corners = / d="([^"]*)/.exec(path)?.[1].match(/-?[\d.]+/g)?.map(Number);
    // A placeholder has no outline in a hidden span, or beyond the end of a path.
    if (!corners) return "";
    // The outline runs clockwise from the top left.
    const [leftX, leftY, rightX, rightY] = corners;
    const [across, down] = [rightX - leftX, rightY - leftY];
    const transform = `matrix(${across} ${down} ${-down} ${across} ${leftX} ${leftY}) translate(0 ${
      UNDERLINE_TOP - EMOJI_TOP
    })`;
    return `<g transform="${transform}">${pictureOf(character)}</g>`;
  }).join("");
}
