/** Writes zip files: the same bytes for the same files, with flat memory. */
import { Buffer } from "node:buffer";
import { constants, crc32, deflateRawSync } from "node:zlib";
import {
  CENTRAL_HEADER,
  END,
  END64,
  END64_LOCATOR,
  IN_ZIP64,
  LOCAL_HEADER,
  SHARED_FIELDS,
  ZIP64_EXTRA_ID,
} from "../../common/site/archive.ts";
import { readInto, writeAll } from "../../common/system/file_io.ts";
import { checkForSignals } from "../host/temporary_folders.ts";
import { unreadable } from "../input/files.ts";
import { BuildError } from "../reporting/errors.ts";

export const CHUNK_SIZE = 1 << 20;
const VERSION = { stored: 10, deflated: 20, zip64: 45 } as const;
const METHOD = { stored: 0, deflated: 8 } as const;
/** An empty last block, which ends a deflate stream. */
const LAST_BLOCK = Uint8Array.of(3, 0);
/** Deflate makes data that it cannot compress longer, by far less than this factor. */
const MAX_GROWTH = 1.01;
const MADE_BY_UNIX = 3 << 8 | VERSION.zip64;
const UTF8_NAMES = 1 << 11;
/** Every entry is dated 1 January 1980, the format's first day, so that archives are reproducible. */
const FIXED_DATE = 1 << 5 | 1;
const MAX_COUNT = 0xFFFF;

export interface ZipItem {
  /** The entry's path. A folder's path ends in `/`. */
  name: string;
  /** The permissions and the file's type, as in `st_mode`. */
  mode: number;
  size: number;
  method: keyof typeof METHOD;
  chunks: Iterable<Uint8Array>;
  /** Is called in place of `deflateChunk`, and must give the same bytes. */
  deflate?: (chunk: Uint8Array, index: number) => Uint8Array;
}

interface Entry extends Pick<ZipItem, "mode" | "size" | "method"> {
  name: Buffer;
  packedSize: number;
  crc: number;
  offset: number;
  zip64: boolean;
}

export interface ZipOptions {
  onProgress?: (fraction: number) => void;
  /** The size or offset from which Zip64 records are used. */
  zip64From?: number;
  /** Gives the archive's comment, from its central directory. */
  comment?: (directory: Uint8Array) => string;
}

function record(layout: { signature: number; size: number }): Buffer {
  const bytes = Buffer.alloc(layout.size);
  bytes.writeUInt32LE(layout.signature);
  return bytes;
}

function header(layout: typeof LOCAL_HEADER | typeof CENTRAL_HEADER, entry: Entry, wide: number[]): Buffer {
  const extra = Buffer.alloc(entry.zip64 ? 4 + 8 * wide.length : 0);
  if (entry.zip64) {
    extra.writeUInt16LE(ZIP64_EXTRA_ID);
    extra.writeUInt16LE(8 * wide.length, 2);
    wide.forEach((value, index) => extra.writeBigUInt64LE(BigInt(value), 4 + 8 * index));
  }
  const bytes = record(layout);
  const shared = bytes.subarray(layout.shared);
  shared.writeUInt16LE(entry.zip64 ? VERSION.zip64 : VERSION[entry.method], SHARED_FIELDS.version);
  shared.writeUInt16LE(METHOD[entry.method], SHARED_FIELDS.method);
  shared.writeUInt16LE(UTF8_NAMES, SHARED_FIELDS.flags);
  shared.writeUInt16LE(FIXED_DATE, SHARED_FIELDS.date);
  shared.writeUInt32LE(entry.crc, SHARED_FIELDS.crc);
  shared.writeUInt32LE(entry.zip64 ? IN_ZIP64 : entry.packedSize, SHARED_FIELDS.packedSize);
  shared.writeUInt32LE(entry.zip64 ? IN_ZIP64 : entry.size, SHARED_FIELDS.size);
  bytes.writeUInt16LE(entry.name.length, layout.nameLength);
  bytes.writeUInt16LE(extra.length, layout.extraLength);
  return Buffer.concat([bytes, entry.name, extra]);
}

function localHeader(entry: Entry): Buffer {
  return header(LOCAL_HEADER, entry, [entry.size, entry.packedSize]);
}

function centralHeader(entry: Entry): Buffer {
  const bytes = header(CENTRAL_HEADER, entry, [entry.size, entry.packedSize, entry.offset]);
  bytes.writeUInt16LE(MADE_BY_UNIX, CENTRAL_HEADER.madeBy);
  bytes.writeUInt32LE(entry.mode * 0x10000, CENTRAL_HEADER.attributes);
  bytes.writeUInt32LE(entry.zip64 ? IN_ZIP64 : entry.offset, CENTRAL_HEADER.offset);
  return bytes;
}

