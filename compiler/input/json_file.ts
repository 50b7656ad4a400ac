/** Reads JSON as people write it: with comments and trailing commas, in UTF-8 or UTF-16. */
// The package's main file is UMD, whose `require` calls a bundler cannot follow. Its scanner imports nothing.
// See https://github.com/microsoft/node-jsonc-parser/issues/57
// @ts-types="jsonc-parser"
import { createScanner } from "jsonc-parser/lib/esm/impl/scanner.js";
import { unicodeEncoding } from "../../common/text/encoding.ts";
import { InputError, LimitError } from "../reporting/errors.ts";
import { readInput } from "./files.ts";
import { INPUT_LIMITS } from "./limits.ts";

/** No-break spaces and byte-order marks, which text has when it was pasted from a web page or joined from two files. */
const ODD_SPACES = /[\u00A0\uFEFF]/g;
/** Finding an error's place parses the text some twenty times, which takes seconds beyond this length. */
const MAX_SEARCHED_LENGTH = 500_000;

/**
 * Puts spaces in place of comments and trailing commas, so that every character keeps its offset. The library's own
 * parser is not used, since it overflows the stack on deep nesting and places an error only at the start of a token.
 */
function toStrictJson(text: string, path: string): string {
  const scanner = createScanner(text);
  const tokens: string[] = [];
  let depth = 0;
  /** The index of the last token that is neither space nor comment. */
  let previous = 0;
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    let token = text.slice(scanner.getTokenOffset(), scanner.getPosition());
    if (/^\/[/*]/.test(token) && !scanner.getTokenError()) token = " ".repeat(token.length);
    else if (!token.startsWith('"')) token = token.replace(ODD_SPACES, " ");
    if ((token === "[" || token === "{") && ++depth > INPUT_LIMITS.jsonDepth) {
      throw new LimitError(
        `"${path}" has brackets more than ${INPUT_LIMITS.jsonDepth} deep. Check that it is the right file.`,
      );
    }
    if (token === "]" || token === "}") {
      depth--;
      if (tokens[previous] === ",") tokens[previous] = " ";
    }
    if (/[^ \t\r\n]/.test(token)) previous = tokens.length;
    tokens.push(token);
  }
  return tokens.join("");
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
