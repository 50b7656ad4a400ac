/** Where a back end and its site meet: its source among the site's files, and the site's files among its routes. */
import { basename } from "node:path";
import { isBelow } from "../../common/manifest/backend.ts";
import { decodePath, entryPath } from "../../common/site/url_paths.ts";
import { decodeText } from "../../common/text/encoding.ts";
import { readInput } from "../input/files.ts";
import { INPUT_LIMITS } from "../input/limits.ts";
import type { Site, SiteFile } from "../site/mod.ts";

const MAY_LOAD_FILES = /\.(x?html?|[cm]?js|css|importmap)$/i;
/** A page cannot run TypeScript or JSX, so such a file is never shared with one. */
const NEEDS_COMPILING = /\.([cm]?ts|[jt]sx)$/i;

function isMentioned({ sitePath }: SiteFile, texts: string[]): boolean {
  const name = basename(sitePath);
  const spellings = [name, encodeURIComponent(name)].map((each) => RegExp.escape(each));
  const mention = new RegExp(`[/"'\`=(](${spellings.join("|")})(?![\\w.-])`);
  return texts.some((text) => mention.test(text));
}

function textsOf(files: SiteFile[]): string[] {
  const searchable = files.filter(({ sitePath, size }) => MAY_LOAD_FILES.test(sitePath) && size <= INPUT_LIMITS.page);
  return searchable.map(({ diskPath }) => decodeText(readInput(diskPath)));
}

/** The site's files that only the back end uses. One that it shares with the page, which names it, is not among them. */
export function privateFiles({ files }: Site, entry: string, inputs: string[]): SiteFile[] {
  const isInput = new Set(inputs);
  const sources = files.filter(({ diskPath }) => isInput.has(diskPath));
  let undecided = sources.filter(({ diskPath }) => diskPath !== entry && !NEEDS_COMPILING.test(diskPath));
  const shared = new Set<SiteFile>();
  let newlyPublic = files.filter(({ diskPath }) => !isInput.has(diskPath));
  while (undecided.length > 0 && newlyPublic.length > 0) {
    const texts = textsOf(newlyPublic);
    newlyPublic = undecided.filter((file) => isMentioned(file, texts));
    for (const file of newlyPublic) shared.add(file);
    undecided = undecided.filter((file) => !shared.has(file));
  }
  return sources.filter((file) => !shared.has(file));
}

/** A pattern for `--exclude` that matches this file alone. */
export function exclusionOf({ sitePath }: SiteFile): string {
  return `/${sitePath.replace(/[\\*?[\] ]/g, "\\$&")}`;
}

/** Lists the site's URL paths below `routes`. An index page also counts at its folder's path. */
export function sitePathsBelow(routes: string[], { files, base }: Site): string[] {
  const paths = files.flatMap(({ sitePath }) => [decodePath(entryPath(sitePath, base)), (base ?? "/") + sitePath]);
  return [...new Set(paths)].filter((path) => routes.some((route) => isBelow(decodePath(route), path)));
}
