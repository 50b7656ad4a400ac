/** Keeps each engine as a plain file, with an index that holds the hashes of its pages and says whether it is whole. */
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { fileFingerprint, readAt, tryStat } from "../../common/system/file_io.ts";
import type { FileStatus } from "../../common/system/interface/fs.ts";
import { type Binary, hashPages, inMemory, PAGE_SIZE } from "../bytes/binary.ts";
import { sha256 } from "../bytes/hashing.ts";
import { cacheFolder, placeInCache, readCache, writeCache } from "../host/cache.ts";

/** The head is large enough for any Mach-O header. */
const HEAD_SIZE = 16 * PAGE_SIZE;
/** An index holds hashes: of the file's fingerprint when it was last verified, of its content, and of each page. */
const INDEX = { status: 0, content: 32, pages: 64 } as const;

function statusOf(info: FileStatus): Buffer {
  return sha256(fileFingerprint(info));
}

/** A damaged engine counts as missing. One that has only been touched or moved is checked once, and kept. */
export function readCachedBinary(key: string): Binary | undefined {
  const path = join(cacheFolder(), key);
  const index = readCache(`${key}.index`);
  const info = tryStat(path);
  if (!index || !info?.isFile) return undefined;
  try {
    if (!statusOf(info).equals(index.subarray(INDEX.status, INDEX.content))) {
      if (!sha256(Deno.readFileSync(path)).equals(index.subarray(INDEX.content, INDEX.pages))) return undefined;
      writeCache(`${key}.index`, Buffer.concat([statusOf(info), index.subarray(INDEX.content)]));
    }
    using file = Deno.openSync(path);
    return {
      size: info.size,
      head: readAt(file, 0, HEAD_SIZE),
      rest: { path, pageHashes: index.subarray(INDEX.pages) },
    };
  } catch {
    return undefined;
  }
}

export async function cachedBinary(key: string, make: () => Promise<Uint8Array> | Uint8Array): Promise<Binary> {
  const found = readCachedBinary(key);
  if (found) return found;
  const bytes = await make();
  const info = placeInCache(key, [bytes]) ? tryStat(join(cacheFolder(), key)) : undefined;
  if (info) writeCache(`${key}.index`, Buffer.concat([statusOf(info), sha256(bytes), hashPages(bytes)]));
  return readCachedBinary(key) ?? inMemory(bytes);
}
