/** What a page may learn about a place in an opened item. */
import type { Entry } from "../../bridge/htmltoapp.d.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { type CompactListing, placeOf } from "../../bridge/protocol/places.ts";
import { childOf } from "../../common/paths.ts";
import { lstatOrNothing, readAt } from "../../common/system/file_io.ts";
import type { FileStatus, FolderEntry } from "../../common/system/interface/fs.ts";
import { fs } from "../../common/system/mod.ts";
import { resolve, type Resolved } from "./scope.ts";
import { TEMPORARY_NAME } from "./temporary_names.ts";

let finderOrder: Intl.Collator | undefined;

export function entryOf({ grant, relativePath, diskPath }: Resolved): Entry {
  const { isDirectory, size, mtime } = fs.lstat(diskPath);
  const modified = (mtime ?? new Date(0)).toISOString();
  return { ...placeOf(grant, relativePath, isDirectory), size: isDirectory ? 0 : size, modified };
}

/** Nothing for an entry that has just gone, and for a link that leads outside or nowhere. */
function infoOf(
  { grant, relativePath, diskPath }: Resolved,
  { name, isSymlink }: FolderEntry,
): FileStatus | undefined {
  try {
    return lstatOrNothing(
      isSymlink ? resolve(grant, { base: relativePath, path: name }).diskPath : childOf(diskPath, name),
    );
  } catch {
    return undefined;
  }
}

export function listFolder(folder: Resolved): CompactListing {
  const entry = entryOf(folder);
  const rows: CompactListing["rows"] = [];
  if (!entry.isDirectory) throw new BridgeError("invalid-argument", `"${entry.name}" is not a folder`);
  for (const child of fs.readDir(folder.diskPath)) {
    const info = TEMPORARY_NAME.test(child.name) ? undefined : infoOf(folder, child);
    if (info) rows.push([child.name, info.isDirectory ? 0 : info.size, info.mtime?.getTime() ?? 0, info.isDirectory]);
  }
  const { compare } = finderOrder ??= new Intl.Collator(undefined, { numeric: true });
  return { ...entry, rows: rows.sort(([a], [b]) => compare(a, b)) };
}

/** Opening a pipe or a device could wait for ever. */
export function checkIsFile(place: Resolved): void {
  if (!fs.lstat(place.diskPath).isFile) {
    throw new BridgeError("invalid-argument", `"${entryOf(place).name}" is not a file`);
  }
}

export function readWhole(place: Resolved, limit: number): Uint8Array {
  checkIsFile(place);
  using file = fs.open(place.diskPath);
  const { size } = file.statSync();
  if (size <= limit) return readAt(file, 0, size);
  const message = `"${entryOf(place).name}" has more than ${limit / 2 ** 20} MiB. Fetch its url, in ranges`;
  throw new BridgeError("too-large", message);
}