function endRecords(count: number, offset: number, length: number, zip64: boolean, comment: string): Buffer[] {
  const end = Buffer.concat([record(END), Buffer.from(comment)]);
  end.writeUInt16LE(end.length - END.size, END.size - 2);
  end.writeUInt16LE(zip64 ? MAX_COUNT : count, END.diskCount);
  end.writeUInt16LE(zip64 ? MAX_COUNT : count, END.count);
  end.writeUInt32LE(zip64 ? IN_ZIP64 : length, END.length);
  end.writeUInt32LE(zip64 ? IN_ZIP64 : offset, END.offset);
  if (!zip64) return [end];
  const end64 = record(END64);
  const locator = record(END64_LOCATOR);
  end64.writeBigUInt64LE(BigInt(END64.size - END64.madeBy), END64.remainder);
  end64.writeUInt16LE(MADE_BY_UNIX, END64.madeBy);
  end64.writeUInt16LE(VERSION.zip64, END64.version);
  end64.writeBigUInt64LE(BigInt(count), END64.diskCount);
  end64.writeBigUInt64LE(BigInt(count), END64.count);
  end64.writeBigUInt64LE(BigInt(length), END64.length);
  end64.writeBigUInt64LE(BigInt(offset), END64.offset);
  locator.writeBigUInt64LE(BigInt(offset + length), END64_LOCATOR.offset);
  locator.writeUInt32LE(1, END64_LOCATOR.disks);
  return [end64, locator, end];
}

/** Reads a file in chunks, each of which is overwritten by the next. */
export function* chunksOf({ diskPath, size }: { diskPath: string; size: number }): Generator<Uint8Array> {
  try {
    using file = Deno.openSync(diskPath);
    const buffer = new Uint8Array(Math.min(CHUNK_SIZE, size));
    for (let at = 0; at < size; at += CHUNK_SIZE) yield readInto(file, buffer.subarray(0, size - at));
    if (file.statSync().size === size) return;
  } catch (cause) {
    throw unreadable(diskPath, cause);
  }
  throw new BuildError(`"${diskPath}" changed during the build. Build again once nothing is writing to it.`);
}

/** A sync flush ends on a byte boundary without ending the stream, so the pieces join into one. */
export function deflateChunk(chunk: Uint8Array): Uint8Array {
  return deflateRawSync(chunk, { finishFlush: constants.Z_SYNC_FLUSH });
}

/** Writes an item's data at the file's position, and fills in what its entry says of it. Yields each chunk's length. */
function* writeData(out: Deno.FsFile, item: ZipItem, entry: Entry): Generator<number> {
  const write = (bytes: Uint8Array): void => {
    writeAll(out, bytes);
    entry.packedSize += bytes.length;
  };
  const deflate = item.deflate ?? deflateChunk;
  let index = 0;
  for (const chunk of item.chunks) {
    entry.crc = crc32(chunk, entry.crc);
    write(item.method === "stored" ? chunk : deflate(chunk, index++));
    yield chunk.length;
  }
  if (item.method === "deflated") write(LAST_BLOCK);
}

/** Pauses after each chunk, and yields the fraction that is done. */
export function* writeZipInSteps(path: string, items: readonly ZipItem[], options: ZipOptions): Generator<number> {
  const { zip64From = IN_ZIP64, comment } = options;
  using out = Deno.openSync(path, { write: true, createNew: true });
  const total = items.reduce((sum, item) => sum + item.size, 0);
  const headers: Buffer[] = [];
  let offset = 0;
  let done = 0;
  for (const item of items) {
    const { mode, size, method } = item;
    const zip64 = Math.max(size * MAX_GROWTH, offset) >= zip64From;
    const entry: Entry = { name: Buffer.from(item.name), mode, size, method, packedSize: 0, crc: 0, offset, zip64 };
    const dataOffset = offset + localHeader(entry).length;
    out.seekSync(dataOffset, Deno.SeekMode.Start);
    for (const length of writeData(out, item, entry)) {
      done += length;
      yield done / total;
    }
    out.seekSync(offset, Deno.SeekMode.Start);
    writeAll(out, localHeader(entry));
    headers.push(centralHeader(entry));
    offset = dataOffset + entry.packedSize;
  }
  const directory = Buffer.concat(headers);
  const { length } = directory;
  const zip64 = offset + length >= zip64From || items.length >= MAX_COUNT;
  out.seekSync(offset, Deno.SeekMode.Start);
  const end = endRecords(items.length, offset, length, zip64, comment?.(directory) ?? "");
  writeAll(out, Buffer.concat([directory, ...end]));
}

export async function writeZip(path: string, items: readonly ZipItem[], options: ZipOptions = {}): Promise<void> {
  for (const done of writeZipInSteps(path, items, options)) {
    options.onProgress?.(done);
    await checkForSignals();
  }
}
