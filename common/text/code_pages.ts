/**
 * Guesses the code page of text that is not Unicode. chardet knows each language's common letters, which takes a
 * paragraph to tell. So each reading is also marked down for what no language writes, which shows in a word or two.
 */
import { lateLibrary } from "../libraries/mod.ts";

/** Browsers assume this encoding for undeclared text that is not UTF-8. It gives every byte a character. */
export const LEGACY_ENCODING = "windows-1252";

const SAMPLE_LENGTH = 2048;
/** How much ASCII is kept before a byte that is not. */
const CONTEXT_LENGTH = 64;
/** chardet has no opinion on ten double-byte characters or fewer, so a shorter sample is repeated. */
const MIN_ANALYSED_LENGTH = 256;
/** Line ends, quotes and the brackets of markup. No code page has these inside a character. */
const SEPARATORS = [0x0A, 0x0D, 0x22, 0x3C, 0x3E];
const SPACE = 0x20;
/** A reading loses this many of chardet's points, which run to 100, when every byte beyond ASCII is odd. */
const ODDNESS_COST = 300;

interface CodePage {
  name: string;
  /** chardet's names for it and for its near relations. */
  detectedAs: string[];
  /** Points that it starts with, for being the likelier one. */
  lead: number;
  /** For a double-byte code page, the ranges of first bytes that hold punctuation, Cyrillic and everyday characters. */
  everyday?: [first: number, last: number][];
  /** For a Latin code page, a pattern for the letters beyond ASCII of each language that it serves. */
  alphabets?: string[];
}

/** Where a letter is another code page's too, such as õ and Hungarian ő, the pattern says where it may stand. */
const WESTERN = [
  // French
  "[âçéêëîïôœüÿ]|à(?![a-z])|è(?![aeiou])(?=[a-z])|(?<=o)ù|û(?=[lrt]|(?![a-z]))",
  // Spanish and Catalan
  "[áéíóúñüàòïç]|è(?![aeo])",
  // Portuguese
  "[áàâçéêíóôúü]|õ(?=e)|ã(?=[oe])|(?<=[fhm])ã(?!s?[a-z])",
  // Italian
  "[éíóú]|[àèìòù](?![a-z])",
  // German
  "[äöüßé]",
  // Danish, Finnish, Norwegian and Swedish
  "[åäöæøéü]",
  // Icelandic
  "[áéíóúæöø]|(?<![a-z])þ|(?<=[^\\0-@])ð|(?<![a-z]{4})ý",
  // Estonian
  "[äöõüšž]",
];
const CENTRAL = ["[áčďéěíňóřšťúůýž]", "[áäčďéíĺľňóôŕšťúýž]", "[ąćęłńóśźż]", "[áéíóöőúüű]", "[čćđšž]", "[ăâîşţ]"];
const TURKISH = ["[âçğıİîöşûü]"];
const BALTIC = ["[ąčęėįšųūž]", "[āčēģīķļņšūž]"];

const CODE_PAGES: CodePage[] = [
  { name: LEGACY_ENCODING, detectedAs: ["ISO-8859-1", "windows-1252"], lead: 30, alphabets: WESTERN },
  { name: "windows-1251", detectedAs: ["windows-1251"], lead: 15 },
  { name: "windows-1250", detectedAs: ["ISO-8859-2", "windows-1250"], lead: 5, alphabets: CENTRAL },
  { name: "iso-8859-2", detectedAs: ["ISO-8859-2", "windows-1250"], lead: 4, alphabets: CENTRAL },
  { name: "windows-1254", detectedAs: ["ISO-8859-9", "windows-1254"], lead: 5, alphabets: TURKISH },
  { name: "windows-1253", detectedAs: ["ISO-8859-7", "windows-1253"], lead: 1 },
  { name: "iso-8859-7", detectedAs: ["ISO-8859-7", "windows-1253"], lead: 0 },
  { name: "windows-1255", detectedAs: ["ISO-8859-8", "windows-1255"], lead: 0 },
  { name: "windows-1256", detectedAs: ["windows-1256"], lead: 0 },
  { name: "windows-1257", detectedAs: ["windows-1257"], lead: -5, alphabets: BALTIC },
  { name: "windows-874", detectedAs: ["windows-874"], lead: -5 },
  { name: "koi8-r", detectedAs: ["KOI8-R"], lead: 0 },
  { name: "iso-8859-5", detectedAs: ["ISO-8859-5"], lead: -5 },
  { name: "iso-8859-6", detectedAs: ["ISO-8859-6"], lead: -5 },
  { name: "ibm866", detectedAs: [], lead: 0 },
  { name: "shift_jis", detectedAs: ["Shift_JIS"], lead: 5, everyday: [[0x81, 0x84], [0x87, 0x98]] },
  { name: "gb18030", detectedAs: ["GB18030"], lead: 5, everyday: [[0xA1, 0xA3], [0xA7, 0xA7], [0xB0, 0xD7]] },
  { name: "euc-kr", detectedAs: ["EUC-KR"], lead: 6, everyday: [[0xA1, 0xA3], [0xAC, 0xAC], [0xB0, 0xC8]] },
  { name: "big5", detectedAs: ["Big5"], lead: 3, everyday: [[0xA1, 0xC6]] },
  { name: "euc-jp", detectedAs: ["EUC-JP"], lead: 2, everyday: [[0xA1, 0xA5], [0xA7, 0xA7], [0xB0, 0xCF]] },
];

