/** Reads an xz stream of one block, as a disk image has them. */
import { Buffer } from "node:buffer";
import { readPackageFile } from "../../../embedded/project_files.ts";
import { type Lzma, openLzma } from "./lzma.ts";

const STREAM_HEADER_SIZE = 12;
/** Padding, the largest check, the index and the footer. */
const MOST_BYTES_AFTER_BLOCK = 64;

let lzma: Lzma | undefined;

/** The library has no limit of its own, so this adds up the sizes that the block's LZMA2 chunks state. */
function expandedSize(stream: Buffer): number {
  let size = 0;
  let at = STREAM_HEADER_SIZE + 4 * (stream[STREAM_HEADER_SIZE] + 1);
  while (at + 5 <= stream.length && stream[at] !== 0) {
    const control = stream[at];
    const isStored = control < 0x80;
    const hasProperties = control >= 0xC0;
    const chunkSize = (isStored ? 0 : (control & 0x1F) << 16) + stream.readUInt16BE(at + 1) + 1;
    at += isStored ? 3 + chunkSize : 5 + Number(hasProperties) + stream.readUInt16BE(at + 3) + 1;
    size += chunkSize;
  }
  return stream.length - at <= MOST_BYTES_AFTER_BLOCK ? size : Infinity;
}

/** Throws if the stream is damaged, or holds more than `limit` bytes. */
export function expandXz(stream: Uint8Array, limit: number): Uint8Array {
  if (expandedSize(Buffer.from(stream)) > limit) throw new Error("an xz stream in it is damaged or too large");
  lzma ??= openLzma(readPackageFile("@napi-rs/lzma-wasm32-wasi/lzma.wasm32-wasi.wasm"));
  return lzma.expandXz(stream);
}
