/** Computes an element's style, as attributes that the renderer understands. */
import type { Element } from "domhandler";
import { cssAddresses } from "../../site/css_addresses.ts";
import type { ReportDifference } from "../source_image.ts";
import type { Declaration } from "./css.ts";
import { chooseFont, expandFont, fontSizeOf, plainWeight } from "./fonts.ts";
import { plainColour, plainLengths, resolveVariables, type Scale, substitute, type Variables } from "./values.ts";

const COLOURS = ["color", "fill", "stroke", "stop-color", "flood-color", "lighting-color", "background-color"];
const GEOMETRY = ["x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "d"];
/** The elements whose geometry CSS may set. */
const SHAPES = ["rect", "circle", "ellipse", "path", "image"];
/** Browsers know these names only as attributes, and ignore them in CSS. */
const NOT_CSS = /^(id|href|points|viewbox|offset|dx|dy|[xy][12]|style|class)$|^[^a-z]|[^a-z-]/;
/** Browsers know these only as CSS, or they belong to a drawing program. */
const NOT_ATTRIBUTES =
  /^(style|font|background(-color)?|mix-blend-mode|isolation|text-transform|translate)$|^(?!xlink:|xml).*:/;
/** These properties take keywords and lengths, which the renderer knows only in lower case. */
const ANY_CASE = /^(stroke-|font-|text-anchor|text-transform|display|visibility)|-(rule|spacing|baseline|mode|order)$/;
const LAYOUT_PROPERTIES = [
  "font-weight",
  "font-style",
  "text-anchor",
  "letter-spacing",
  "word-spacing",
  "writing-mode",
  "xml:space",
];
/** The inherited values of these properties are needed before the renderer sees an element. */
const PASSED_DOWN = [
  "font-family",
  "dominant-baseline",
  "text-transform",
  "direction",
  "stroke-dasharray",
  "stroke-dashoffset",
  ...LAYOUT_PROPERTIES,
];
const MIRRORED: Record<string, string> = { start: "end", end: "start" };

/** What an element passes to its children. */
export interface Inherited {
  variables: Variables;
  colour: string;
  fontSize: number;
  viewport: Scale["viewport"];
  properties: Record<string, string>;
}

/** Rewrites a fill or a stroke for the renderer. Returns nothing for a value that a browser would drop. */
function plainPaint(css: string, currentColour: string): string | undefined {
  if (/^(none|inherit|currentcolor|context-fill|context-stroke)$/i.test(css)) {
    return css.toLowerCase().replace("currentcolor", "currentColor");
  }
  const [address] = cssAddresses(css);
  if (address?.start !== 0) return plainColour(css, currentColour);
  const fallback = css.slice(address.end).trim();
  return `${css.slice(0, address.end)} ${plainColour(fallback, currentColour) ?? fallback}`.trim();
}

function longhands(property: string, value: string): [property: string, value: string][] {
  if (property === "font") return expandFont(value);
  if (property === "background") return [["background-color", value]];
  if (property === "marker") return ["start", "mid", "end"].map((place) => [`marker-${place}`, value]);
  if (property === "d") return [["d", value.replace(/^path\(\s*["']|["']\s*\)$/g, "")]];
  return [[property, value]];
}

function hundredPercentOf(property: string, { viewport: { width, height }, fontSize }: Inherited): number | undefined {
  if (property === "font-size") return fontSize;
  if (/^([cdr]?x[12]?|width)$/.test(property)) return width;
  if (/^([cdr]?y[12]?|height)$/.test(property)) return height;
  if (/^(r|stroke-(width|dash.*))$/.test(property)) return Math.hypot(width, height) / Math.SQRT2;
}

function plainValue(property: string, value: string, currentColour: string, parent: Inherited): string | undefined {
  if (COLOURS.includes(property)) return plainPaint(value.trim(), currentColour);
  if (property === "font-weight") return plainWeight(value);
  if (property === "filter" && !value.includes("url(")) {
    return value.replace(/\b(rgb|hsl|hwb|(ok)?l(ab|ch)|color)a?\([^()]*\)/gi, (css) => plainColour(css, "") ?? css);
  }
  if (["id", "href", "xlink:href", "d", "font-family"].includes(property)) return value;
  const scale = { ...parent, whole: hundredPercentOf(property, parent) };
  return plainLengths(ANY_CASE.test(property) ? value.toLowerCase() : value, scale);
}

export function computeStyle(
  element: Element,
  declarations: Declaration[],
  parent: Inherited,
  reportDifference: ReportDifference,
): { attributes: Map<string, string>; inherited: Inherited } {
  const declared = declarations.filter(({ property }) => property.startsWith("--"));
  const variables = resolveVariables(
    parent.variables,
    new Map(declared.map(({ property, value }) => [property, value])),
  );
  const isCss = (name: string): boolean =>
    !NOT_CSS.test(name) && (!GEOMETRY.includes(name) || SHAPES.includes(element.name));
  const entries = [
    ...Object.entries(element.attribs).filter(([name]) => !NOT_ATTRIBUTES.test(name)),
    ...declarations.filter(({ property }) => isCss(property)).map(({ property, value }) => [property, value]),
  ];
  // Other colours may refer to `color`.
  entries.sort(([a], [b]) => Number(b === "color") - Number(a === "color"));

  const attributes = new Map<string, string>();
  let colour = parent.colour;
  for (const [name, css] of entries) {
    const substituted = substitute(css, (variable) => variables.get(variable));
    if (substituted === undefined || substituted === "unset") {
      attributes.delete(name);
      continue;
    }
    for (const [property, written] of longhands(name, substituted)) {
      const value = plainValue(property, written, property === "color" ? parent.colour : colour, parent);
      if (value === undefined) {
        if (written.trim()) reportDifference(`its "${name}: ${written.slice(0, 60)}" is left out`);
        continue;
      }
      attributes.set(property, value);
      if (property === "color") colour = value.startsWith("rgb") ? value : parent.colour;
    }
  }
  if (attributes.has("color")) attributes.set("color", colour);

  const fontSize = fontSizeOf(attributes.get("font-size") ?? "100%", parent.fontSize);
  const properties = { ...parent.properties };
  for (const property of PASSED_DOWN) {
    const value = attributes.get(property);
    if (value && value !== "inherit") properties[property] = value;
  }
  const alignment = attributes.get("alignment-baseline") ?? "auto";
  if (!["auto", "baseline"].includes(alignment)) properties["dominant-baseline"] = alignment;
  if (attributes.has("font-size") || element.name === "svg") attributes.set("font-size", String(fontSize));
  if (["text", "tspan", "textPath"].includes(element.name)) {
    attributes.set("font-family", chooseFont(properties["font-family"]).font);
    attributes.set("dominant-baseline", properties["dominant-baseline"] ?? "auto");
  }
  if (element.name === "text") {
    // A text is also laid out apart from its ancestors.
    attributes.set("font-size", String(fontSize));
    for (const property of LAYOUT_PROPERTIES) if (properties[property]) attributes.set(property, properties[property]);
    if (properties.direction === "rtl") {
      attributes.set("text-anchor", MIRRORED[properties["text-anchor"] ?? "start"] ?? "middle");
    }
  }
  return { attributes, inherited: { variables, colour, fontSize, viewport: parent.viewport, properties } };
}
