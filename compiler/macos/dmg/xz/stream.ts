/**
 * Puts LZMA2 data into an xz stream (https://tukaani.org/xz/xz-file-format.txt), laid out as liblzma does it for
 * libdmg-hfsplus, whose images Macs are known to mount: one block that states both its sizes, and no check.
 * The library's own streams have a CRC64 and no sizes.
 */
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";

const MAGIC = Buffer.from("\xFD7zXZ\0", "latin1");
const FOOTER_MAGIC = Buffer.from("YZ");
const NO_CHECK = [0, 0];
const BLOCK_HAS_SIZES = 0xC0;
const LZMA2_WITH_8_MIB = [0x21, 1, 0x16];
/** With its CRC, for a block of less than 2 MiB. */
const BLOCK_HEADER_SIZE = 16;

function varint(value: number): number[] {
  return value < 0x80 ? [value] : [value & 0x7F | 0x80, ...varint(value >>> 7)];
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

function padded(bytes: Uint8Array): Buffer {
  return Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);
}

function withCrc(bytes: Uint8Array): Buffer {
  return Buffer.concat([bytes, uint32(crc32(bytes))]);
}

export function xzStream(lzma2: Uint8Array, plainSize: number): Uint8Array {
  const sizes = [...varint(lzma2.length), ...varint(plainSize)];
  const blockHeader = Buffer.alloc(BLOCK_HEADER_SIZE - 4);
  blockHeader.set([BLOCK_HEADER_SIZE / 4 - 1, BLOCK_HAS_SIZES, ...sizes, ...LZMA2_WITH_8_MIB]);
  const index = withCrc(padded(Buffer.from([0, 1, ...varint(BLOCK_HEADER_SIZE + lzma2.length), ...varint(plainSize)])));
  const footer = Buffer.from([...uint32(index.length / 4 - 1), ...NO_CHECK]);
  return Buffer.concat([
    ...[MAGIC, withCrc(Buffer.from(NO_CHECK))],
    ...[withCrc(blockHeader), padded(lzma2), index],
    ...[uint32(crc32(footer)), footer, FOOTER_MAGIC],
  ]);
}
