/** Writes the characters of an SVG's text, each run in a font that has it. */
import { escapeXml, missingGlyph } from "../rasterizer.ts";
import type { ReportDifference } from "../source_image.ts";
import { emojiPlaceholder, isEmoji } from "./emoji.ts";
import { chooseFont } from "./fonts.ts";
import { borrowFonts } from "./host_fonts.ts";

const UNSEEN = /[\s\p{Default_Ignorable_Code_Point}]/u;

/** Text in one font: one of this machine's, or else the element's own. */
interface Run {
  characters: string;
  family?: string;
  isEmoji: boolean;
}

function changeCase(characters: string, transform?: string): string {
  if (transform === "uppercase") return characters.toUpperCase();
  if (transform === "lowercase") return characters.toLowerCase();
  if (transform === "capitalize") return characters.replace(/(?<!\S)\p{L}/gu, (letter) => letter.toUpperCase());
  return characters;
}

function runsOf(characters: string, isBold: boolean): Run[] {
  const graphemes = [...new Intl.Segmenter("en").segment(characters)].map(({ segment }) => segment);
  const emoji = new Set([...new Set(graphemes)].filter(isEmoji));
  const letters = new Set(graphemes.filter((grapheme) => !emoji.has(grapheme)).join(""));
  const missing = [...letters].filter((letter) => !UNSEEN.test(letter) && missingGlyph(letter, "text"));
  const families = borrowFonts(missing, isBold ? 700 : 400);
  const runs: Run[] = [];
  for (const grapheme of graphemes) {
    const family = [...grapheme].map((letter) => families.get(letter)).find(Boolean);
    const last = runs.at(-1);
    const joinsLast = last && !last.isEmoji && !emoji.has(grapheme) && (last.family === family || !grapheme.trim());
    if (joinsLast) last.characters += grapheme;
    else runs.push({ characters: grapheme, family, isEmoji: emoji.has(grapheme) });
  }
  return runs;
}

/**
 * `text` holds the inherited properties. Each emoji is added to `emoji`, and leaves a placeholder.
 * @throws {Error} When a character would be drawn as an empty box.
 */
export function writeCharacters(
  characters: string,
  text: Record<string, string>,
  emoji: string[],
  reportDifference: ReportDifference,
): string {
  const baseline = `dominant-baseline="${escapeXml(text["dominant-baseline"] ?? "auto")}"`;
  const { lacking } = chooseFont(text["font-family"]);
  const runs = runsOf(changeCase(characters, text["text-transform"]), /^bold/.test(text["font-weight"] ?? ""));
  // The renderer gives a letter and such a mark the width of only one of them.
  if (/\p{Mc}/u.test(characters)) reportDifference("the vowel signs in its text may overlap other letters");
  return runs.map((run) => {
    if (run.isEmoji) return emojiPlaceholder(emoji.push(run.characters) - 1, baseline);
    if (lacking && run.characters.trim() && run.family !== lacking) {
      reportDifference(`another font stands in for "${lacking}"`);
    }
    const written = escapeXml(run.characters);
    return run.family ? `<tspan font-family="'${escapeXml(run.family)}'" ${baseline}>${written}</tspan>` : written;
  }).join("");
}
