/** Finds the declarations that apply to each element. The renderer's own CSS knows few selectors and no priorities. */
import { selectAll } from "css-select";
import { parse, type Selector } from "css-what";
import type { AnyNode, Document, Element } from "domhandler";
import { DomUtils } from "htmlparser2";
import type { ReportDifference } from "../source_image.ts";
import { type Declaration, matchesMedia, parseDeclarations, parseStyleSheet, type Rule } from "./css.ts";

const WEIGHT = { tag: 1, class: 1e3, id: 1e6, unlayered: 1e9, inline: 1e10, important: 1e11 } as const;

function specificityOfPart(part: Selector): number {
  if (part.type === "tag") return WEIGHT.tag;
  // Only `#name`, and not `[id=name]`, is marked as depending on quirks mode.
  if (part.type === "attribute") return part.name === "id" && part.ignoreCase === "quirks" ? WEIGHT.id : WEIGHT.class;
  if (part.type !== "pseudo" || part.name === "where") return 0;
  return Array.isArray(part.data) ? Math.max(...part.data.map(specificityOf)) : WEIGHT.class;
}

function specificityOf(selector: Selector[]): number {
  return selector.reduce((sum, part) => sum + specificityOfPart(part), 0);
}

function matchesOf(
  rule: Rule,
  document: Document,
  reportDifference: ReportDifference,
): { element: Element; weight: number }[] {
  try {
    return parse(rule.selector).flatMap((selector) => {
      if (selector.some(({ type }) => type === "pseudo-element")) return [];
      const weight = specificityOf(selector) + (rule.isLayered ? 0 : WEIGHT.unlayered);
      const options = { xmlMode: true, pseudos: { focus: () => false, host: () => false } };
      return selectAll<AnyNode, Element>([selector], document, options).map((element) => ({ element, weight }));
    });
  } catch {
    reportDifference(`its CSS rule for "${rule.selector}" is left out`);
    return [];
  }
}

/** Each element's declarations, from the weakest to the strongest. */
export function cascade(document: Document, reportDifference: ReportDifference): Map<Element, Declaration[]> {
  const elements = DomUtils.findAll(() => true, document.children);
  const found = new Map(elements.map((element) => [element, [] as (Declaration & { weight: number })[]]));
  function add(element: Element, declarations: Declaration[], weight: number): void {
    for (const declaration of declarations) {
      found.get(element)!.push({ ...declaration, weight: weight + (declaration.isImportant ? WEIGHT.important : 0) });
    }
  }
  const sheets = elements.filter(({ name, attribs }) => name === "style" && matchesMedia(attribs.media || "all"));
  for (const rule of sheets.flatMap((sheet) => parseStyleSheet(DomUtils.textContent(sheet), reportDifference))) {
    for (const { element, weight } of matchesOf(rule, document, reportDifference)) {
      add(element, rule.declarations, weight);
    }
  }
  for (const element of elements) {
    if (element.attribs.style) add(element, parseDeclarations(element.attribs.style), WEIGHT.inline);
    found.get(element)!.sort((a, b) => a.weight - b.weight);
  }
  return found;
}
