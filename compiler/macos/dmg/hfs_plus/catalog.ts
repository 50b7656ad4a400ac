/** The records of an HFS+ catalog: one for each file and folder, and a thread that finds it by its id. */
import { Buffer } from "node:buffer";
import type { TreeNode } from "../../../app/tree.ts";
import type { TreeRecord } from "./btree.ts";
import { compareNames, storedName, utf16BigEndian } from "./names.ts";

export const BLOCK = 4096;
export const CATALOG_ID = { rootParent: 1, root: 2, firstFree: 16 } as const;
export const RECORD_TYPE = { folder: 1, file: 2, folderThread: 3, fileThread: 4 } as const;
/** Byte offsets in `HFSPlusCatalogKey`, `HFSPlusCatalogFile` and `Folder`, and `HFSPlusForkData` (hfs_format.h). */
export const KEY = { parentID: 2, nameLength: 6, name: 8 } as const;
export const ENTRY = {
  folderSize: 88,
  fileSize: 248,
  flags: 2,
  valence: 4,
  id: 8,
  createDate: 12,
  contentModDate: 16,
  attributeModDate: 20,
  accessDate: 24,
  ownerID: 32,
  groupID: 36,
  fileMode: 42,
  linkCount: 44,
  fileType: 48,
  dateAdded: 68,
  dataFork: 88,
} as const;
export const FORK = { size: 80, clumpSize: 8, totalBlocks: 12, startBlock: 16, blockCount: 20 } as const;

/** 1 January 1980, as in a zip file, in seconds since 1904: the same files give the same bytes. */
export const FIXED_DATE = (Date.UTC(1980, 0) - Date.UTC(1904, 0)) / 1000;
/** The same day. This one field counts from 1970. */
const DATE_ADDED = Date.UTC(1980, 0) / 1000;
/** macOS shows this owner's files as those of whoever looks. */
const UNKNOWN_OWNER = 99;
const THREAD_EXISTS = 2;
const HAS_DATE_ADDED = 0x80;
const LINK_TYPE_AND_CREATOR = "slnkrhap";

export interface Extent {
  block: number;
  length: number;
}

export interface Placed extends Extent {
  node: TreeNode;
  id: number;
  parentId: number;
}

export function blocksFor(length: number): number {
  return Math.ceil(length / BLOCK);
}

export function forkData({ block, length }: Extent, clumpSize = 0): Buffer {
  const bytes = Buffer.alloc(FORK.size);
  if (length === 0) return bytes;
  bytes.writeBigUInt64BE(BigInt(length));
  bytes.writeUInt32BE(clumpSize, FORK.clumpSize);
  bytes.writeUInt32BE(blocksFor(length), FORK.totalBlocks);
  bytes.writeUInt32BE(block, FORK.startBlock);
  bytes.writeUInt32BE(blocksFor(length), FORK.blockCount);
  return bytes;
}

function key(parentId: number, name: string): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(KEY.name), utf16BigEndian(name)]);
  bytes.writeUInt16BE(bytes.length - KEY.parentID);
  bytes.writeUInt32BE(parentId, KEY.parentID);
  bytes.writeUInt16BE(name.length, KEY.nameLength);
  return bytes;
}

/** After its type and two reserved bytes, it holds what the item's own key does. */
function thread({ node, parentId }: Placed): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), key(parentId, storedName(node.name)).subarray(KEY.parentID)]);
  bytes.writeUInt16BE(node.children ? RECORD_TYPE.folderThread : RECORD_TYPE.fileThread);
  return bytes;
}

function entry(placed: Placed): Buffer {
  const { children, mode, target } = placed.node;
  const bytes = Buffer.alloc(children ? ENTRY.folderSize : ENTRY.fileSize);
  bytes.writeUInt16BE(children ? RECORD_TYPE.folder : RECORD_TYPE.file);
  bytes.writeUInt16BE(children ? HAS_DATE_ADDED : HAS_DATE_ADDED | THREAD_EXISTS, ENTRY.flags);
  bytes.writeUInt32BE(placed.id, ENTRY.id);
  bytes.writeUInt32BE(DATE_ADDED, ENTRY.dateAdded);
  for (const at of [ENTRY.createDate, ENTRY.contentModDate, ENTRY.attributeModDate, ENTRY.accessDate]) {
    bytes.writeUInt32BE(FIXED_DATE, at);
  }
  bytes.writeUInt32BE(UNKNOWN_OWNER, ENTRY.ownerID);
  bytes.writeUInt32BE(UNKNOWN_OWNER, ENTRY.groupID);
  bytes.writeUInt16BE(mode, ENTRY.fileMode);
  if (children) {
    bytes.writeUInt32BE(children.length, ENTRY.valence);
    return bytes;
  }
  bytes.writeUInt32BE(1, ENTRY.linkCount);
  if (target !== undefined) bytes.write(LINK_TYPE_AND_CREATOR, ENTRY.fileType);
  bytes.set(forkData(placed), ENTRY.dataFork);
  return bytes;
}

export function catalogRecords(all: Placed[]): TreeRecord[] {
  return all
    .flatMap((placed) => [
      { parentId: placed.parentId, name: storedName(placed.node.name), data: entry(placed) },
      { parentId: placed.id, name: "", data: thread(placed) },
    ])
    .sort((a, b) => a.parentId - b.parentId || compareNames(a.name, b.name))
    .map(({ parentId, name, data }) => ({ key: key(parentId, name), data }));
}
