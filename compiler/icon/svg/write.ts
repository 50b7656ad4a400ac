/** Writes styled elements as plain SVG. */
import { type ChildNode, type Element, isTag } from "domhandler";
import { DomUtils } from "htmlparser2";
import { cssAddresses } from "../../site/css_addresses.ts";
import { boundsOf, escapeXml, outlinesOf } from "../rasterizer.ts";
import type { ReportDifference } from "../source_image.ts";
import { plainClipShape } from "./clip_shape.ts";
import { type Declaration, plainReferences } from "./css.ts";
import { drawEmoji } from "./emoji.ts";
import { lengthOfShape } from "./path_length.ts";
import { computeStyle, type Inherited } from "./style.ts";
import { writeCharacters } from "./text.ts";
import { type Box, plainTransform } from "./transform.ts";
import { reportUndrawn } from "./undrawn.ts";
import { ROOT_FONT_SIZE, toPixels } from "./values.ts";

const MAX_COPIES = 10_000;
const INITIAL: Omit<Inherited, "viewport"> = {
  variables: new Map(),
  colour: "#000",
  fontSize: ROOT_FONT_SIZE,
  properties: { "font-family": "serif" },
};
const NOT_DRAWN = ["style", "script", "title", "desc", "metadata"];
const ANIMATIONS = ["animate", "animateMotion", "animateTransform", "set"];
const TEXT_ELEMENTS = ["text", "tspan", "textPath"];
/** The renderer reads these only from a `style` attribute. */
const STYLE_ONLY = ["mix-blend-mode", "isolation", "font-kerning"];
/** These properties apply to an element as a whole, and its children do not inherit them. */
const WHOLE_ELEMENT = /^(id|transform.*|translate|scale|opacity|filter|clip-path|mask|mix-blend-mode)$/;

type Attributes = Map<string, string>;

interface Drawing {
  root: Element;
  declarations: Map<Element, Declaration[]>;
  byId: Map<string, Element>;
  viewBox: Box;
  /** The variables of the root element, once it has been styled. */
  rootVariables?: Inherited["variables"];
  /** How many elements have been copied for `use`. */
  copies: number;
  /** How many CSS shapes have become elements. */
  clips: number;
  /** The emoji in the text element that is being written. */
  emoji: string[];
  reportDifference: ReportDifference;
}

function withoutWholeElement(attributes: Attributes): Attributes {
  return new Map([...attributes].filter(([key]) => !WHOLE_ELEMENT.test(key)));
}

function viewBoxOf({ attribs }: Element): Box {
  const [x, y, width, height] = attribs.viewBox?.trim().split(/[\s,]+/).map(Number) ?? [];
  if (height > 0) return { x, y, width, height };
  const sizeOf = (length = "100%"): number => toPixels(length, 100, ROOT_FONT_SIZE) || 100;
  return { x: 0, y: 0, width: sizeOf(attribs.width), height: sizeOf(attribs.height) };
}

function tag(name: string, attributes: Attributes, content: string): string {
  const style = STYLE_ONLY.filter((key) => attributes.has(key)).map((key) => `${key}:${attributes.get(key)}`);
  const all = style.length > 0 ? [...attributes, ["style", style.join(";")]] : [...attributes];
  return `<${name}${all.map(([key, value]) => ` ${key}="${escapeXml(value)}"`).join("")}>${content}</${name}>`;
}

/** Variables flow through a `use` into what it shows, so one that has its own gets its own copy of that. */
function copyForUse(attributes: Attributes, inherited: Inherited, drawing: Drawing): string {
  const name = attributes.has("href") ? "href" : "xlink:href";
  const url = attributes.get(name) ?? "#";
  if (!url.startsWith("#")) drawing.reportDifference(`the shape "${url}" that it links to is left out`);
  const target = drawing.byId.get(url.slice(1));
  if (!target) return "";
  const showsText = target.name === "text" || DomUtils.existsOne(({ name }) => name === "text", target.children);
  if (inherited.variables === drawing.rootVariables && !showsText) return "";
  if (++drawing.copies > MAX_COPIES) throw new Error(`it has over ${MAX_COPIES} <use> elements with styles`);
  const id = `htmltoapp-copy-${drawing.copies}`;
  attributes.set(name, `#${id}`);
  return `<defs>${writeElement(target, inherited, drawing, id)}</defs>`;
}

