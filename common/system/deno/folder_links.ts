/**
 * Finds the links that a recursive watcher follows on Linux.
 *
 * inotify has one watch for a folder, however many paths lead to it. The notify crate ends that watch when a link to the
 * folder is removed, as happens to a workspace's node_modules, or when the watcher that followed the link is closed.
 */
import { childOf } from "../../paths.ts";

export interface FolderLink {
  path: string;
  /** No link leads to it. */
  target: string;
  identity: string;
}

/** Tells a folder or link from a later one at its path, which often gets the same inode. Empty if there is none. */
export function identityAt(path: string): string {
  try {
    const { ino, birthtime } = Deno.lstatSync(path);
    return `${ino} ${birthtime?.getTime()}`;
  } catch {
    return "";
  }
}

function entriesOf(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)];
  } catch {
    return [];
  }
}

function folderBehind(link: string): string | undefined {
  try {
    return Deno.statSync(link).isDirectory ? Deno.realPathSync(link) : undefined;
  } catch {
    return undefined;
  }
}

export function followedLinksIn(top: string): FolderLink[] {
  if (Deno.build.os !== "linux") return [];
  const links: FolderLink[] = [];
  const folders = new Set([top]);
  for (const folder of folders) {
    for (const { name, isDirectory, isSymlink } of entriesOf(folder)) {
      const path = childOf(folder, name);
      if (isDirectory) folders.add(path);
      const target = isSymlink ? folderBehind(path) : undefined;
      if (!target) continue;
      links.push({ path, target, identity: identityAt(path) });
      folders.add(target);
    }
  }
  return links;
}
