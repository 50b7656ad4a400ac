/** Keeps an engine's compressed pieces. All but its header and its signature are the same in every app. */
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { sha256 } from "../bytes/hashing.ts";
import { readCache, writeCache } from "../host/cache.ts";
import type { ListedApp } from "./staged_app.ts";

/** The engine's file in an app, and a name for its kind. */
export interface CachedEngine {
  diskPath: string;
  kind: string;
}

interface CachedPiece {
  /** Absent unless the cache has it for exactly these bytes. */
  compressed?: Uint8Array;
  keep(compressed: Uint8Array): void;
}

export function engineOf({ root, engineFile, manifest }: ListedApp): CachedEngine {
  return { diskPath: join(root, engineFile), kind: `${manifest.engine} ${manifest.target}` };
}

/**
 * An entry is named for the piece's place and starts with its hash. So a changed piece replaces it, and nothing piles up.
 * `buffer` is as for `readCache`.
 */
export function cachedPiece(key: string, plain: Uint8Array, buffer?: Uint8Array): CachedPiece {
  const hash = sha256(plain);
  const entry = readCache(key, buffer);
  const isCurrent = entry !== undefined && hash.equals(entry.subarray(0, hash.length));
  return {
    compressed: isCurrent ? entry.subarray(hash.length) : undefined,
    keep: (compressed) => writeCache(key, Buffer.concat([hash, compressed])),
  };
}
