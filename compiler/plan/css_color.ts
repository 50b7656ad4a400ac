/** Reads a window's background colour in any CSS syntax. A hexadecimal colour does not need this file. */
import { color, serializeRGB } from "@csstools/css-color-parser";
import { parseComponentValue } from "@csstools/css-parser-algorithms";
import { tokenize } from "@csstools/css-tokenizer";
import { InputError } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import type { CssColorRequest } from "../settings/window.ts";

const FIX = "Use a CSS colour, such as #1e1e1e, white or rgb(30 30 30).";

/** Gives nothing for text that is no colour, or whose colour depends on a page, as `currentcolor` does. */
function parseCssColor(text: string): { hex: string; isTransparent: boolean } | undefined {
  let parsed: ReturnType<typeof color>;
  try {
    const value = parseComponentValue(tokenize({ css: text.trim() }));
    parsed = value?.toString() === text.trim() && color(value);
  } catch {
    return undefined;
  }
  if (!parsed || typeof parsed.alpha !== "number") return undefined;
  const channels = serializeRGB({ ...parsed, alpha: 1 }).toString().match(/[\d.]+/g)!;
  const digits = channels.map((channel) => Math.round(Number(channel)).toString(16).padStart(2, "0"));
  return { hex: `#${digits.join("")}`, isTransparent: parsed.alpha === 0 };
}

/** Returns `#rrggbb`. A window is opaque, so opacity is dropped, and `transparent` gives nothing. */
export function backgroundColorOf(
  { text, isFromWebManifest }: CssColorRequest,
  reporter: Reporter,
): string | undefined {
  const parsed = parseCssColor(text);
  if (parsed) return parsed.isTransparent ? undefined : parsed.hex;
  const shown = JSON.stringify(text.slice(0, 80));
  if (!isFromWebManifest) {
    throw new InputError(`Bad value ${shown} for --background-color or "backgroundColor". ${FIX}`);
  }
  reporter.warn(`Ignored the web app manifest's background_color, ${shown}. ${FIX}`);
}
