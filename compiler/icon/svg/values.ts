/**
 * Rewrites CSS values in the plain forms that the renderer knows. It has no `var()`, for one:
 * https://github.com/linebender/resvg/issues/821
 */
import { calc } from "@csstools/css-calc";
import { color, serializeRGB } from "@csstools/css-color-parser";
import { type ComponentValue, isFunctionNode, isTokenNode } from "@csstools/css-parser-algorithms";
import { isTokenComma } from "@csstools/css-tokenizer";
import { parseValues } from "./css.ts";

export const ROOT_FONT_SIZE = 16;
const MAX_VALUE_LENGTH = 1 << 20;
/** The CSS system colours, as they are in the light colour scheme. */
const SYSTEM_COLOURS: Record<string, string> = { canvas: "#fff", canvastext: "#000", accentcolor: "#007aff" };
const PIXELS: Record<string, number> = { "": 1, px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4 };

export type Variables = ReadonlyMap<string, string>;

/** Replaces each call of the function `name`, given its first argument and the rest. */
function replaceCalls(css: string, name: string, replace: (first: string, rest?: string) => string): string {
  if (!css.toLowerCase().includes(`${name}(`)) return css;
  function write(value: ComponentValue): string {
    if (!isFunctionNode(value)) return value.toString();
    const parts = value.value.map(write);
    if (value.getName().toLowerCase() !== name) return `${value.getName()}(${parts.join("")})`;
    const comma = value.value.findIndex((part) => isTokenNode(part) && isTokenComma(part.value));
    if (comma < 0) return replace(parts.join("").trim());
    return replace(parts.slice(0, comma).join("").trim(), parts.slice(comma + 1).join("").trim());
  }
  return parseValues(css).map(write).join("");
}

/** Replaces each `var()` by what `lookUp` gives. Returns nothing if a variable that is needed is not set. */
export function substitute(css: string, lookUp: (name: string) => string | undefined): string | undefined {
  let isComplete = true;
  const result = replaceCalls(css, "var", (name, fallback) => {
    const value = lookUp(name) ?? fallback;
    if (value === undefined) isComplete = false;
    return value ?? "";
  });
  if (result.length > MAX_VALUE_LENGTH && result !== css) throw new Error("its CSS variables expand to over 1 MiB");
  return isComplete ? result : undefined;
}

/** An element's variables, from those that it inherits and those that it declares, which may refer to each other. */
export function resolveVariables(inherited: Variables, declared: Variables): Variables {
  if (declared.size === 0) return inherited;
  const variables = new Map(inherited);
  const waiting = new Map(declared);
  function lookUp(name: string): string | undefined {
    const css = waiting.get(name);
    if (css !== undefined) {
      waiting.delete(name);
      variables.delete(name);
      const value = substitute(css, lookUp);
      if (value !== undefined) variables.set(name, value);
    }
    return variables.get(name);
  }
  for (const name of declared.keys()) lookUp(name);
  return variables;
}

/** Any CSS colour as `rgb()` or `rgba()`. Nothing for other values. */
export function plainColour(css: string, currentColour: string): string | undefined {
  const light = replaceCalls(css, "light-dark", (first) => first).replace(/\bcurrentcolor\b/gi, currentColour).trim();
  const values = parseValues(SYSTEM_COLOURS[light.toLowerCase()] ?? light);
  const data = values.length === 1 && color(values[0]);
  // A screen clips what is outside its gamut, rather than map it.
  return data ? serializeRGB(data, false).toString() : undefined;
}

/** What relative lengths refer to. */
export interface Scale {
  viewport: { width: number; height: number };
  fontSize: number;
  /** The length that 100% stands for, where the property has one. */
  whole?: number;
}

/** Works out `rem`, viewport units and `calc()`. */
export function plainLengths(css: string, { viewport: { width, height }, fontSize, whole }: Scale): string {
  if (css.includes("url(")) return css;
  const isCalculated = /\b(calc|min|max|clamp)\(/.test(css);
  const hundreds = { vw: width, vh: height, vmin: Math.min(width, height), vmax: Math.max(width, height) };
  const units = new Map(Object.entries(hundreds).map(([unit, size]) => [unit, size / 100])).set("rem", ROOT_FONT_SIZE);
  if (isCalculated) units.set("em", fontSize);
  if (isCalculated && whole !== undefined) units.set("%", whole / 100);
  const inPixels = css.replace(
    /(?<![\w#.])(\d*\.?\d+)([a-z]+|%)/g,
    (length, size, unit) => units.has(unit) ? `${size * units.get(unit)!}px` : length,
  );
  return isCalculated ? calc(inPixels) : inPixels;
}

/** Converts a length to pixels, with `whole` as 100%. Returns NaN for what is not a length. */
export function toPixels(length: string, whole: number, fontSize: number): number {
  const [, number, unit] = /^\s*([-+]?[\d.]+(?:e[-+]?\d+)?)([a-z%]*)\s*$/.exec(length.toLowerCase()) ?? [];
  const units: Record<string, number> = { ...PIXELS, "%": whole / 100, em: fontSize, ex: fontSize / 2 };
  return Number(number) * units[unit];
}
