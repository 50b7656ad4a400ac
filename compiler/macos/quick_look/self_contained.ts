/** The extension lets its page read no file but itself. So all that the page loads is put into it. */
import { parse, serialize } from "parse5";
import { decodeText, htmlEncoding } from "../../../common/text/encoding.ts";
import { readInput } from "../../input/files.ts";
import { InputError } from "../../reporting/errors.ts";
import type { Reporter } from "../../reporting/reporter.ts";
import { replaceSrcsetUrls } from "../../site/srcset.ts";
import {
  attributeOf,
  type Element,
  elementsOf,
  remove,
  removeAttributes,
  setAttribute,
  setText,
  textOf,
} from "./elements.ts";
import type { PageModules } from "./modules.ts";
import { dataUrl, isInline, References, refusal, type SiteRoot } from "./references.ts";
import { checkScriptLoads } from "./script_loads.ts";
import { embedInCss, readSheet, sheetUrl } from "./styles.ts";

/** A byte-order mark outranks any `<meta charset>`. */
const BYTE_ORDER_MARK = "\uFEFF";
const CLASSIC_SCRIPT_TYPE = /^(|(text|application)\/(java|ecma)script)$/;
/** Inside an inline script, this text can end the element early, or keep it from ending. */
const BREAKS_MARKUP = /<\/script|<!--/i;
const LINKS_FOR_BROWSERS = /\b(icon|manifest|preload|modulepreload|prefetch|preconnect|dns-prefetch)\b/i;
const FILE_ATTRIBUTES: Partial<Record<string, string[]>> = {
  audio: ["src"],
  body: ["background"],
  embed: ["src"],
  feImage: ["href"],
  image: ["href"],
  img: ["src"],
  input: ["src"],
  object: ["data"],
  source: ["src"],
  track: ["src"],
  video: ["src", "poster"],
};
/** The elements that cannot be embedded, by tag. */
const REFUSED: Partial<Record<string, { attribute: string; problem: string }>> = {
  base: { attribute: "href", problem: "as its <base>. Remove that element." },
  frame: { attribute: "src", problem: "in a frame. Move that content into the page." },
  iframe: { attribute: "src", problem: "in a frame. Move that content into the page, or into srcdoc." },
  use: { attribute: "href", problem: "in a <use>, which takes no embedded file. Move the symbol into the page." },
};

interface Page extends PageModules {
  references: References;
  reporter: Reporter;
  /** A Content Security Policy may forbid inline code. */
  hasPolicy: boolean;
}

function isPolicy(element: Element): boolean {
  return element.tagName === "meta" && attributeOf(element, "http-equiv")?.toLowerCase() === "content-security-policy";
}

function scriptTypeOf(element: Element): string | undefined {
  return element.tagName === "script" ? (attributeOf(element, "type") ?? "").trim().toLowerCase() : undefined;
}

function setScript(element: Element, code: string, { hasPolicy }: Page): void {
  removeAttributes(element, "src", "integrity", "crossorigin");
  // Only a script with an address can be deferred.
  const needsAddress = hasPolicy || BREAKS_MARKUP.test(code) || attributeOf(element, "defer") !== undefined;
  setText(element, needsAddress ? "" : code);
  if (needsAddress) setAttribute(element, "src", dataUrl("text/javascript;charset=utf-8", code));
}

function embedClassicScript(element: Element, page: Page): void {
  const { references, reporter } = page;
  const src = attributeOf(element, "src");
  if (src === undefined) {
    checkScriptLoads({ text: textOf(element), path: page.page, isModule: false }, references, reporter);
  } else if (!isInline(src)) {
    const { path, bytes } = references.read(src, page.page);
    const text = decodeText(bytes);
    checkScriptLoads({ text, path, isModule: false }, references, reporter);
    setScript(element, text, page);
  }
}

