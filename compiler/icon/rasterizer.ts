/** Turns SVG into pixels, with bundled fonts so that every host draws the same bytes in the scripts they cover. */
import { Buffer } from "node:buffer";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { readPackageFile, TEXT_FONTS } from "../embedded/project_files.ts";

await initWasm(readPackageFile("@resvg/resvg-wasm/index_bg.wasm"));
const font = {
  fontBuffers: [readPackageFile("@expo-google-fonts/inter/700Bold/Inter_700Bold.ttf")],
  defaultFontFamily: "Inter",
};
let textFonts: Uint8Array<ArrayBuffer>[] | undefined;
const hostFonts = new Map<string, { family: string; bytes: Uint8Array<ArrayBuffer> }>();

/** `label` is the one font of what the tool writes. `text` adds those for the text in an SVG. */
type Fonts = "label" | "text";

function fontsFor(svg: string, fonts: Fonts): typeof font {
  if (fonts === "label" || !svg.includes("<text")) return font;
  textFonts ??= TEXT_FONTS.map(readPackageFile);
  const named = [...hostFonts.values()].filter(({ family }) => svg.includes(`"'${escapeXml(family)}'"`));
  return { ...font, fontBuffers: [...textFonts, ...font.fontBuffers, ...named.map(({ bytes }) => bytes)] };
}

/** Gives the renderer a font, which an SVG selects with `font-family="'Family'"`. */
export function addHostFont(family: string, path: string): void {
  const key = `${family}\0${path}`;
  if (!hostFonts.has(key)) hostFonts.set(key, { family, bytes: Deno.readFileSync(path) });
}

export interface Raster {
  width: number;
  height: number;
  /** RGBA, a row at a time, with the colours multiplied by alpha. */
  pixels: Uint8Array;
  png: Uint8Array;
}

/** Draws `svg` so that its longer side is `side` pixels. */
export function rasterize(svg: string, side: number, fonts: Fonts = "label"): Raster {
  const font = fontsFor(svg, fonts);
  const open = (mode: "width" | "height") => new Resvg(svg, { fitTo: { mode, value: side }, font });
  let drawing = open("width");
  if (drawing.height > drawing.width) {
    drawing.free();
    drawing = open("height");
  }
  const image = drawing.render();
  const raster = { width: image.width, height: image.height, pixels: image.pixels, png: image.asPng() };
  image.free();
  drawing.free();
  return raster;
}

/** @throws {Error} With the place, when `svg` is not well-formed. */
export function checkSvg(svg: string): void {
  new Resvg(svg, { font }).free();
}

function fragmentDocument(width: number, height: number, content: string): string {
  return svgDocument(width, height, `<g xmlns:xlink="http://www.w3.org/1999/xlink">${content}</g>`);
}

/** The box around what some elements draw. */
export function boundsOf(
  content: string,
  viewport: { width: number; height: number },
): { x: number; y: number; width: number; height: number } | undefined {
  const svg = fragmentDocument(viewport.width, viewport.height, content);
  const box = new Resvg(svg, { font: fontsFor(svg, "text") }).getBBox();
  return box && { x: box.x, y: box.y, width: box.width, height: box.height };
}

/** Some elements as the renderer sees them, with their text turned into paths. */
export function outlinesOf(width: number, height: number, content: string): string {
  const svg = fragmentDocument(width, height, content);
  const drawing = new Resvg(svg, { font: fontsFor(svg, "text") });
  const outlines = drawing.toString();
  drawing.free();
  return outlines;
}

export function svgDocument(width: number, height: number, content: string): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}">${content}</svg>`;
}

export function dataUrl(type: string, bytes: Uint8Array): string {
  return `data:image/${type};base64,${Buffer.from(bytes).toString("base64")}`;
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The first character of `text` that the font would draw as an empty box. */
export function missingGlyph(text: string, fonts: Fonts = "label"): string | undefined {
  const draw = (character: string): Buffer =>
    Buffer.from(
      rasterize(svgDocument(32, 32, `<text y="24" font-size="24">${escapeXml(character)}</text>`), 32, fonts).png,
    );
  const emptyBox = draw("\u{10FFFD}");
  return [...new Set(text.replace(/\s/g, ""))].find((character) => emptyBox.equals(draw(character)));
}

/** Returns the width of `text` in multiples of the font's size. */
export function textWidth(text: string): number {
  return new Resvg(svgDocument(1, 1, `<text font-size="100">${escapeXml(text)}</text>`), { font }).getBBox()!.width /
    100;
}
