/** Finds the addresses that a file mentions, and works out which local file an address means. */
import { posix } from "node:path";
import { withoutBase } from "../../common/site/url_paths.ts";
import { cssAddressesAndStrings } from "./css_addresses.ts";
import type { HtmlPage } from "./html.ts";
import { srcsetUrls } from "./srcset.ts";

export interface Reference {
  url: string;
  /** False for a mere string in a script, which may or may not be an address. */
  certain: boolean;
}

const URL_ATTRIBUTES = ["src", "href", "poster", "data", "background"];
const SRCSET_ATTRIBUTES = ["srcset", "imagesrcset"];
const MODULE_SPECIFIER = /\b(?:from|import)\s*\(?\s*["'](\.{0,2}\/[^"'\n]+)["']/g;
/** Quoted text that ends like a file name. The closing quote is left for the next match, as it may open a string. */
const FILE_LIKE_STRING = /["'`(]([^"'`\n<>(){}]{1,512}\.[a-z0-9]{1,12}(?:[?#][^"'`\n]{0,256})?)(?=["'`)])/gi;

function guessedReferences(text: string): Reference[] {
  return [...text.matchAll(FILE_LIKE_STRING)].map((match) => ({ url: match[1], certain: false }));
}

export function cssReferences(css: string): Reference[] {
  return cssAddressesAndStrings(css).flatMap(({ url, kind }) =>
    kind === "string" ? guessedReferences(`"${url}"`) : [{ url, certain: true }]
  );
}

/** Finds the strings that may be addresses in a script, or in JSON such as a web app manifest or an import map. */
export function scriptReferences(script: string): Reference[] {
  const modules = [...script.matchAll(MODULE_SPECIFIER)].map((match) => ({ url: match[1], certain: true }));
  return [...modules, ...guessedReferences(script)];
}

export function htmlReferences(page: HtmlPage): Reference[] {
  return page.elements.flatMap(({ tag, attributes, text }) => {
    if (tag === "base") return [];
    const found = Object.entries(attributes).flatMap(([name, value = ""]): Reference[] => {
      if (URL_ATTRIBUTES.includes(name)) return [{ url: value, certain: true }];
      if (SRCSET_ATTRIBUTES.includes(name)) return srcsetUrls(value).map((url) => ({ url, certain: true }));
      if (name === "style") return cssReferences(value);
      if (name.startsWith("on")) return guessedReferences(value);
      return name.startsWith("data-") || name === "value" ? guessedReferences(`"${value}"`) : [];
    });
    if (tag === "style") return found.concat(cssReferences(text));
    return tag === "script" ? found.concat(scriptReferences(text)) : found;
  });
}

/** The decoded path of an address in the same site: relative, or starting with `/`. Nothing for any other address. */
export function localPathOf(url: string): string | undefined {
  const path = url.trim().replaceAll("\\", "/").replace(/[?#][^]*/, "");
  if (path === "" || /^([a-z][a-z0-9+.-]*:|\/\/)/i.test(path)) return undefined;
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** Resolves a local path as a browser does: `..` stops at the root. `folder` is a site path, of a site at `base`. */
export function resolveSitePath(folder: string, path: string, base = "/"): string {
  return withoutBase(base, posix.resolve(base, folder, path)).slice(1);
}

/** The folder that a `<base href>` names, as a local path; `.` when there is none. */
export function baseFolder(baseHref: string | undefined): string {
  const path = localPathOf(baseHref ?? "") ?? ".";
  return path.endsWith("/") ? path : posix.dirname(path);
}
