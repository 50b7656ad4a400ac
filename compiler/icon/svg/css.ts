/** Reads CSS into rules and declarations. Like a browser, it passes over what makes no sense. */
import {
  type ComponentValue,
  isCommentNode,
  isSimpleBlockNode,
  isTokenNode,
  parseListOfComponentValues,
} from "@csstools/css-parser-algorithms";
import { isTokenOpenCurly, isTokenSemicolon, tokenize } from "@csstools/css-tokenizer";
import { replaceCssAddresses } from "../../site/css_addresses.ts";
import type { ReportDifference } from "../source_image.ts";

/** The width and height, in pixels, that media queries see. */
const VIEWPORT_SIDE = 1024;

export interface Declaration {
  property: string;
  value: string;
  isImportant: boolean;
}

export interface Rule {
  selector: string;
  declarations: Declaration[];
  isLayered: boolean;
}

/** A declaration, or a rule with its block. */
interface Statement {
  text: string;
  block?: ComponentValue[];
}

export function parseValues(css: string): ComponentValue[] {
  return parseListOfComponentValues(tokenize({ css }));
}

/** Writes each reference to an element as `url(#id)`, since the renderer takes no quotes or escapes there. */
export function plainReferences(css: string): string {
  return replaceCssAddresses(css, ({ url }) => url.startsWith("#") ? `url(${url})` : undefined);
}

function statementsOf(values: ComponentValue[]): Statement[] {
  const statements: Statement[] = [{ text: "" }];
  for (const value of values) {
    const current = statements.at(-1)!;
    if (isSimpleBlockNode(value) && isTokenOpenCurly(value.startToken)) {
      current.block = value.value;
      statements.push({ text: "" });
    } else if (isTokenNode(value) && isTokenSemicolon(value.value)) {
      statements.push({ text: "" });
    } else if (!isCommentNode(value)) {
      current.text += value.toString();
    }
  }
  return statements.map(({ text, block }) => ({ text: text.trim(), block }));
}

function declarationsOf(statements: Statement[]): Declaration[] {
  return statements.flatMap(({ text, block }) => {
    const match = /^([^\s:@]+)\s*:\s*([^]*?)\s*(!\s*important)?$/i.exec(text);
    if (!match || block) return [];
    const [, name, value, important] = match;
    return { property: name.startsWith("--") ? name : name.toLowerCase(), value, isImportant: important !== undefined };
  });
}

export function parseDeclarations(css: string): Declaration[] {
  return declarationsOf(statementsOf(parseValues(css)));
}

function holdsOnLightScreen(condition: string): boolean {
  const size = /^\(\s*(min|max)-(?:width|height)\s*:\s*([\d.]+)(r?em)?/.exec(condition);
  if (!size) return /^(all|screen)$|:\s*(light|no-preference|srgb|none)\s*\)$/.test(condition);
  const limit = Number(size[2]) * (size[3] ? 16 : 1);
  return size[1] === "min" ? VIEWPORT_SIDE >= limit : VIEWPORT_SIDE <= limit;
}

export function matchesMedia(queries: string): boolean {
  return queries.toLowerCase().split(",").some((query) => {
    const conditions = query.trim().replace(/^(not|only)\s+/, "").split(/\s+and\s+/);
    return conditions.every(holdsOnLightScreen) !== /^\s*not\s/.test(query);
  });
}

function nestedSelector(selector: string, parent?: string): string {
  if (!parent) return selector;
  const whole = selector.includes("&") ? selector : selector.replace(/^|,(?![^(]*\))/g, "$&& ");
  return whole.replaceAll("&", () => `:is(${parent})`);
}

export function parseStyleSheet(css: string, reportDifference: ReportDifference): Rule[] {
  const rules: Rule[] = [];
  function addBlock(values: ComponentValue[], isLayered: boolean, selector?: string): void {
    const statements = statementsOf(values);
    if (selector) rules.push({ selector, declarations: declarationsOf(statements), isLayered });
    for (const { text, block } of statements) {
      const [, name, prelude] = /^@([\w-]+)\s*([^]*)/.exec(text) ?? [];
      if (name === "import") reportDifference("the style sheet that it imports is left out");
      if (!block) continue;
      if (!name) addBlock(block, isLayered, nestedSelector(text, selector));
      if (name === "layer") addBlock(block, true, selector);
      if (name === "media" && matchesMedia(prelude)) addBlock(block, isLayered, selector);
      if (name === "supports" && !prelude.startsWith("not")) addBlock(block, isLayered, selector);
      if (name === "keyframes") reportDifference("its animation is left out");
      if (name === "scope" || name === "container") reportDifference(`its @${name} rule is left out`);
    }
  }
  addBlock(parseValues(css), false);
  return rules;
}
