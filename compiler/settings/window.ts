import type { WindowSettings } from "../../common/manifest/mod.ts";
import { InputError } from "../reporting/errors.ts";
import type { Options } from "./schema.ts";

const DEFAULT_SIZE = { width: 1100, height: 720 } as const;
const HEX_COLOR = /^#?([0-9a-f]{3}){1,2}$/i;

export interface CssColorRequest {
  text: string;
  isFromWebManifest: boolean;
}

/** Returns a hexadecimal colour as `#rrggbb`, and nothing for any other syntax. */
function plainHexColor(text: string | undefined): string | undefined {
  if (text === undefined || !HEX_COLOR.test(text)) return undefined;
  const digits = text.replace("#", "").toLowerCase();
  return `#${digits.length === 3 ? digits.replace(/./g, "$&$&") : digits}`;
}

export function cssColorRequest(text: string | undefined, isFromWebManifest: boolean): CssColorRequest | undefined {
  return text && !HEX_COLOR.test(text) ? { text, isFromWebManifest } : undefined;
}

function sideOf(name: keyof typeof DEFAULT_SIZE, wanted: number | undefined, least = 0): number {
  if (wanted === undefined) return Math.max(DEFAULT_SIZE[name], least);
  if (wanted >= least) return wanted;
  throw new InputError(
    `The ${name} ${wanted} is below the minimum of ${least}. Raise --${name}, or lower --min-${name}.`,
  );
}

export function windowSettings(options: Options): WindowSettings {
  const { minWidth, minHeight, fixedSize = false, fullscreen = false, alwaysOnTop = false, backgroundColor } = options;
  return {
    width: sideOf("width", options.width, minWidth),
    height: sideOf("height", options.height, minHeight),
    minWidth,
    minHeight,
    fixedSize,
    fullscreen,
    alwaysOnTop,
    backgroundColor: plainHexColor(backgroundColor),
    titleBar: options.titleBar ?? "standard",
    followTitle: options.followTitle ?? false,
    mode: options.windows ?? "single",
  };
}
