/** The indexes that desktops read in place of the entries, types and icons themselves. */
import { childProcess, fs } from "../../../common/system/mod.ts";
import { dataHome, namesIn } from "./folders.ts";

export type Warn = (message: string) => void;

const ENTRY_INDEX = "mimeinfo.cache";
/** What `update-mime-database` writes for no packages, with the folder that it leaves from ours. */
const MIME_INDEXES = [
  "XMLnamespaces",
  "aliases",
  "application",
  "generic-icons",
  "globs",
  "globs2",
  "icons",
  "magic",
  "mime.cache",
  "subclasses",
  "treemagic",
  "types",
  "version",
];

function update(tool: string, folder: string, debianPackage: string, warn: Warn): void {
  const outcome = "so the desktop's list of what opens each type is out of date";
  try {
    const { success, stderr } = childProcess.runSync(tool, [folder]);
    if (!success) warn(`${tool} failed, ${outcome}: ${new TextDecoder().decode(stderr).trim()}`);
  } catch {
    warn(`${tool} is missing, ${outcome}. Install ${debianPackage}, and run this again.`);
  }
}

export function updateEntryIndex(warn: Warn): void {
  const folder = `${dataHome()}/applications`;
  const names = namesIn(folder) ?? [];
  if (names.some((name) => name !== ENTRY_INDEX)) update("update-desktop-database", folder, "desktop-file-utils", warn);
  else if (names.length) fs.remove(`${folder}/${ENTRY_INDEX}`);
}

export function updateTypeIndex(warn: Warn): void {
  const folder = `${dataHome()}/mime`;
  const packages = namesIn(`${folder}/packages`);
  if (!packages) return;
  update("update-mime-database", folder, "shared-mime-info", warn);
  if (packages.length) return;
  for (const name of namesIn(folder)!.filter((each) => MIME_INDEXES.includes(each))) {
    if (!namesIn(`${folder}/${name}`)?.length) fs.remove(`${folder}/${name}`);
  }
}

/** Toolkits read a theme again, and distrust its cache, when its folder is newer. */
export function touchIconTheme(): void {
  const folder = `${dataHome()}/icons/hicolor`;
  if (namesIn(folder)) fs.utime(folder, new Date(), new Date());
}