/** The paths that the text runs along. */
function guidesOf(text: Element, { byId }: Drawing): string {
  return DomUtils.findAll(({ name }) => name === "textPath", text.children).map(({ attribs }) => {
    const guide = byId.get((attribs.href ?? attribs["xlink:href"] ?? "").slice(1));
    const shape = Object.entries(guide?.attribs ?? {}).filter(([key]) => ["id", "d", "transform"].includes(key));
    return tag("path", new Map(shape), "");
  }).join("");
}

/** The pictures that go over a text's placeholders, if it has any. */
function layOutText(element: Element, attributes: Attributes, content: string, drawing: Drawing): string {
  const emoji = drawing.emoji.splice(0);
  if (emoji.length === 0 && !content.includes("<tspan")) return "";
  const text = tag("text", withoutWholeElement(attributes).set("fill", "#000"), content);
  const { width, height } = drawing.viewBox;
  const outlines = outlinesOf(width, height, `<defs>${guidesOf(element, drawing)}</defs>${text}`);
  // The renderer gives up on a line whose fonts join its letters in different ways.
  if (!outlines.includes("<path") && DomUtils.textContent(element).trim()) {
    drawing.reportDifference(`its text "${DomUtils.textContent(element).trim().slice(0, 30)}" is left out`);
  }
  return drawEmoji(emoji, outlines);
}

function scaleDashes(name: string, attributes: Attributes, { properties }: Inherited, { viewBox }: Drawing): void {
  if (!properties["stroke-dasharray"]) return;
  const shape = withoutWholeElement(attributes).set("stroke", "#000");
  const factor = lengthOfShape(tag(name, shape, ""), viewBox) / Number(attributes.get("pathLength"));
  if (!Number.isFinite(factor)) return;
  for (const property of ["stroke-dasharray", "stroke-dashoffset"].filter((property) => properties[property])) {
    attributes.set(property, properties[property].replace(/\d*\.?\d+/g, (length) => String(Number(length) * factor)));
  }
}

/** Gives the element that a `clip-path` with a CSS shape then refers to. */
function plainClip(element: Element, attributes: Attributes, content: string, size: number, drawing: Drawing): string {
  const css = attributes.get("clip-path") ?? "none";
  if (css === "none" || cssAddresses(css).length > 0) return "";
  const plain = withoutWholeElement(attributes);
  const isViewBox = element === drawing.root || css.endsWith("view-box");
  const box = isViewBox ? drawing.viewBox : boundsOf(tag(element.name, plain, content), drawing.viewBox);
  const shape = box && plainClipShape(css, box, size);
  if (!shape) return "";
  const id = `htmltoapp-clip-${++drawing.clips}`;
  attributes.set("clip-path", `url(#${id})`);
  return `<clipPath id="${id}">${shape}</clipPath>`;
}

function rewriteTransform(name: string, attributes: Attributes, content: string, size: number, drawing: Drawing): void {
  const singles = TEXT_ELEMENTS.includes(name) ? ["translate", "scale"] : ["translate", "scale", "rotate"];
  const keys = ["transform", ...singles].filter((key) => attributes.has(key));
  if (keys.length === 0 || name.startsWith("fe")) return;
  const properties = new Map([...attributes].filter(([key]) => keys.includes(key) || key === "transform-origin"));
  for (const key of properties.keys()) attributes.delete(key);
  const isOwnBox = /^(fill|stroke|content|border)-box$/.test(attributes.get("transform-box") ?? "");
  const box = isOwnBox ? boundsOf(tag(name, attributes, content), drawing.viewBox) : { ...drawing.viewBox, x: 0, y: 0 };
  const transform = box && plainTransform(properties, box, size);
  if (transform) attributes.set("transform", transform);
  else drawing.reportDifference(`a transform of its <${name}> is left out`);
}

