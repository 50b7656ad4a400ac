import { Buffer } from "node:buffer";
import type { TreeNode } from "../app/tree.ts";
import { cacheKey } from "../host/cache.ts";
import { zipComment } from "../output/archive_marks.ts";
import { CHUNK_SIZE, chunksOf, deflateChunk, writeZip, type ZipItem, type ZipOptions } from "../zip/writer.ts";
import { type CachedEngine, cachedPiece } from "../app/engine_cache.ts";

function cachingDeflate({ kind }: CachedEngine): ZipItem["deflate"] {
  // One buffer for all entries saves some 40 MB. It has room for a chunk that deflate makes longer.
  const buffer = new Uint8Array(2 * CHUNK_SIZE);
  return (chunk, index) => {
    // Another Deno may deflate the same bytes differently, and the zip file must not depend on the cache.
    const piece = cachedPiece(cacheKey("zip-chunk", kind, Deno.version.deno, String(index)), chunk, buffer);
    if (piece.compressed) return piece.compressed;
    const deflated = deflateChunk(chunk);
    piece.keep(deflated);
    return deflated;
  };
}

function itemsOf(node: TreeNode, prefix: string, engine?: CachedEngine): ZipItem[] {
  const { mode, size, target, children } = node;
  const name = prefix + node.name;
  if (children) {
    const folder: ZipItem = { name: `${name}/`, mode, size, method: "stored", chunks: [] };
    return [folder, ...children.flatMap((child) => itemsOf(child, folder.name, engine))];
  }
  if (target !== undefined) {
    const data = Buffer.from(target);
    return [{ name, mode, size: data.length, method: "stored", chunks: [data] }];
  }
  const file: ZipItem = { name, mode, size, method: "deflated", chunks: chunksOf(node) };
  if (node.diskPath === engine?.diskPath) file.deflate = cachingDeflate(engine);
  return [file];
}

/** Writes a zip file that unpacks to `tree`, with its modes and links. */
export async function zipTree(
  tree: TreeNode,
  path: string,
  options: ZipOptions & { engine?: CachedEngine } = {},
): Promise<void> {
  await writeZip(path, itemsOf(tree, "", options.engine), { ...options, comment: zipComment });
}
