/** Writes a small, flat dictionary as a binary property list (CFBinaryPList.c), which is how Finder keeps its views. */
import { Buffer } from "node:buffer";

/** A number is a real, and a bigint an integer of one byte. Strings are ASCII. */
export type FlatValue = string | number | bigint | boolean;

const MARKER = { false: 0x08, true: 0x09, byte: 0x10, double: 0x23, ascii: 0x50, dictionary: 0xD0 } as const;
/** A count from this one up follows the marker, as an integer. */
const LONG_COUNT = 15;
const TRAILER = { size: 32, offsetSize: 6, referenceSize: 7, objectCount: 8, tableOffset: 24 } as const;
const OFFSET_SIZE = 2;

function counted(marker: number, count: number, content: Uint8Array): Buffer {
  const head = count < LONG_COUNT ? [marker | count] : [marker | LONG_COUNT, MARKER.byte, count];
  return Buffer.from([...head, ...content]);
}

function object(value: FlatValue): Buffer {
  if (typeof value === "string") return counted(MARKER.ascii, value.length, Buffer.from(value));
  if (typeof value === "boolean") return Buffer.of(value ? MARKER.true : MARKER.false);
  if (typeof value === "bigint") return Buffer.of(MARKER.byte, Number(value));
  const bytes = Buffer.concat([Buffer.of(MARKER.double)], 9);
  bytes.writeDoubleBE(value, 1);
  return bytes;
}

export function binaryPlist(dictionary: Record<string, FlatValue>): Buffer {
  const members = [...Object.keys(dictionary), ...Object.values(dictionary)];
  const references = Uint8Array.from(members, (_, index) => index + 1);
  const objects = [counted(MARKER.dictionary, members.length / 2, references), ...members.map(object)];
  const magic = Buffer.from("bplist00");
  const table = Buffer.alloc(objects.length * OFFSET_SIZE);
  let at = magic.length;
  for (const [index, bytes] of objects.entries()) {
    table.writeUInt16BE(at, index * OFFSET_SIZE);
    at += bytes.length;
  }
  const trailer = Buffer.alloc(TRAILER.size);
  trailer[TRAILER.offsetSize] = OFFSET_SIZE;
  trailer[TRAILER.referenceSize] = 1;
  trailer.writeBigUInt64BE(BigInt(objects.length), TRAILER.objectCount);
  trailer.writeBigUInt64BE(BigInt(at), TRAILER.tableOffset);
  return Buffer.concat([magic, ...objects, table, trailer]);
}
