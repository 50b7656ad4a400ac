/** Finds one of this machine's fonts for a script that no embedded font covers, as a browser does. */
import { join } from "node:path";
import { tryStat } from "../../../common/system/file_io.ts";
import { addHostFont } from "../rasterizer.ts";
import { type Face, facesIn } from "./font_file.ts";

const SYSTEM_FOLDERS = ["/System/Library/Fonts", "/Library/Fonts", "/usr/share/fonts", "/usr/local/share/fonts"];
const HOME_FOLDERS = ["Library/Fonts", ".local/share/fonts", ".fonts"];
const MAX_DEPTH = 5;
/** The plain faces that browsers fall back to come first. */
const PREFERRED = [/^(Hiragino Sans|Apple SD Gothic|Geeza|Noto Sans)/, /Sans$|Gothic|Hei\b/, /Sans/, /^/];
/** The Last Resort font has every character, but its glyphs only say which script is missing. */
const PLACEHOLDER_FONT = /Last ?Resort/i;

function fontFilesIn(folder: string, depth = 0): string[] {
  let names: string[];
  try {
    names = [...Deno.readDirSync(folder)].map(({ name }) => name).sort();
  } catch {
    return [];
  }
  return names.map((name) => join(folder, name)).flatMap((path) => {
    if (/\.(ttf|otf|ttc|otc)$/i.test(path)) return [path];
    return depth < MAX_DEPTH && tryStat(path)?.isDirectory ? fontFilesIn(path, depth + 1) : [];
  });
}

function fontFiles(): string[] {
  const home = Deno.env.get("HOME");
  const own = home ? HOME_FOLDERS.map((folder) => join(home, folder)) : [];
  return [...SYSTEM_FOLDERS, ...own].flatMap((folder) => fontFilesIn(folder));
}

/**
 * Gives the renderer fonts for `characters`, as few as will do, and returns each character's family.
 * @throws {Error} When no font has one of them.
 */
export function borrowFonts(characters: string[], weight: number): Map<string, string> {
  const families = new Map<string, string>();
  if (characters.length === 0) return families;
  const faces = fontFiles().flatMap((path) => facesIn(path, characters))
    .filter(({ family }) => !PLACEHOLDER_FONT.test(family));
  const rank = ({ family }: Face): number => PREFERRED.findIndex((pattern) => pattern.test(family));
  faces.sort((a, b) =>
    b.characters.length - a.characters.length || rank(a) - rank(b) || Number(a.isItalic) - Number(b.isItalic) ||
    Math.abs(a.weight - weight) - Math.abs(b.weight - weight) || a.family.length - b.family.length
  );
  for (const character of characters) {
    const face = faces.find((face) => face.characters.includes(character));
    if (!face) {
      throw new Error(`this machine has no font for "${character}", so install one or convert the text to outlines`);
    }
    addHostFont(face.family, face.path);
    families.set(character, face.family);
  }
  return families;
}
