/** Reads JSON as people write it: with comments and trailing commas, in UTF-8 or UTF-16. */
import { unicodeEncoding } from "../../common/text/encoding.ts";
import { InputError, LimitError } from "../reporting/errors.ts";
import { readInput } from "./files.ts";
import { INPUT_LIMITS } from "./limits.ts";

/** Text that was pasted from a web page, or joined from two files, has these where it seems to have a space or nothing. */
const ODD_SPACES = "\u00A0\uFEFF";
const JSON_SPACES = " \t\r\n";
/** Finding an error's place parses the text some twenty times, which takes seconds beyond this length. */
const MAX_SEARCHED_LENGTH = 500_000;

/** A regular expression for a whole string would run out of stack on millions of escapes. */
function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at + 1;
}

/** Where the comment or odd space at `start` ends. Nothing if there is none, or a comment that is never closed. */
function endOfFiller(text: string, start: number): number | undefined {
  if (ODD_SPACES.includes(text[start])) return start + 1;
  if (text.startsWith("/*", start)) {
    const close = text.indexOf("*/", start + 2);
    return close < 0 ? undefined : close + 2;
  }
  if (!text.startsWith("//", start)) return undefined;
  let at = start;
  while (at < text.length && text[at] !== "\r" && text[at] !== "\n") at++;
  return at;
}

/** Puts spaces in place of comments and trailing commas, so that every character keeps its offset. */
function toStrictJson(text: string, path: string): string {
  const characters = text.split("");
  let depth = 0;
  /** The offset of the last character that is neither space nor comment. */
  let previous = 0;
  let at = 0;
  while (at < text.length) {
    const fillerEnd = endOfFiller(text, at);
    if (fillerEnd !== undefined) {
      characters.fill(" ", at, fillerEnd);
      at = fillerEnd;
      continue;
    }
    const character = text[at];
    // No JSON has a slash here, so the parser stops at it.
    if (character === "/") break;
    if (character === "[" || character === "{") depth++;
    if (character === "]" || character === "}") {
      depth--;
      if (text[previous] === ",") characters[previous] = " ";
    }
    if (depth > INPUT_LIMITS.jsonDepth) {
      throw new LimitError(
        `"${path}" has brackets more than ${INPUT_LIMITS.jsonDepth} deep. Check that it is the right file.`,
      );
    }
    if (!JSON_SPACES.includes(character)) previous = at;
    at = character === '"' ? endOfString(text, at) : at + 1;
  }
  return characters.join("");
}

/** Whether further text could make `start` valid. */
function canBeginJson(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = / at position (\d+)( \(line \d+ column \d+\))?$/.exec(message)?.[1];
    return message.startsWith("Unexpected end") || Number(position) >= start.length;
  }
}

/** V8 gives a position for only some errors, so this searches for the longest start that has none. */
function errorOffset(json: string): number {
  let good = 0;
  let bad = json.length + 1;
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    if (canBeginJson(json.slice(0, middle))) good = middle;
    else bad = middle;
  }
  return good;
}

function describeSyntaxError(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  const place = `line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
  if (offset === text.length) return `it ends too early, at ${place}. Close each quote and bracket.`;
  const found = JSON.stringify(String.fromCodePoint(text.codePointAt(offset)!));
  return `unexpected ${found} at ${place}. Put names and text in straight double quotes, and commas between items.`;
}

export function readJsonObject(path: string): Record<string, unknown> {
  const bytes = readInput(path, "json");
  const encoding = unicodeEncoding(bytes);
  if (!encoding) throw new InputError(`"${path}" is in a legacy encoding. Save it as UTF-8.`);
  const text = new TextDecoder(encoding).decode(bytes);
  const json = toStrictJson(text, path);
  let value: unknown;
  try {
    value = json.trim() === "" ? undefined : JSON.parse(json);
  } catch (cause) {
    if (json.length > MAX_SEARCHED_LENGTH) {
      throw new InputError(`"${path}" is not valid JSON. Check that it is the right file.`, { cause });
    }
    throw new InputError(`"${path}" is not valid JSON: ${describeSyntaxError(text, errorOffset(json))}`, { cause });
  }
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw new InputError(`"${path}" does not hold a JSON object. Write one, such as {"name": "Notes"}.`);
}
