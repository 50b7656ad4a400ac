/** Reads back the volumes that `macos/dmg/hfs_plus` writes. Links are passed over: an app holds none. */
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { isFileName } from "../../../common/paths.ts";
import { readAt, writeAll } from "../../../common/system/file_io.ts";
import { unpackedMode } from "../../../compiler/app/files.ts";
import { HEADER, NODE, NODE_SIZE } from "../../../compiler/macos/dmg/hfs_plus/btree.ts";
import { BLOCK, CATALOG_ID, ENTRY, FORK, KEY, RECORD_TYPE } from "../../../compiler/macos/dmg/hfs_plus/catalog.ts";
import { HEADER_OFFSET, SIGNATURE_AND_VERSION, VOLUME } from "../../../compiler/macos/dmg/hfs_plus/mod.ts";

const CHUNK_SIZE = 1 << 20;
const FILE_TYPE = { mask: 0o170000, regular: 0o100000 } as const;

function* contentOf(disk: Deno.FsFile, fork: Buffer): Generator<Uint8Array> {
  const start = fork.readUInt32BE(FORK.startBlock) * BLOCK;
  const length = Number(fork.readBigUInt64BE());
  if (start + length > disk.statSync().size) throw new Error("a file runs past its end");
  for (let at = 0; at < length; at += CHUNK_SIZE) yield readAt(disk, start + at, Math.min(CHUNK_SIZE, length - at));
}

/** Our leaves lie one after another. Each record comes with the rest of its node. */
function* leafRecords(disk: Deno.FsFile, catalog: Buffer): Generator<Buffer> {
  const start = catalog.readUInt32BE(FORK.startBlock) * BLOCK;
  const nodeAt = (number: number): Buffer => Buffer.from(readAt(disk, start + number * NODE_SIZE, NODE_SIZE));
  const header = nodeAt(0).subarray(NODE.size);
  const last = header.readUInt32BE(HEADER.lastLeafNode);
  for (let number = header.readUInt32BE(HEADER.firstLeafNode); number <= last; number++) {
    const node = nodeAt(number);
    for (let index = 1; index <= node.readUInt16BE(NODE.numRecords); index++) {
      yield node.subarray(node.readUInt16BE(NODE_SIZE - 2 * index));
    }
  }
}

function nameIn(key: Buffer): string {
  const units = key.subarray(KEY.name, KEY.name + 2 * key.readUInt16BE(KEY.nameLength));
  return Buffer.from(units).swap16().toString("utf16le").normalize("NFC");
}

/** False if the disk has another file system, or one that macOS has laid out. */
export function unpackHfsPlus(disk: Deno.FsFile, folder: string): boolean {
  const volume = Buffer.from(readAt(disk, HEADER_OFFSET, VOLUME.size));
  if (!volume.toString("latin1").startsWith(SIGNATURE_AND_VERSION)) return false;
  if (volume.readUInt32BE(VOLUME.blockSize) !== BLOCK) return false;
  // Records are in the order of their parents' ids, and we give a folder a lower id than what it holds.
  const folders = new Map<number, string>([[CATALOG_ID.root, folder]]);
  // Files that shared their blocks could fill the machine's disk.
  let room = disk.statSync().size;
  for (const record of leafRecords(disk, volume.subarray(VOLUME.catalogFile))) {
    const entry = record.subarray(KEY.parentID + record.readUInt16BE());
    const type = entry.readUInt16BE();
    const parentId = record.readUInt32BE(KEY.parentID);
    if (parentId === CATALOG_ID.rootParent || (type !== RECORD_TYPE.folder && type !== RECORD_TYPE.file)) continue;
    const name = nameIn(record);
    const parent = folders.get(parentId);
    if (parent === undefined) return false;
    if (!isFileName(name)) throw new Error(`its entry "${name}" is malformed`);
    const path = join(parent, name);
    const mode = entry.readUInt16BE(ENTRY.fileMode);
    if (type === RECORD_TYPE.folder) {
      Deno.mkdirSync(path);
      folders.set(entry.readUInt32BE(ENTRY.id), path);
    } else if ((mode & FILE_TYPE.mask) === FILE_TYPE.regular) {
      using file = Deno.openSync(path, { write: true, createNew: true });
      for (const chunk of contentOf(disk, entry.subarray(ENTRY.dataFork))) {
        room -= chunk.length;
        if (room < 0) throw new Error("its files overlap");
        writeAll(file, chunk);
      }
      Deno.chmodSync(path, unpackedMode(mode));
    }
  }
  return true;
}
