/** The path at which a site expects to be served, such as `/my-repo/` for one that was built for GitHub Pages. */
import { posix } from "node:path";
import { RESERVED_PATH } from "../../common/site/reserved_path.ts";
import { decodePath } from "../../common/site/url_paths.ts";
import { InputError } from "../reporting/errors.ts";
import { baseHrefOf, type HtmlPage } from "./html.ts";
import { baseFolder, htmlReferences, localPathOf, resolveSitePath } from "./references.ts";

const CODE = /\.(m?js|css)(\.(gz|br))?$/i;
/** At most this many of a page's references are examined to find its base. */
const MAX_PATHS = 200;

/** Returns the base decoded, and with a slash at each end. */
export function tidyBase(given: string): string {
  const segments = decodePath(given.trim()).split("/").filter((segment) => segment !== "" && segment !== ".");
  const base = `/${segments.map((segment) => `${segment}/`).join("")}`;
  if (segments.includes("..") || /\p{Cc}/u.test(base) || base.startsWith(RESERVED_PATH)) {
    throw new InputError(`A site cannot be served at "${given}". Give --base a path such as /my-repo/.`);
  }
  return base;
}

/** The site paths of the files that the page names from the origin's root, itself or through its `<base>`. */
function rootedPaths(page: HtmlPage, pageBase: string): string[] {
  const loading = { ...page, elements: page.elements.filter(({ tag }) => tag !== "a" && tag !== "area") };
  const paths = htmlReferences(loading).flatMap(({ url }) => localPathOf(url) ?? [])
    .filter((path) => path.startsWith("/") || pageBase.startsWith("/"))
    .map((path) => resolveSitePath(pageBase, path));
  const unique = [...new Set(paths)];
  return [...unique.filter((path) => CODE.test(path)), ...unique.filter((path) => !CODE.test(path))].slice(
    0,
    MAX_PATHS,
  );
}

/** The shortest start of `path` without which it names a file. */
function prefixOf(path: string, exists: (sitePath: string) => boolean): string | undefined {
  for (const { index } of path.matchAll(/\//g)) {
    if (exists(path.slice(index + 1))) return `/${path.slice(0, index + 1)}`;
  }
}

/** Only a script, a style sheet or a `<base>` counts as evidence of a base. An image may simply have a wrong path. */
export function detectBase(page: HtmlPage, exists: (sitePath: string) => boolean): string {
  const pageBase = baseFolder(baseHrefOf(page));
  const paths = rootedPaths(page, pageBase);
  const missing = paths.filter((path) => !exists(path));
  const byPrefix = Map.groupBy(missing, (path) => prefixOf(path, exists));
  let best = { base: "/", count: 0 };
  for (const [base, found] of byPrefix) {
    if (base === undefined || base.startsWith(RESERVED_PATH)) continue;
    const isMeant = posix.join(pageBase, "/") === base || found.some((path) => CODE.test(path));
    if (isMeant && found.length > best.count) best = { base, count: found.length };
  }
  return best.count >= paths.length - missing.length ? best.base : "/";
}
