/** Finds the files that make up a site. */
import { basename, dirname, resolve } from "node:path";
import type { RedirectRule } from "../../common/site/rules/redirects.ts";
import { statInput, unreadable } from "../input/files.ts";
import { InputError } from "../reporting/errors.ts";

export interface SiteFile {
  /** The path in the app's origin, without a leading slash. */
  sitePath: string;
  diskPath: string;
  size: number;
}

export interface Site {
  /** Sorted by site path, so that builds are reproducible. */
  files: SiteFile[];
  /** Site paths that were excluded; a folder's ends in `/`. */
  leftOut: string[];
  /** The path at which it is served, decoded and with a slash at each end. Absent for the root. */
  base?: string;
  redirects?: RedirectRule[];
}

/** The page or folder that the user named. */
export interface Source {
  /** The site's folder, or the folder that holds the single page. */
  root: string;
  /** The page's file name, when the source is one page. */
  page?: string;
}

export function isHtmlPath(path: string): boolean {
  return /\.(html?|xhtml)$/i.test(path);
}

/** The runtime ignores letter case and Unicode form where no name matches exactly. */
export function foldedPath(sitePath: string): string {
  return sitePath.normalize("NFC").toLowerCase();
}

/** Advice for kinds of file that people mistake for a site. */
const HINTS: [RegExp, string][] = [
  [
    /\.mht(ml)?$/i,
    'is a page saved as one MHTML file. Open it in Chrome, save it as "Webpage, Complete", and pass that page.',
  ],
  [/\.webarchive$/i, 'is a Safari web archive. Convert it on a Mac with "textutil -convert html", and pass that page.'],
  [
    /\.(md|markdown|mdx)$/i,
    'is Markdown. Convert it to HTML first, as with "pandoc -s notes.md -o notes.html", and pass that page.',
  ],
  [/\.(tar|tgz|tar\.\w+|7z|rar)$/i, "is an archive, but not a zip file. Unpack it, and pass the folder."],
  [/(^|\/)htmltoapp\.json$/i, "is a config file. Pass it to --config."],
];

export function locateSource(path: string): Source {
  if (/^https?:\/\//i.test(path)) {
    throw new InputError(`"${path}" is a URL. Save the site to a folder and pass that folder.`);
  }
  const info = statInput(path);
  if (!info) throw new InputError(`"${path}" does not exist. Pass an HTML file, or a folder that holds index.html.`);
  if (info.isDirectory) return { root: Deno.realPathSync(path) };
  if (!info.isFile || !isHtmlPath(path)) {
    const hint = HINTS.find(([pattern]) => pattern.test(path))?.[1] ??
      "is not an HTML file. Pass an .html file, or a folder or zip file that holds index.html.";
    throw new InputError(`"${path}" ${hint}`);
  }
  return { root: Deno.realPathSync(dirname(resolve(path))), page: basename(path) };
}

export function bySitePath(a: SiteFile, b: SiteFile): number {
  return a.sitePath < b.sitePath ? -1 : 1;
}

/** Opens the file, so that an unreadable one stops the build before anything is written. */
export function siteFile(sitePath: string, diskPath: string): SiteFile {
  try {
    using file = Deno.openSync(diskPath);
    return { sitePath, diskPath, size: file.statSync().size };
  } catch (cause) {
    throw unreadable(diskPath, cause);
  }
}
