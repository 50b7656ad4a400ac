/** Universal binaries (mach-o/fat.h): a big-endian table, then one whole Mach-O file for each architecture. */
import { Buffer } from "node:buffer";
import { viewOf } from "../../common/bytes.ts";
import type { Part } from "../bytes/binary.ts";
import { alignUp, MACH_HEADER, malformed } from "./macho.ts";

const FAT_MAGIC = 0xCAFEBABE;
const FAT_HEADER = { size: 8, nfat_arch: 4 } as const;
const FAT_ARCH = { length: 20, cputype: 0, cpusubtype: 4, offset: 8, size: 12, align: 16 } as const;
const ALIGNMENT_LOG2 = 14;

/** Joins slices, each given in parts that start with its header, into the parts of one file. One slice stays thin. */
export function joinSlices(slices: Part[][]): Part[] {
  if (slices.length === 1) return slices[0];
  const table = Buffer.alloc(FAT_HEADER.size + FAT_ARCH.length * slices.length);
  table.writeUInt32BE(FAT_MAGIC);
  table.writeUInt32BE(slices.length, FAT_HEADER.nfat_arch);
  const parts: Part[] = [table];
  let end = table.length;
  slices.forEach((slice, index) => {
    const entry = table.subarray(FAT_HEADER.size + FAT_ARCH.length * index);
    const header = viewOf(slice[0] as Uint8Array);
    const offset = alignUp(end, 1 << ALIGNMENT_LOG2);
    const size = slice.reduce((sum, part) => sum + part.length, 0);
    entry.writeUInt32BE(header.getUint32(MACH_HEADER.cputype, true), FAT_ARCH.cputype);
    entry.writeUInt32BE(header.getUint32(MACH_HEADER.cpusubtype, true), FAT_ARCH.cpusubtype);
    entry.writeUInt32BE(offset, FAT_ARCH.offset);
    entry.writeUInt32BE(size, FAT_ARCH.size);
    entry.writeUInt32BE(ALIGNMENT_LOG2, FAT_ARCH.align);
    parts.push(new Uint8Array(offset - end), ...slice);
    end = offset + size;
  });
  return parts;
}

/** The slices of a universal file; a thin file is its own only slice. */
export function splitSlices(file: Uint8Array): Uint8Array[] {
  const view = viewOf(file);
  if (file.length < FAT_HEADER.size || view.getUint32(0) !== FAT_MAGIC) return [file];
  const count = view.getUint32(FAT_HEADER.nfat_arch);
  let end = FAT_HEADER.size + FAT_ARCH.length * count;
  if (count === 0 || end > file.length) throw malformed("the table of slices is empty or cut short");
  const places = Array.from({ length: count }, (_, index) => {
    const at = FAT_HEADER.size + FAT_ARCH.length * index;
    return { offset: view.getUint32(at + FAT_ARCH.offset), size: view.getUint32(at + FAT_ARCH.size) };
  });
  const slices = places.sort((a, b) => a.offset - b.offset).map(({ offset, size }) => {
    if (offset < end || offset + size > file.length) throw malformed("a slice overlaps another or is cut short");
    end = offset + size;
    return file.subarray(offset, end);
  });
  if (end !== file.length) throw malformed("data follows the last slice");
  return slices;
}
