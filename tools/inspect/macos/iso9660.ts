/** Reads back the ISO 9660 volumes, with Rock Ridge, of earlier versions. Links are passed over: an app holds none. */
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { isFileName } from "../../../common/paths.ts";
import { readAt, writeAll } from "../../../common/system/file_io.ts";
import { unpackedMode } from "../../../compiler/app/files.ts";

const BLOCK = 2048;
const SYSTEM_AREA_BLOCKS = 16;
/** Byte offsets in the primary volume descriptor, and in a directory record. */
const PRIMARY = { root: 156 } as const;
const RECORD = { extent: 2, dataLength: 10, flags: 25, idLength: 32, id: 33 } as const;
const IS_DIRECTORY = 2;
const CHUNK_SIZE = 1 << 20;
/** Byte offsets in a Rock Ridge entry. */
const ENTRY = { length: 2, body: 4, name: 5 } as const;

/** A directory record's Rock Ridge entries, by their signatures. */
function entriesOf(record: Buffer): Map<string, Buffer> {
  const entries = new Map<string, Buffer>();
  const idEnd = RECORD.id + record[RECORD.idLength];
  for (let at = idEnd + idEnd % 2; record[at + ENTRY.length] >= ENTRY.body; at += record[at + ENTRY.length]) {
    entries.set(record.toString("latin1", at, at + 2), record.subarray(at, at + record[at + ENTRY.length]));
  }
  return entries;
}

function* contentOf(disk: Deno.FsFile, record: Buffer, chunkSize: number): Generator<Buffer> {
  const start = record.readUInt32LE(RECORD.extent) * BLOCK;
  const length = record.readUInt32LE(RECORD.dataLength);
  for (let at = 0; at < length; at += chunkSize) {
    yield Buffer.from(readAt(disk, start + at, Math.min(chunkSize, length - at)));
  }
}

function* recordsIn(disk: Deno.FsFile, directory: Buffer): Generator<Buffer> {
  for (const block of contentOf(disk, directory, BLOCK)) {
    for (let at = 0; block[at] > 0; at += block[at]) yield block.subarray(at, at + block[at]);
  }
}

/** `seen` holds the first block of each thing that has been unpacked. */
function unpackDirectory(disk: Deno.FsFile, directory: Buffer, folder: string, seen: Set<number>): void {
  for (const record of recordsIn(disk, directory)) {
    const entries = entriesOf(record);
    const name = entries.get("NM")?.toString("utf8", ENTRY.name).normalize("NFC");
    if (name === undefined || entries.has("SL")) continue;
    const block = record.readUInt32LE(RECORD.extent);
    if (!isFileName(name) || seen.has(block)) throw new Error(`its entry "${name}" is malformed`);
    seen.add(block);
    const path = join(folder, name);
    if (record[RECORD.flags] & IS_DIRECTORY) {
      Deno.mkdirSync(path);
      unpackDirectory(disk, record, path, seen);
      continue;
    }
    using file = Deno.openSync(path, { write: true, createNew: true });
    for (const chunk of contentOf(disk, record, CHUNK_SIZE)) writeAll(file, chunk);
    const mode = entries.get("PX")?.readUInt32LE(ENTRY.body) ?? 0;
    Deno.chmodSync(path, unpackedMode(mode));
  }
}

/** False if the disk has another file system. */
export function unpackIso(disk: Deno.FsFile, folder: string): boolean {
  const descriptor = Buffer.from(readAt(disk, SYSTEM_AREA_BLOCKS * BLOCK, BLOCK));
  if (!descriptor.toString("latin1").startsWith("\x01CD001")) return false;
  unpackDirectory(disk, descriptor.subarray(PRIMARY.root), folder, new Set());
  return true;
}