function writeNode(node: ChildNode, inherited: Inherited, drawing: Drawing): string {
  if (isTag(node)) return writeElement(node, inherited, drawing);
  let parent = node.parent;
  while (parent && isTag(parent) && parent.name === "a") parent = parent.parent;
  if (!parent || !isTag(parent) || !TEXT_ELEMENTS.includes(parent.name)) return "";
  let characters = DomUtils.textContent(node);
  if (parent.name === "text" && node.parent === parent && inherited.properties["xml:space"] !== "preserve") {
    if (!node.prev) characters = characters.replace(/^[ \t\r\n]+/, "");
    if (!node.next) characters = characters.replace(/(?<![ \t\r\n])[ \t\r\n]+$/, "");
  }
  return writeCharacters(characters, inherited.properties, drawing.emoji, drawing.reportDifference);
}

/** The root's background is a CSS matter, which the renderer passes over. */
function writeRoot(attributes: Attributes, content: string, { viewBox }: Drawing): string {
  const { x, y, width, height } = viewBox;
  const fill = attributes.get("background-color");
  const background = `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}" stroke="none"/>`;
  return tag("svg", attributes, (fill?.startsWith("rgb") ? background : "") + content);
}

function writeElement(element: Element, parent: Inherited, drawing: Drawing, id?: string): string {
  const { name } = element;
  const { reportDifference } = drawing;
  if (NOT_DRAWN.includes(name) || name.includes(":")) return "";
  if (ANIMATIONS.includes(name)) {
    reportDifference("its animation is left out");
    return "";
  }
  if (name === "foreignObject") {
    // Inside a <switch>, the next element is the author's fallback, so nothing is lost.
    if ((element.parent as Element).name !== "switch") reportDifference("the HTML in its <foreignObject> is left out");
    return "";
  }
  const { attributes, inherited } = computeStyle(element, drawing.declarations.get(element)!, parent, reportDifference);
  drawing.rootVariables ??= inherited.variables;
  if (id) attributes.set("id", id);
  if (attributes.get("display") === "none" && name === "text") return "";
  if (attributes.has("pathLength")) scaleDashes(name, attributes, inherited, drawing);
  for (const [key, value] of attributes) attributes.set(key, plainReferences(value));

  const copy = name === "use" ? copyForUse(attributes, inherited, drawing) : "";
  const content = element.children.map((child) => writeNode(child, inherited, drawing)).join("");
  const clip = plainClip(element, attributes, content, inherited.fontSize, drawing);
  reportUndrawn(attributes, reportDifference);
  if (element === drawing.root) {
    if (attributes.has("transform")) reportDifference("the transform of its <svg> is left out");
    return writeRoot(attributes, clip + content, drawing);
  }
  const pictures = name === "text" ? layOutText(element, attributes, content, drawing) : "";
  rewriteTransform(name, attributes, content, inherited.fontSize, drawing);
  if (!pictures) return copy + clip + tag(name, attributes, content);
  const outer = new Map([...attributes].filter(([key]) => WHOLE_ELEMENT.test(key)));
  return clip + tag("g", outer, tag(name, withoutWholeElement(attributes), content) + pictures);
}

export function writeSvg(
  root: Element,
  declarations: Drawing["declarations"],
  reportDifference: ReportDifference,
): string {
  const named = [...declarations.keys()].filter(({ attribs }) => attribs.id);
  const byId = new Map(named.reverse().map((element) => [element.attribs.id, element]));
  const viewBox = viewBoxOf(root);
  const drawing: Drawing = { root, declarations, byId, viewBox, copies: 0, clips: 0, emoji: [], reportDifference };
  return writeElement(root, { ...INITIAL, viewport: viewBox }, drawing);
}
