/** The data files of npm packages that only some icons need. A release embeds exactly these. */
import { fileURLToPath } from "node:url";
import { readReleaseAsset, releaseAssets } from "../embedded/release_assets.ts";

/** These fonts have the metrics of Helvetica, Times and Courier, which a Mac's browsers use for generic families. */
const FONT_FAMILIES = ["Arimo", "Tinos", "Cousine"];
const FONT_FACES = ["400Regular", "400Regular_Italic", "700Bold", "700Bold_Italic"];

export const TEXT_FONTS: string[] = FONT_FAMILIES.flatMap((family) =>
  FONT_FACES.map((face) => `@expo-google-fonts/${family.toLowerCase()}/${face}/${family}_${face}.ttf`)
);
export const AVIF_DECODER = "@jsquash/avif/codec/dec/avif_dec.wasm";
export const EMOJI_NAMES = "@iconify-json/noto/chars.json";
export const EMOJI_PICTURES = "@iconify-json/noto/icons.json";
export const FLAG_PICTURES = "@iconify-json/flag/icons.json";

export const ICON_ASSETS: string[] = [...TEXT_FONTS, AVIF_DECODER, EMOJI_NAMES, EMOJI_PICTURES, FLAG_PICTURES];

export function readIconAsset(specifier: string): Uint8Array<ArrayBuffer> {
  return releaseAssets ? readReleaseAsset(specifier) : Deno.readFileSync(fileURLToPath(import.meta.resolve(specifier)));
}
