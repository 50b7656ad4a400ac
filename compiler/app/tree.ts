/** A folder's content as an archive needs it: with modes, and with links that are not followed. */
import { basename, join } from "node:path";

export interface TreeNode {
  name: string;
  diskPath: string;
  /** As in `st_mode`, with the file's type. */
  mode: number;
  /** Of a regular file; otherwise 0. */
  size: number;
  /** Of a link. */
  target?: string;
  /** Of a folder, sorted by name. */
  children?: TreeNode[];
}

/** A link's own permissions differ between systems and mean nothing. */
const LINK_MODE = 0o120755;

export function readTree(diskPath: string): TreeNode {
  const info = Deno.lstatSync(diskPath);
  const node = { name: basename(diskPath), diskPath, mode: info.mode!, size: 0 };
  if (info.isSymlink) return { ...node, mode: LINK_MODE, target: Deno.readLinkSync(diskPath) };
  if (!info.isDirectory) return { ...node, size: info.size };
  const names = [...Deno.readDirSync(diskPath)].map(({ name }) => name).sort();
  return { ...node, children: names.map((name) => readTree(join(diskPath, name))) };
}