function embedLink(element: Element, { page, references, hasPolicy }: Page): void {
  const relation = attributeOf(element, "rel") ?? "";
  const href = attributeOf(element, "href") ?? "";
  if (!/\bstylesheet\b/i.test(relation)) {
    if (LINKS_FOR_BROWSERS.test(relation)) remove(element);
    return;
  }
  if (isInline(href)) return;
  const css = readSheet(href, page, references);
  removeAttributes(element, "href", "integrity", "crossorigin");
  const isOptional = /\balternate\b/i.test(relation) || attributeOf(element, "disabled") !== undefined;
  if (hasPolicy || isOptional || /<\/style/i.test(css)) return setAttribute(element, "href", sheetUrl(css));
  removeAttributes(element, "rel");
  element.tagName = "style";
  setText(element, css);
}

function embedAttributes(element: Element, { page, references }: Page): void {
  const refused = REFUSED[element.tagName];
  for (const attribute of element.attrs) {
    const { name, value } = attribute;
    if (name === refused?.attribute && !isInline(value)) throw refusal(page, value, refused.problem);
    if (FILE_ATTRIBUTES[element.tagName]?.includes(name)) attribute.value = references.embed(value, page);
    if (name === "style") attribute.value = embedInCss(value, page, references);
    if (name === "srcset") attribute.value = replaceSrcsetUrls(value, (url) => references.embed(url, page));
  }
}

function embedElement(element: Element, page: Page): void {
  embedAttributes(element, page);
  if (element.tagName === "link") embedLink(element, page);
  else if (element.tagName === "style") setText(element, embedInCss(textOf(element), page.page, page.references));
  else if (CLASSIC_SCRIPT_TYPE.test(scriptTypeOf(element) ?? "none")) embedClassicScript(element, page);
  // The page's own files are now data URLs, which its policy must allow.
  if (isPolicy(element)) {
    setAttribute(element, "content", (attributeOf(element, "content") ?? "").replaceAll("'self'", "'self' data:"));
  }
}

function importMapOf(element: Element, path: string): Record<string, string> {
  try {
    return JSON.parse(textOf(element)).imports ?? {};
  } catch (cause) {
    throw new InputError(`The import map in "${path}" is not JSON. Correct it.`, { cause });
  }
}

async function embedModules(elements: Element[], page: Page): Promise<void> {
  const modules = elements.filter((element) => scriptTypeOf(element) === "module");
  for (const element of elements.filter((element) => scriptTypeOf(element) === "importmap")) {
    Object.assign(page.importMap, importMapOf(element, page.page));
    remove(element);
  }
  for (const element of modules) {
    const src = attributeOf(element, "src");
    if (src === undefined) page.scripts.push({ text: textOf(element) });
    else page.scripts.push(src.startsWith("data:") ? { text: `import ${JSON.stringify(src)};` } : { src });
  }
  if (modules.length === 0) return;
  const { bundleModules } = await import("./modules.ts");
  // The bundle takes the last module's place, so no module runs before a deferred script that preceded it.
  setScript(modules.pop()!, await bundleModules(page, page.references, page.reporter), page);
  modules.forEach(remove);
}

/** @throws {InputError} With the reference that cannot be embedded. */
export async function selfContainedPage(path: string, site: SiteRoot, reporter: Reporter): Promise<string> {
  const bytes = readInput(path);
  const document = parse(new TextDecoder(htmlEncoding(bytes).replace("replacement", "utf-8")).decode(bytes));
  const elements = elementsOf(document);
  const references = new References(site);
  const page: Page = {
    page: path,
    scripts: [],
    importMap: {},
    references,
    reporter,
    hasPolicy: elements.some(isPolicy),
  };
  for (const element of elements) embedElement(element, page);
  await embedModules(elements, page);
  return BYTE_ORDER_MARK + serialize(document);
}

/** Whether the page's code has this text, also where a script has become a data URL. */
export function mentions(html: string, text: string): boolean {
  const scripts = [...html.matchAll(/data:text\/javascript;charset=utf-8;base64,([\w+/=]+)/g)];
  return html.includes(text) || scripts.some(([, encoded]) => atob(encoded).includes(text));
}
