import { dirname, join, resolve } from "node:path";
import { isInside } from "../../common/paths.ts";
import type { ExclusionTest } from "../../common/site/exclusions.ts";
import { COMPRESSED_SUFFIXES } from "../../common/site/file_paths.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { decodeText } from "../../common/text/encoding.ts";
import { readInput } from "../input/files.ts";
import { INPUT_LIMITS } from "../input/limits.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { baseHrefOf, parseHtml } from "./html.ts";
import { bySitePath, isHtmlPath, type Site, type SiteFile, siteFile } from "./mod.ts";
import {
  baseFolder,
  cssReferences,
  htmlReferences,
  localPathOf,
  type Reference,
  resolveSitePath,
  scriptReferences,
} from "./references.ts";

/** A saved page's style sheet may have no extension, or that of the program which made it. */
const STYLE_SHEET = /(\.(css|php|aspx?|jsp)|(^|\/)[^./]+)$/i;
/** A browser that saves a script adds a word to its name, as in `app.js.download`. */
const SCRIPT = /\.([cm]?js(\.[^./]{4,})?|json|webmanifest|gltf)$/i;

/** A path on disk and in the site. They differ where `../` leaves the page's folder, since a URL stops at its root. */
interface Place {
  sitePath: string;
  diskPath: string;
}

/** A file to read, and the folder of the page that loads it, against which a script's strings may resolve. */
interface Pending {
  file: SiteFile;
  pageFolder: Place;
}

/** Lists one page and, transitively, the local files that it refers to. `root` is the real path of its folder. */
export function scanPage(
  root: string,
  page: string,
  isExcluded: ExclusionTest,
  reporter: Reporter,
  siteBase = "/",
): Site {
  const files = new Map<string, SiteFile>();
  const leftOut = new Set<string>();
  const pending: Pending[] = [];

  const from = (folder: Place, path: string): Place => ({
    sitePath: resolveSitePath(folder.sitePath, path, siteBase),
    diskPath: path.startsWith("/") ? join(root, resolveSitePath("", path, siteBase)) : resolve(folder.diskPath, path),
  });

  function add({ sitePath, diskPath }: Place, pageFolder: Place): void {
    const known = files.get(sitePath);
    if (known) {
      if (known.diskPath === diskPath) return;
      return reporter.warn(`"${diskPath}" and "${known.diskPath}" would both be /${sitePath}. Build their folder.`);
    }
    if (isExcluded(sitePath)) return void leftOut.add(sitePath);
    const realPath = Deno.realPathSync(diskPath);
    if (!isInside(root, realPath)) reporter.warn(`"${realPath}" lies outside the page's folder. It is included.`);
    const file = siteFile(sitePath, diskPath);
    files.set(sitePath, file);
    pending.push({ file, pageFolder });
  }

  function follow({ url, certain }: Reference, folder: Place, pageFolder: Place): void {
    const path = localPathOf(url);
    if (path === undefined) return;
    const named = from(folder, path);
    const ending = (suffix: string): Place => ({
      sitePath: named.sitePath + suffix,
      diskPath: named.diskPath + suffix,
    });
    const pages = certain ? [from(named, "index.html"), ending(".html")] : [];
    const candidates = [named, ...pages, ...COMPRESSED_SUFFIXES.map(([suffix]) => ending(suffix))];
    const found = candidates.find(({ diskPath }) => tryStat(diskPath)?.isFile);
    // A guess must never bring in a file from outside the page's folder.
    if (found && (certain || isInside(root, found.diskPath))) add(found, pageFolder);
  }

  function read({ file, pageFolder }: Pending): void {
    const folder = from({ sitePath: dirname(file.sitePath), diskPath: dirname(file.diskPath) }, ".");
    if (isHtmlPath(file.sitePath) || /\.svg$/i.test(file.sitePath)) {
      const html = parseHtml(readInput(file.diskPath));
      const base = from(folder, baseFolder(baseHrefOf(html)));
      for (const reference of htmlReferences(html)) follow(reference, base, base);
    } else if (STYLE_SHEET.test(file.sitePath) && file.size <= INPUT_LIMITS.page) {
      for (const reference of cssReferences(decodeText(readInput(file.diskPath)))) follow(reference, folder, folder);
    } else if (SCRIPT.test(file.sitePath)) {
      for (const reference of scriptReferences(decodeText(readInput(file.diskPath)))) {
        follow(reference, folder, pageFolder);
        if (!reference.certain) follow(reference, pageFolder, pageFolder);
      }
    }
  }

  add({ sitePath: page, diskPath: join(root, page) }, { sitePath: "", diskPath: root });
  for (let next; (next = pending.shift());) read(next);
  return { files: [...files.values()].sort(bySitePath), leftOut: [...leftOut].sort() };
}
