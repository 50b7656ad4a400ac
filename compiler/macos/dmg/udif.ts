/**
 * Wraps a raw disk in Apple's compressed image format (ULMO): LZMA runs, a property list with the table of those runs,
 * and a trailer. Apple has published no specification; the layout is the one that libdmg-hfsplus gives a whole disk.
 */
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { writeAll } from "../../../common/system/file_io.ts";
import { sha256 } from "../../bytes/hashing.ts";
import { checkForSignals } from "../../host/temporary_folders.ts";
import { encodePlist } from "../plist.ts";
import type { CachedEngine } from "../../app/engine_cache.ts";
import { type DiskPart, RUN_SIZE, runsOf } from "./runs.ts";
import { KOLY, KOLY_SIGNATURE } from "./trailer.ts";

const SECTOR = 512;
/** macOS needs room for twice an LZMA run and a little more, as the authors of libdmg-hfsplus found. */
const BUFFER_SECTORS = 2 * RUN_SIZE / SECTOR + 64;
/** Byte offsets in the table's header and in each of its runs. Fields are big-endian. */
export const BLKX = {
  size: 204,
  version: 4,
  sectorCount: 16,
  bufferSectors: 32,
  descriptor: 36,
  checksum: 64,
  runs: 200,
};
export const RUN = { size: 40, firstSector: 8, sectorCount: 16, offset: 24, length: 32 };
export const RUN_TYPE = { raw: 1, zlib: 0x80000005, lzma: 0x80000008, terminator: 0xFFFFFFFF };
export const BLKX_SIGNATURE = "mish";
const PLST = { size: 1032, ones: [517, 519] } as const;
const ENTIRE_DEVICE = 0xFFFFFFFE;
const CHECKSUM_CRC32 = 2;
const FLATTENED = 1;
const PARTITION_IMAGE = 2;
const UDIF_VERSION = 4;

export interface Disk {
  size: number;
  parts: DiskPart[];
}

function writeNumber64(bytes: Buffer, value: number, at: number): void {
  bytes.writeBigUInt64BE(BigInt(value), at);
}

function writeChecksum(bytes: Buffer, crc: number, at: number): void {
  [CHECKSUM_CRC32, 32, crc].forEach((value, index) => bytes.writeUInt32BE(value, at + 4 * index));
}

function runRecord(type: number, fields: Record<Exclude<keyof typeof RUN, "size">, number>): Buffer {
  const bytes = Buffer.alloc(RUN.size);
  bytes.writeUInt32BE(type);
  for (const [name, value] of Object.entries(fields)) writeNumber64(bytes, value, RUN[name as keyof typeof RUN]);
  return bytes;
}

function blockTable(runs: Buffer[], sectors: number, diskCrc: number): Buffer {
  const header = Buffer.concat([Buffer.from(BLKX_SIGNATURE)], BLKX.size);
  header.writeUInt32BE(1, BLKX.version);
  writeNumber64(header, sectors, BLKX.sectorCount);
  header.writeUInt32BE(BUFFER_SECTORS, BLKX.bufferSectors);
  header.writeUInt32BE(ENTIRE_DEVICE, BLKX.descriptor);
  writeChecksum(header, diskCrc, BLKX.checksum);
  header.writeUInt32BE(runs.length, BLKX.runs);
  return Buffer.concat([header, ...runs]);
}

function resourceList(table: Buffer): Buffer {
  const resource = { Attributes: "0x0050", Data: table, ID: "0", Name: "whole disk (Apple_HFS : 0)" };
  // No source says what this resource means, but libdmg-hfsplus puts these bytes into every image.
  const plst = Buffer.alloc(PLST.size);
  for (const at of PLST.ones) plst[at] = 1;
  const resources = { blkx: [resource], plst: [{ ...resource, Data: plst, Name: "" }] };
  // Like https://github.com/indygreg/apple-platform-rs/tree/main/apple-dmg, this leaves out cSum and nsiz.
  return encodePlist({ "resource-fork": resources });
}

function trailer(xml: Buffer, table: Buffer, sectors: number, dataLength: number, dataCrc: number): Buffer {
  const bytes = Buffer.concat([Buffer.from(KOLY_SIGNATURE)], KOLY.size);
  bytes.writeUInt32BE(UDIF_VERSION, KOLY.version);
  bytes.writeUInt32BE(KOLY.size, KOLY.headerSize);
  bytes.writeUInt32BE(FLATTENED, KOLY.flags);
  writeNumber64(bytes, dataLength, KOLY.dataForkLength);
  bytes.writeUInt32BE(1, KOLY.segmentNumber);
  bytes.writeUInt32BE(1, KOLY.segmentCount);
  bytes.set(sha256(xml).subarray(0, KOLY.dataForkChecksum - KOLY.segmentId), KOLY.segmentId);
  writeChecksum(bytes, dataCrc, KOLY.dataForkChecksum);
  writeNumber64(bytes, dataLength, KOLY.xmlOffset);
  writeNumber64(bytes, xml.length, KOLY.xmlLength);
  // The checksum of the tables' own checksums.
  writeChecksum(bytes, crc32(table.subarray(BLKX.checksum + 8, BLKX.checksum + 12)), KOLY.masterChecksum);
  bytes.writeUInt32BE(PARTITION_IMAGE, KOLY.imageVariant);
  writeNumber64(bytes, sectors, KOLY.sectorCount);
  return bytes;
}

export async function writeUdif(
  path: string,
  disk: Disk,
  { engine, onProgress }: { engine?: CachedEngine; onProgress?: (fraction: number) => void } = {},
): Promise<void> {
  using out = Deno.openSync(path, { write: true, createNew: true });
  const runs: Buffer[] = [];
  let sectors = 0;
  let offset = 0;
  let diskCrc = 0;
  let dataCrc = 0;
  for await (const { plain, xz } of runsOf(disk.parts, engine)) {
    const data = xz ?? plain;
    const run = { firstSector: sectors, sectorCount: plain.length / SECTOR, offset, length: data.length };
    runs.push(runRecord(xz ? RUN_TYPE.lzma : RUN_TYPE.raw, run));
    writeAll(out, data);
    diskCrc = crc32(plain, diskCrc);
    dataCrc = crc32(data, dataCrc);
    sectors += run.sectorCount;
    offset += data.length;
    onProgress?.(sectors * SECTOR / disk.size);
    await checkForSignals();
  }
  runs.push(runRecord(RUN_TYPE.terminator, { firstSector: sectors, sectorCount: 0, offset, length: 0 }));
  const table = blockTable(runs, sectors, diskCrc);
  const xml = resourceList(table);
  writeAll(out, Buffer.concat([xml, trailer(xml, table, sectors, offset, dataCrc)]));
}
