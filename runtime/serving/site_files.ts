/** The site's files, wherever they are kept. All three kinds are read-only and find names the same way. */
import { type AppManifest, RESOURCES } from "../../common/manifest/mod.ts";
import { SiteArchive } from "../../common/site/archive.ts";
import { exclusionTest } from "../../common/site/exclusions.ts";
import { readAt, tryStat } from "../../common/system/file_io.ts";
import { fs } from "../../common/system/mod.ts";
import type { OpenFile } from "./responses.ts";

/** Looks up a site path that has no empty, `.` or `..` segment. Returns the function that opens the file. */
export type SiteFiles = (path: string) => (() => OpenFile) | undefined;

/** A Mac's disk ignores case and Unicode form, so sites written on one often rely on that. */
function folded(name: string): string {
  return name.normalize("NFC").toLowerCase();
}

/** Lists all names only once one is asked for that `findExactly` does not know. */
function caseInsensitiveLookup<T>(
  findExactly: (path: string) => T | undefined,
  listAll: () => Iterable<[string, T]>,
): (path: string) => T | undefined {
  let byFoldedName: Map<string, T> | undefined;
  return (path) => {
    const exact = findExactly(path);
    if (exact !== undefined) return exact;
    byFoldedName ??= new Map(Array.from(listAll(), ([name, value]) => [folded(name), value]));
    return byFoldedName.get(folded(path));
  };
}

export function openDiskFile(path: string): OpenFile {
  const file = fs.open(path);
  return {
    size: file.statSync().size,
    read: (offset, length) => readAt(file, offset, length),
    close: () => file[Symbol.dispose](),
  };
}

let lookups: ((path: string) => void) | undefined;

/** Hears each path on disk at which a file of the site is looked for, whether or not it is there. */
export function onDiskLookup(listener: (path: string) => void): void {
  lookups = listener;
}

function diskFile(path: string | undefined): (() => OpenFile) | undefined {
  if (path !== undefined) lookups?.(path);
  return path !== undefined && tryStat(path)?.isFile ? () => openDiskFile(path) : undefined;
}

function archiveFiles(path: string): SiteFiles {
  const archive = new SiteArchive(path);
  const find = caseInsensitiveLookup((name) => archive.find(name), () => archive.entries());
  return (sitePath) => {
    const entry = find(sitePath);
    return entry && (() => ({ size: entry.size, read: archive.reader(entry), close(): void {} }));
  };
}

function folderFiles(root: string, exclude: string[]): SiteFiles {
  const isExcluded = exclusionTest(exclude);
  const child = (folder: string | undefined, name: string): string | undefined => {
    if (folder === undefined || !tryStat(folder)?.isDirectory) return undefined;
    const found = tryStat(`${folder}/${name}`)
      ? name
      : fs.readDir(folder).find((entry) => folded(entry.name) === folded(name))?.name;
    return found && `${folder}/${found}`;
  };
  return (sitePath) => {
    const path = sitePath.split("/").reduce(child, root) ?? `${root}/${sitePath}`;
    return sitePath === "" || isExcluded(path.slice(root.length + 1)) ? undefined : diskFile(path);
  };
}

export function openSiteFiles({ site, entry }: AppManifest, resources: string): SiteFiles {
  if (site.kind === "archive") return archiveFiles(`${resources}/${RESOURCES.site}`);
  const page = site.kind === "folder" ? `${site.path}/${entry}` : site.files[entry];
  if (!diskFile(page)) {
    throw new Error(`This app shows "${page}", which is missing. Put it back, or build the app again.`);
  }
  if (site.kind === "folder") return folderFiles(site.path, site.exclude);
  const files = new Map(Object.entries(site.files));
  const find = caseInsensitiveLookup((name) => files.get(name), () => files);
  return (sitePath) => diskFile(find(sitePath));
}
