/** A zip file may come from anyone, so what was unpacked from it must not bring the user's own files into an app. */
import { isInside } from "../../common/paths.ts";

/** The real path of each folder that a zipped site is unpacked in at present. */
export const unpackedFolders = new Set<string>();

/** The end of the message about a path that leaves a zip file. */
export const OUTSIDE_ZIP = "lies outside the zip file. If you trust the zip file, unpack it and pass the folder";

export function unpackedFolderOf(path: string): string | undefined {
  return unpackedFolders.values().find((folder) => isInside(folder, path));
}

/** Both paths are absolute and normalized. No link needs following, since a zip file with one that leaves is refused. */
export function leavesZip(from: string, to: string): boolean {
  const folder = unpackedFolderOf(from);
  return folder !== undefined && !isInside(folder, to);
}
