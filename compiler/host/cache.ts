/** Keeps what is slow to make: engines, bundles and icons. Deleting the cache is always safe. */
import { join, resolve } from "node:path";
import { crc32 } from "node:zlib";
import { viewOf } from "../../common/bytes.ts";
import { GENERATOR } from "../../common/manifest/mod.ts";
import { readInto, tryStat, writeAll } from "../../common/system/file_io.ts";
import { userFolders } from "../../common/system/user_folders.ts";
import { sha256 } from "../bytes/hashing.ts";

/** An entry is its content followed by the content's CRC-32. */
const CHECKSUM_SIZE = 4;
const DAY_MS = 24 * 60 * 60 * 1000;

export function cacheFolder(): string {
  return resolve(Deno.env.get("HTMLTOAPP_CACHE") || userFolders(GENERATOR).cache);
}

/** An entry's name: its kind, and a hash of everything that its content depends on. */
export function cacheKey(kind: string, ...inputs: (string | Uint8Array)[]): string {
  return `${kind}-${sha256(inputs.map((input) => sha256(input).toString("hex")).join()).toString("hex", 0, 12)}`;
}

function readEntry(key: string, buffer?: Uint8Array): Uint8Array {
  using file = Deno.openSync(join(cacheFolder(), key));
  return readInto(file, buffer ?? new Uint8Array(file.statSync().size));
}

/** A damaged entry counts as missing. So does one that is too large for `buffer`, if it is to be read into one. */
export function readCache(key: string, buffer?: Uint8Array): Uint8Array | undefined {
  try {
    const entry = readEntry(key, buffer);
    const content = entry.subarray(0, -CHECKSUM_SIZE);
    return viewOf(entry).getUint32(content.length) === crc32(content) ? content : undefined;
  } catch {
    return undefined;
  }
}

/** Puts a file there in one step. A cache that cannot be written only makes the next build slower, so this never throws. */
export function placeInCache(name: string, parts: Uint8Array[]): boolean {
  let temporary: string | undefined;
  try {
    Deno.mkdirSync(cacheFolder(), { recursive: true });
    temporary = Deno.makeTempFileSync({ dir: cacheFolder(), suffix: ".partial" });
    using file = Deno.openSync(temporary, { write: true });
    for (const part of parts) writeAll(file, part);
    // A cached engine is trusted by its fingerprint alone, so its content must reach the disk before a power cut.
    file.syncDataSync();
    Deno.renameSync(temporary, join(cacheFolder(), name));
    return true;
  } catch {
    if (temporary && tryStat(temporary)) Deno.removeSync(temporary);
    return false;
  }
}

export function writeCache(key: string, content: Uint8Array): void {
  const checksum = new Uint8Array(CHECKSUM_SIZE);
  viewOf(checksum).setUint32(0, crc32(content));
  placeInCache(key, [content, checksum]);
}

export async function cached(key: string, make: () => Promise<Uint8Array>): Promise<Uint8Array> {
  const found = readCache(key);
  if (found) return found;
  const content = await make();
  writeCache(key, content);
  return content;
}

/** Keeps a small fact, such as that something failed, with the time. */
export function writeRecord(key: string, value: object): void {
  writeCache(key, new TextEncoder().encode(JSON.stringify({ ...value, at: Date.now() })));
}

/** `isRecent` says that it was written within a day. */
export function readRecord<T extends object>(key: string): { value: T; isRecent: boolean } | undefined {
  const content = readCache(key);
  if (!content) return undefined;
  const { at, ...value } = JSON.parse(new TextDecoder().decode(content));
  return { value, isRecent: Date.now() - at < DAY_MS };
}
