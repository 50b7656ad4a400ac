/** Parses a page as a browser would, into the flat lists that the compiler looks through. */
import { type DefaultTreeAdapterTypes as Tree, parse } from "parse5";
import { htmlEncoding } from "../../common/text/encoding.ts";
import { INPUT_LIMITS } from "../input/limits.ts";

export interface HtmlElement {
  tag: string;
  attributes: Partial<Record<string, string>>;
  /** The text directly inside the element. */
  text: string;
  /** False for SVG and MathML, whose `title` is not the page's. */
  isHtml: boolean;
}

export interface HtmlPage {
  elements: HtmlElement[];
  comments: string[];
  /** Whether the page goes on past what a build examines. */
  isPartial?: boolean;
}

/** The parser takes many times a text's size in memory. An icon's data is the only kind that a build looks at. */
function withoutEmbeddedData(text: string): string {
  const isInLink = (at: number): boolean => /<link\b[^<>]*$/i.test(text.slice(Math.max(0, at - 500), at));
  return text.replace(/;base64,[\w+/=]+/g, (data, at) => isInLink(at) ? data : ";base64,");
}

/** Parsing takes time by the square of the nesting, and each start tag may nest. */
function examinedPart(markup: string): string {
  let depth = 0;
  for (
    const { 1: slash, index } of markup.slice(0, INPUT_LIMITS.markup).matchAll(
      /<(\/?)(?!(?:p|li|t[dhr]|d[dt]|option|br|hr|img|input|link|meta|path|rect|circle|use)\b)[a-z]/gi,
    )
  ) {
    depth = Math.max(0, depth + (slash ? -1 : 1));
    if (depth > INPUT_LIMITS.nesting) return markup.slice(0, index);
  }
  return markup.slice(0, INPUT_LIMITS.markup);
}

export function parseHtml(bytes: Uint8Array): HtmlPage {
  const page: HtmlPage = { elements: [], comments: [] };
  const text = new TextDecoder(htmlEncoding(bytes).replace("replacement", "utf-8")).decode(bytes);
  const markup = withoutEmbeddedData(text);
  const examined = examinedPart(markup);
  const pending: Tree.Node[] = [parse(examined)];
  page.isPartial = examined.length < markup.length;
  for (let node; (node = pending.pop());) {
    if ("data" in node) page.comments.push(node.data);
    if ("tagName" in node) {
      page.elements.push({
        tag: node.tagName,
        attributes: Object.fromEntries(node.attrs.map(({ name, value }) => [name, value])),
        text: node.childNodes.map((child) => "value" in child ? child.value : "").join(""),
        isHtml: node.namespaceURI.endsWith("xhtml"),
      });
    }
    const parent = node.nodeName === "template" && "content" in node ? (node as Tree.Template).content : node;
    const children = "childNodes" in parent ? parent.childNodes : [];
    for (const child of children.toReversed()) pending.push(child);
  }
  return page;
}

/** The `link` elements that have one of `relations` and an address. */
export function linksOf(page: HtmlPage, ...relations: string[]): HtmlElement[] {
  return page.elements.filter(({ tag, attributes: { rel = "", href } }) =>
    tag === "link" && href && rel.toLowerCase().split(/\s+/).some((word) => relations.includes(word))
  );
}

export function baseHrefOf(page: HtmlPage): string | undefined {
  return page.elements.find(({ tag, attributes }) => tag === "base" && attributes.href)?.attributes.href;
}
