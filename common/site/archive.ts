/** The layout of `site.zip` (PKWARE's APPNOTE; stored entries only, Zip64 when needed) and its reader. */
import { viewOf } from "../bytes.ts";
import { readAt } from "../system/file_io.ts";
import type { FileHandle } from "../system/interface/fs.ts";
import { fs } from "../system/mod.ts";

/** Each record's signature, fixed size and field offsets. All fields are little-endian. */
export const LOCAL_HEADER = { signature: 0x04034B50, size: 30, shared: 4, nameLength: 26, extraLength: 28 } as const;
export const CENTRAL_HEADER = {
  signature: 0x02014B50,
  size: 46,
  madeBy: 4,
  shared: 6,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  attributes: 38,
  offset: 42,
} as const;
/** Fields that both headers hold, counted from `shared`. */
export const SHARED_FIELDS = { version: 0, flags: 2, method: 4, date: 8, crc: 10, packedSize: 14, size: 18 } as const;
export const END = { signature: 0x06054B50, size: 22, diskCount: 8, count: 10, length: 12, offset: 16 } as const;
export const END64 = {
  signature: 0x06064B50,
  size: 56,
  remainder: 4,
  madeBy: 12,
  version: 14,
  diskCount: 24,
  count: 32,
  length: 40,
  offset: 48,
} as const;
export const END64_LOCATOR = { signature: 0x07064B50, size: 20, offset: 8, disks: 16 } as const;
export const ZIP64_EXTRA_ID = 1;
/** Offsets in a central header's Zip64 field. */
const ZIP64_EXTRA = { size: 4, offset: 20 } as const;
/** In a 32-bit field: the value is in the Zip64 record. */
export const IN_ZIP64 = 0xFFFFFFFF;

export interface ArchiveEntry {
  size: number;
  crc: number;
  headerOffset: number;
}

const NAME_DECODER = new TextDecoder("utf-8", { ignoreBOM: true });

/** Opening one decodes no name, so that a site of many files starts as quickly as a small one. */
export class SiteArchive implements Disposable {
  /** Stays open, so that a running app keeps its site when a new build replaces it. */
  readonly #file: FileHandle;
  readonly #directory: Uint8Array;
  readonly #view: DataView;
  /** Where each entry's header is in the directory. The writer sorts entries by name. */
  readonly #headers: number[] = [];

  constructor(path: string) {
    this.#file = fs.open(path);
    try {
      const { offset, length } = this.#locateDirectory();
      this.#directory = readAt(this.#file, offset, length);
      this.#view = viewOf(this.#directory);
      this.#findHeaders(offset);
    } catch (cause) {
      this.#file.close();
      throw new Error(`The site archive "${path}" is damaged. Build or download the app again.`, { cause });
    }
  }

  get count(): number {
    return this.#headers.length;
  }

  find(name: string): ArchiveEntry | undefined {
    let low = 0;
    let high = this.#headers.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const found = this.#nameAt(this.#headers[middle]);
      if (found === name) return this.#entryAt(this.#headers[middle]);
      if (found < name) low = middle + 1;
      else high = middle;
    }
  }

  *entries(): Generator<[name: string, entry: ArchiveEntry]> {
    for (const at of this.#headers) yield [this.#nameAt(at), this.#entryAt(at)];
  }

  /** Returns a function that reads part of one entry. */
  reader(entry: ArchiveEntry): (offset: number, length: number) => Uint8Array<ArrayBuffer> {
    const header = viewOf(readAt(this.#file, entry.headerOffset, LOCAL_HEADER.size));
    const start = entry.headerOffset + LOCAL_HEADER.size + header.getUint16(LOCAL_HEADER.nameLength, true) +
      header.getUint16(LOCAL_HEADER.extraLength, true);
    return (offset, length) => readAt(this.#file, start + offset, Math.min(length, entry.size - offset));
  }

  [Symbol.dispose](): void {
    this.#file.close();
  }

  #locateDirectory(): { offset: number; length: number } {
    const endAt = this.#file.statSync().size - END.size;
    const end = viewOf(readAt(this.#file, endAt, END.size));
    if (end.getUint32(0, true) !== END.signature) throw new Error("no end record");
    let offset = end.getUint32(END.offset, true);
    let length = end.getUint32(END.length, true);
    if (offset === IN_ZIP64) {
      const end64 = viewOf(readAt(this.#file, endAt - END64_LOCATOR.size - END64.size, END64.size));
      if (end64.getUint32(0, true) !== END64.signature) throw new Error("no Zip64 end record");
      offset = Number(end64.getBigUint64(END64.offset, true));
      length = Number(end64.getBigUint64(END64.length, true));
    }
    if (offset + length > endAt) throw new Error("the directory lies outside the file");
    return { offset, length };
  }

  /** Checks each entry too, so that damage shows when the app starts. */
  #findHeaders(directoryOffset: number): void {
    const view = this.#view;
    for (let at = 0; at < view.byteLength;) {
      if (view.getUint32(at, true) !== CENTRAL_HEADER.signature) throw new Error("bad directory entry");
      const method = view.getUint16(at + CENTRAL_HEADER.shared + SHARED_FIELDS.method, true);
      if (method !== 0) throw new Error("an entry is compressed");
      const { size, headerOffset } = this.#entryAt(at);
      if (headerOffset + size > directoryOffset) throw new Error("an entry lies outside the file");
      this.#headers.push(at);
      at = this.#nameEnd(at) + view.getUint16(at + CENTRAL_HEADER.extraLength, true) +
        view.getUint16(at + CENTRAL_HEADER.commentLength, true);
    }
  }

  #nameEnd(at: number): number {
    return at + CENTRAL_HEADER.size + this.#view.getUint16(at + CENTRAL_HEADER.nameLength, true);
  }

  #nameAt(at: number): string {
    return NAME_DECODER.decode(this.#directory.subarray(at + CENTRAL_HEADER.size, this.#nameEnd(at)));
  }

  #entryAt(at: number): ArchiveEntry {
    const view = this.#view;
    const shared = at + CENTRAL_HEADER.shared;
    const crc = view.getUint32(shared + SHARED_FIELDS.crc, true);
    const size = view.getUint32(shared + SHARED_FIELDS.size, true);
    if (size !== IN_ZIP64) return { size, crc, headerOffset: view.getUint32(at + CENTRAL_HEADER.offset, true) };
    // Our writer moves size, packed size and offset to the Zip64 field together.
    const extraAt = this.#nameEnd(at);
    return {
      size: Number(view.getBigUint64(extraAt + ZIP64_EXTRA.size, true)),
      crc,
      headerOffset: Number(view.getBigUint64(extraAt + ZIP64_EXTRA.offset, true)),
    };
  }
}