/** Each match counts as one oddity. The patterns are strings, since compiling them would slow every launch. */
const ODDITIES = [
  // Not text: undefined bytes, controls, private use, half-width kana, pieces of boxes and loose accents.
  String.raw`[\uFFFD\x80-\x9F\p{Co}\uFF61-\uFF9F\u2500-\u25A0\u05B0-\u05C3¤¦¨¯¸ˆ˜ˇ˘˙˛˝]`,
  // A word that is all accents, or has four in a row.
  String.raw`(?<![a-zA-ZÀ-ž])[À-ž]{2}(?![a-zA-Z])|(?<=[À-ž]{3})[À-ž]|(?<=[À-ž]{2})[À-ž](?![a-zA-ZÀ-ž])`,
  // A capital inside a word.
  String.raw`(?<=\p{Ll})[^\P{Lu}A-Z]|(?<=[^\P{Ll}a-z])[A-Z]|(?<=\p{Lu}{2})[^\P{Ll}a-zß]`,
  // Two alphabets in one word.
  String.raw`(?<=[a-zA-Z])[\u0370-\u0E7F]|[\u0370-\u0E7F](?=[a-zA-Z])`,
  String.raw`(?<=[a-z])[\u3000-\uD7FF]{1,2}(?=[a-z])|(?<=[a-zA-Z])[\u3400-\uD7FF](?![^\0-\x7F])`,
  // A symbol that a word runs into.
  String
    .raw`[¢£¥§©¬®¯±²³¶¹¼½¾×÷†‡‰№](?=\p{L})|(?<=\p{L})[¡¿§¬±¶¹¼¾÷‰№]|(?<=\p{L}{2})º|(?<![\dnN.])[ªº](?=\p{L})|(?<=\p{L})[«»‹›‚„“”•™€°](?=\p{L})`,
  // Letters that only end a word, or never start one.
  String.raw`[ςךםןףץ](?=\p{L})|(?<!\p{L}|\p{M})[ъыьЪЫЬ\p{M}]`,
];

let oddities: RegExp[] | undefined;

/** The first stretches of text that hold bytes beyond ASCII. Markup and code around them would drown the language. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const sample: number[] = [];
  let start = 0;
  for (let at = 0; at < bytes.length && sample.length < SAMPLE_LENGTH; at++) {
    if (bytes[at] < 0x80) continue;
    let from = at;
    while (from > Math.max(start, at - CONTEXT_LENGTH) && !SEPARATORS.includes(bytes[from - 1])) from--;
    let last = at;
    while (at < bytes.length && at - from < SAMPLE_LENGTH && at - last < CONTEXT_LENGTH) {
      if (SEPARATORS.includes(bytes[at])) break;
      if (bytes[at] >= 0x80) last = at;
      at++;
    }
    sample.push(...bytes.subarray(from, at), SPACE);
    start = at--;
  }
  return Uint8Array.from(sample);
}

function repeated(sample: Uint8Array): Uint8Array {
  const times = Math.ceil(MIN_ANALYSED_LENGTH / sample.length);
  return new Uint8Array(times * sample.length).map((_, at) => sample[at % sample.length]);
}

function countRareCharacters(sample: Uint8Array, { name, everyday }: CodePage): number {
  if (!everyday) return 0;
  const lowestSecond = name === "shift_jis" || name === "big5" ? 0x40 : 0xA1;
  let count = 0;
  for (let at = 0; at < sample.length; at++) {
    const first = sample[at];
    if (first < 0x80) continue;
    at++;
    if (sample[at] < lowestSecond || !everyday.some(([low, high]) => first >= low && first <= high)) count++;
  }
  return count;
}

/** How many letters are left over by the one language that explains the most. */
function countForeignLetters(text: string, { alphabets }: CodePage): number {
  if (!alphabets) return 0;
  const letters = text.match(/[À-ÖØ-öø-ž]/g)?.length ?? 0;
  return letters - Math.max(...alphabets.map((alphabet) => text.match(new RegExp(alphabet, "gi"))?.length ?? 0));
}

/** Out of 100. chardet does not know Russian in a double-byte code page, but no other text falls into its words. */
function cyrillicConfidence(text: string, { everyday }: CodePage): number {
  if (!everyday) return 0;
  const inWords = text.match(/[А-яЁё]{3,}/g)?.join("").length ?? 0;
  return inWords && 100 * inWords / text.match(/[^\0-\x7F]/g)!.length;
}

function countOddities(sample: Uint8Array, text: string, codePage: CodePage): number {
  oddities ??= ODDITIES.map((source) => new RegExp(source, "gu"));
  let count = countRareCharacters(sample, codePage) + countForeignLetters(text, codePage);
  for (const oddity of oddities) count += text.match(oddity)?.length ?? 0;
  return count;
}

/** The likeliest code page of `bytes`, by its name in the Encoding Standard. */
export function guessCodePage(bytes: Uint8Array): string {
  const sample = sampleOf(bytes);
  if (sample.length === 0) return LEGACY_ENCODING;
  const beyondAscii = sample.filter((byte) => byte >= 0x80).length;
  const matches = lateLibrary("chardet").analyse(repeated(sample));
  // Where a byte or two decide, chardet has only judged the ASCII around them.
  const trust = Math.min(1, beyondAscii / 6);
  let best = { name: LEGACY_ENCODING, score: -Infinity };
  for (const codePage of CODE_PAGES) {
    const text = new TextDecoder(codePage.name).decode(sample);
    const detected = matches.find(({ name }) => codePage.detectedAs.includes(name))?.confidence ?? 0;
    const confidence = Math.max(detected, cyrillicConfidence(text, codePage));
    const oddness = countOddities(sample, text, codePage) / beyondAscii;
    const score = codePage.lead + trust * confidence - ODDNESS_COST * oddness;
    if (score > best.score) best = { name: codePage.name, score };
  }
  return best.name;
}
