/** Resolves CSS font properties to the tool's embedded fonts, so that every host draws the same bytes. */
import { ROOT_FONT_SIZE, toPixels } from "./values.ts";

/** Each embedded font, and the families that it can stand in for. */
const FAMILIES: [font: string, names: RegExp][] = [
  ["Arimo", /^((ui-)?sans-serif|system-ui|-apple-system|blinkmacsystemfont|arial(mt)?|helvetica( neue)?|arimo)$/],
  ["Tinos", /^((ui-)?serif|times( new roman)?|tinos)$/],
  ["Cousine", /^((ui-)?monospace|courier( new)?|cousine)$/],
];
const SIZES: Record<string, string> = {
  "xx-small": "9",
  "x-small": "10",
  "small": "13",
  "medium": `${ROOT_FONT_SIZE}`,
  "large": "18",
  "x-large": "24",
  "xx-large": "32",
  "xxx-large": "48",
  "smaller": "83%",
  "larger": "120%",
};
const SHORTHAND =
  /^(.*?)(?<!\S)([\d.]+(?:[a-z]+|%)|(?:x+-)?(?:small|large)|medium|smaller|larger)(?:\s*\/\s*\S+)?\s+(.+)$/is;

/** The properties that `font` sets. None if it is not valid. */
export function expandFont(css: string): [property: string, value: string][] {
  const [, before, size, family] = SHORTHAND.exec(css) ?? [];
  if (!size) return [];
  return [
    ["font-style", /italic|oblique/i.test(before) ? "italic" : "normal"],
    ["font-variant", /small-caps/i.test(before) ? "small-caps" : "normal"],
    ["font-weight", /bolder|bold|lighter|\b\d+\b/i.exec(before)?.[0] ?? "normal"],
    ["font-size", size],
    ["font-family", family],
  ];
}

export function fontSizeOf(css: string, inherited: number): number {
  const size = toPixels(SIZES[css.toLowerCase()] ?? css, inherited, inherited);
  return size >= 0 ? size : inherited;
}

/** The renderer knows only whole hundreds, and our fonts have two weights. */
export function plainWeight(css: string): string {
  if (!/^\d/.test(css)) return css.toLowerCase();
  return Number(css) > 500 ? "bold" : "normal";
}

/** Chooses an embedded font for a list of families. `lacking` is the first family, if the font is no match for it. */
export function chooseFont(css: string): { font: string; lacking?: string } {
  const names = css.split(",").map((name) => name.trim().replace(/^["']|["']$/g, ""));
  const fonts = names.map((name) => FAMILIES.find(([, pattern]) => pattern.test(name.toLowerCase()))?.[0]);
  const likeliest = /mono|menlo|consol/i.test(css) ? "Cousine" : /georgia|times|serif/i.test(css) ? "Tinos" : "Arimo";
  return { font: fonts.find(Boolean) ?? likeliest, lacking: fonts[0] ? undefined : names[0] };
}
