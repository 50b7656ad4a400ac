/** An app's list of files as the tree that an archive needs. */
import { basename, join } from "node:path";
import { EXECUTABLE_MODE } from "./files.ts";
import type { ListedApp } from "./staged_app.ts";

export interface TreeNode {
  name: string;
  diskPath: string;
  /** As in `st_mode`, with the file's type. */
  mode: number;
  /** A regular file's size; otherwise 0. */
  size: number;
  /** Where a link points. */
  target?: string;
  /** A folder's content, sorted by name. */
  children?: TreeNode[];
}

/** File types in `st_mode` (sys/stat.h). */
const S_IFDIR = 0o040000;
const S_IFREG = 0o100000;
const S_IFLNK = 0o120000;

export function fileNode(diskPath: string, mode: number): TreeNode {
  return { name: basename(diskPath), diskPath, mode: S_IFREG | mode, size: Deno.statSync(diskPath).size };
}

export function linkNode(name: string, target: string): TreeNode {
  return { name, diskPath: "", mode: S_IFLNK | EXECUTABLE_MODE, size: 0, target };
}

export function folderNode(name: string, content: TreeNode[]): TreeNode {
  const children = content.toSorted((a, b) => a.name < b.name ? -1 : 1);
  return { name, diskPath: "", mode: S_IFDIR | EXECUTABLE_MODE, size: 0, children };
}

export function treeOf({ root, files }: ListedApp): TreeNode {
  function nodeAt(path: string): TreeNode {
    const mode = files.get(path);
    if (mode !== undefined) return fileNode(join(root, path), mode);
    const prefix = path && `${path}/`;
    const below = [...files.keys()].filter((file) => file.startsWith(prefix));
    const names = new Set(below.map((file) => file.slice(prefix.length).split("/")[0]));
    return folderNode(basename(path || root), [...names].map((name) => nodeAt(prefix + name)));
  }
  return nodeAt("");
}
