import { isAbsolute, join, relative, resolve } from "node:path";
import { isInside } from "../../common/paths.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { listFolder, statInput } from "../input/files.ts";
import { InputError } from "../reporting/errors.ts";
import { isHtmlPath, type Site, type Source } from "./mod.ts";
import { builtFolderIn } from "./project_root.ts";

function chosenEntry(root: string, chosen: string): string {
  const path = isAbsolute(chosen) && isInside(root, chosen) ? chosen : join(root, chosen);
  if (!isInside(root, resolve(path))) {
    throw new InputError(`The entry page "${chosen}" lies outside "${root}". Give a path inside the site.`);
  }
  if (!isHtmlPath(path) || !statInput(path)?.isFile) {
    throw new InputError(`The entry page "${chosen}" is not an HTML file in "${root}". Give its path inside the site.`);
  }
  return relative(root, path);
}

/** The entry page's site path: the chosen one, the index page, or the folder's only page. */
export function findEntry({ root, page }: Source, chosen: string | undefined): string {
  if (page) {
    if (chosen === undefined || join(root, chosen) === join(root, page)) return page;
    throw new InputError(`--entry needs a folder, but the source is the page "${page}". Pass its folder instead.`);
  }
  if (chosen !== undefined) return chosenEntry(root, chosen);

  const names = listFolder(root).map(({ name }) => name).filter((name) => !name.startsWith("."));
  if (names.length === 0) throw new InputError(`"${root}" is empty. Add an index.html, or pass another folder.`);
  const pages = names.filter((name) => isHtmlPath(name) && tryStat(join(root, name))?.isFile);
  const entry = pages.find((name) => name === "index.html") ?? pages.find((name) => /^index\./i.test(name)) ??
    (pages.length === 1 ? pages[0] : undefined);
  if (entry) return entry;
  const built = builtFolderIn(root);
  if (built) throw new InputError(`No index.html in "${root}". Did you mean its built site, "${built}"?`);
  const fix = pages.length
    ? `Choose the entry page with --entry, such as --entry "${pages[0]}".`
    : "Add one, pass the folder that holds it, or name the entry page with --entry.";
  throw new InputError(`No index.html in "${root}". ${fix}`);
}

/** A site with an error page and further pages of its own does not route on the client. */
export function isSinglePage({ files }: Site, entry: string): boolean {
  const pages = files.map((file) => file.sitePath).filter((path) => isHtmlPath(path) && path !== entry);
  return !pages.includes("404.html") || pages.length === 1 || pages.includes("200.html");
}
