/** Cuts a disk into runs and compresses each. The engine's runs are cached, since nearly all are the same in every app. */
import { Buffer } from "node:buffer";
import { deflateRawSync } from "node:zlib";
import { cacheKey } from "../../host/cache.ts";
import { type CachedEngine, cachedPiece } from "../../app/engine_cache.ts";
import type { TreeNode } from "../../app/tree.ts";
import { THREADS, XzCompressor } from "./xz/mod.ts";

/** The size that `hdiutil` uses. */
export const RUN_SIZE = 1 << 20;
/** What deflate cannot shrink below this share, such as a film, is not worth LZMA's time. */
const INCOMPRESSIBLE = 0.99;
/** Another compressor's runs are not reused, so that an image is the same whatever the cache holds. */
const COMPRESSOR = "lzma-rust2";

/** Whole sectors. A run starts with each part, so a file's runs are the same wherever it lies. */
export interface DiskPart {
  chunks: Iterable<Uint8Array>;
  /** The file whose content this is. */
  file?: TreeNode;
}

export interface Run {
  plain: Uint8Array;
  /** Absent if it would be no smaller. */
  xz?: Uint8Array;
}

function* piecesOf(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let rest = Buffer.alloc(0);
  for (const chunk of chunks) {
    rest = Buffer.concat([rest, chunk]);
    for (; rest.length >= RUN_SIZE; rest = rest.subarray(RUN_SIZE)) yield new Uint8Array(rest.subarray(0, RUN_SIZE));
  }
  if (rest.length) yield new Uint8Array(rest);
}

/** Gives no bytes where compressing is of no use. */
async function compress(plain: Uint8Array, compressor: XzCompressor): Promise<Uint8Array> {
  if (deflateRawSync(plain, { level: 1 }).length > INCOMPRESSIBLE * plain.length) return new Uint8Array();
  const xz = await compressor.compress(plain);
  return xz.length < plain.length ? xz : new Uint8Array();
}

async function compressCached(plain: Uint8Array, compressor: XzCompressor, key: string): Promise<Uint8Array> {
  const piece = cachedPiece(key, plain);
  if (piece.compressed) return piece.compressed;
  const xz = await compress(plain, compressor);
  piece.keep(xz);
  return xz;
}

export async function* runsOf(parts: DiskPart[], engine?: CachedEngine): AsyncGenerator<Run> {
  using compressor = new XzCompressor();
  const underWay: Promise<Run>[] = [];
  for (const { chunks, file } of parts) {
    let index = 0;
    for (const plain of piecesOf(chunks)) {
      const job = engine && file?.diskPath === engine.diskPath
        ? compressCached(plain, compressor, cacheKey("dmg-run", COMPRESSOR, engine.kind, String(index++)))
        : compress(plain, compressor);
      const run = job.then((xz) => xz.length ? { plain, xz } : { plain });
      // Its failure is thrown when its turn comes.
      run.catch(() => {});
      if (underWay.push(run) === THREADS) yield await underWay.shift()!;
    }
  }
  for (const run of underWay) yield await run;
}
