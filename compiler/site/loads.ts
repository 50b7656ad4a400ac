/** What a browser is certain to fetch for a page, a style sheet or a script, and as what. */
import { init, parse } from "es-module-lexer";
import { cssAddresses } from "./css_addresses.ts";
import type { HtmlElement, HtmlPage } from "./html.ts";
import { srcsetUrls } from "./srcset.ts";

export interface Load {
  url: string;
  /** A `link` is followed only when the user clicks it. */
  kind: "script" | "style sheet" | "font" | "file" | "link";
}

const JAVASCRIPT_TYPE = /^(|module|(text|application)\/(java|ecma)script)$/i;
const PRELOADED: Record<string, Load["kind"]> = { script: "script", style: "style sheet", font: "font" };
const EMBEDDING_TAGS = [
  "img",
  "source",
  "video",
  "audio",
  "track",
  "iframe",
  "embed",
  "object",
  "input",
  "image",
  "use",
];

function all(kind: Load["kind"], urls: (string | undefined)[]): Load[] {
  return urls.flatMap((url) => url?.trim() ? [{ url: url.trim(), kind }] : []);
}

export function cssLoads(css: string): Load[] {
  return cssAddresses(css).flatMap(({ url, kind }) => all(kind, [url]));
}

/** Lists a script's imports. Bare specifiers are left out, since the import map covers them. */
export async function scriptLoads(script: string): Promise<Load[]> {
  if (!/\b(import|export)\b/.test(script)) return [];
  await init();
  try {
    const specifiers = parse(script)[0].map((found) => found.type === "import-meta" ? "" : found.specifier ?? "");
    // A `*` stands for the computed part of a template literal.
    return all("script", specifiers.filter((url) => /^(\.{0,2}\/|https?:)[^*]*$/i.test(url)));
  } catch {
    // The script has a syntax error, which the page's console will report better.
    return [];
  }
}

function importMapLoads(text: string): Load[] {
  try {
    const { imports = {}, scopes = {} } = JSON.parse(text);
    const urls = [imports, ...Object.values(scopes)].flatMap((map) => Object.values<string>(map));
    // A local prefix names a folder, and no one file.
    return all("script", urls.filter((url) => !url.endsWith("/") || url.includes("//")));
  } catch {
    return [];
  }
}

function linkKind({ rel = "", as = "" }: HtmlElement["attributes"]): Load["kind"] | undefined {
  const relations = rel.toLowerCase().split(/\s+/);
  if (relations.includes("stylesheet")) return "style sheet";
  if (relations.includes("modulepreload")) return "script";
  if (relations.includes("preload")) return PRELOADED[as] ?? "file";
  return relations.includes("icon") || relations.includes("manifest") ? "file" : undefined;
}

async function elementLoads({ tag, attributes, text }: HtmlElement): Promise<Load[]> {
  const { src, href, type = "", poster, data, srcset = "" } = attributes;
  if (tag === "style") return cssLoads(text);
  if (tag === "a" || tag === "area") return all("link", [href]);
  if (tag === "link") {
    const kind = linkKind(attributes);
    return kind ? all(kind, [href]) : [];
  }
  if (tag !== "script") {
    return EMBEDDING_TAGS.includes(tag) ? all("file", [src, href, poster, data, ...srcsetUrls(srcset)]) : [];
  }
  if (type === "importmap") return importMapLoads(text);
  if (src) return all("script", [src]);
  return JAVASCRIPT_TYPE.test(type) ? await scriptLoads(text) : [];
}

export async function pageLoads({ elements }: HtmlPage): Promise<Load[]> {
  const loads: Load[][] = [];
  for (const element of elements) {
    loads.push(await elementLoads(element));
    if (element.attributes.style) loads.push(cssLoads(element.attributes.style));
  }
  return loads.flat();
}
