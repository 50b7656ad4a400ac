/**
 * A program on its way into an app. An engine is far larger than all else that a small build touches, so it stays on
 * disk: only its head is read, the rest is copied by the system, and the hashes of its pages are kept from before.
 */
import { readAt } from "../../common/system/file_io.ts";
import { sha256 } from "./hashing.ts";

/** A Mach-O signature has one hash for each page of this size. */
export const PAGE_SIZE = 4096;
const PAGE_HASH_SIZE = 32;

export interface Binary {
  size: number;
  /** The first bytes, which the holder may change. They are a whole number of pages, or else the whole binary. */
  head: Uint8Array;
  /** The file that holds the bytes after the head, and the SHA-256 of each whole page of that file. */
  rest?: { path: string; pageHashes: Uint8Array };
}

export interface FileRange {
  path: string;
  offset: number;
  length: number;
}

/** A stretch of a file that is being written: bytes, or a range of another file. */
export type Part = Uint8Array | FileRange;

export function inMemory(bytes: Uint8Array): Binary {
  return { size: bytes.length, head: bytes };
}

/** The first `size` bytes, starting with the head. */
export function partsOf({ head, rest, size: whole }: Binary, size: number = whole): Part[] {
  if (size <= head.length) return [head.subarray(0, size)];
  return [head, { path: rest!.path, offset: head.length, length: size - head.length }];
}

/** Reads the bytes from `offset`, which must start a page, to `end`. */
export function bytesOf({ head, rest, size }: Binary, offset = 0, end: number = size): Uint8Array {
  if (end <= head.length) return head.subarray(offset, end);
  using file = Deno.openSync(rest!.path);
  const bytes = readAt(file, offset, end - offset);
  bytes.set(head.subarray(offset));
  return bytes;
}

/** Returns the SHA-256 of each whole page in `bytes`, one after another. */
export function hashPages(bytes: Uint8Array): Uint8Array {
  const count = Math.floor(bytes.length / PAGE_SIZE);
  const hashes = new Uint8Array(count * PAGE_HASH_SIZE);
  for (let page = 0; page < count; page++) {
    hashes.set(sha256(bytes.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)), page * PAGE_HASH_SIZE);
  }
  return hashes;
}
