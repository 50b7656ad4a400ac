/** Reads from the disk what a build keeps as a list, for folders that a test has written itself. */
import { basename, join } from "node:path";
import { linkNode } from "../../compiler/app/tree.ts";
import { zipTree } from "../../compiler/distribution/zip.ts";
import { listFiles } from "../../compiler/host/folders.ts";
import { namesIn } from "./files.ts";

export function readTree(diskPath) {
  const { mode, size, isSymlink, isDirectory } = Deno.lstatSync(diskPath);
  const name = basename(diskPath);
  if (isSymlink) return linkNode(name, Deno.readLinkSync(diskPath));
  if (!isDirectory) return { name, diskPath, mode, size };
  return { name, diskPath, mode, size: 0, children: namesIn(diskPath).map((name) => readTree(join(diskPath, name))) };
}

export function zipFolder(folder, path, options) {
  return zipTree(readTree(folder), path, options);
}

export function listedApp(root, manifest) {
  const modeOf = (file) => Deno.statSync(join(root, file)).mode & 0o100 ? 0o755 : 0o644;
  return { root, manifest, files: new Map(listFiles(root).map((file) => [file, modeOf(file)])) };
}
