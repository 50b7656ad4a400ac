/** Writes an HFS+ B-tree file from records that are already in order. Fields are big-endian. */
import { Buffer } from "node:buffer";

export const NODE_SIZE = 4096;
/** Byte offsets in `BTNodeDescriptor` and `BTHeaderRec` (hfs_format.h). */
export const NODE = { size: 14, fLink: 0, bLink: 4, kind: 8, height: 9, numRecords: 10 } as const;
export const HEADER = {
  size: 106,
  treeDepth: 0,
  rootNode: 2,
  leafRecords: 6,
  firstLeafNode: 10,
  lastLeafNode: 14,
  nodeSize: 18,
  maxKeyLength: 20,
  totalNodes: 22,
  clumpSize: 32,
  keyCompareType: 37,
  attributes: 38,
} as const;
const KIND = { leaf: -1, index: 0, header: 1 } as const;
const USER_DATA_SIZE = 128;
const MAP_SIZE = NODE_SIZE - 256;
/** A node ends with the offset of each record, and that of its free space. */
const OFFSET_SIZE = 2;

export interface TreeRecord {
  /** With its leading length. */
  key: Buffer;
  data: Buffer;
}

export interface TreeFormat {
  maxKeyLength: number;
  keyCompareType: number;
  attributes: number;
}

/** Marks the first `count` items of a bitmap as used. */
export function bitmap(size: number, count: number): Buffer {
  const bytes = Buffer.alloc(size).fill(0xFF, 0, count >> 3);
  if (count % 8) bytes[count >> 3] = 0xFF00 >> count % 8;
  return bytes;
}

function node(kind: number, height: number, records: Buffer[]): Buffer {
  const bytes = Buffer.alloc(NODE_SIZE);
  bytes.writeInt8(kind, NODE.kind);
  bytes[NODE.height] = height;
  bytes.writeUInt16BE(records.length, NODE.numRecords);
  let at: number = NODE.size;
  for (const [index, record] of [...records, Buffer.alloc(0)].entries()) {
    bytes.writeUInt16BE(at, NODE_SIZE - OFFSET_SIZE * (index + 1));
    bytes.set(record, at);
    at += record.length;
  }
  return bytes;
}

function groupsThatFit(records: TreeRecord[]): TreeRecord[][] {
  const groups: TreeRecord[][] = [];
  let room = 0;
  for (const record of records) {
    const size = record.key.length + record.data.length + OFFSET_SIZE;
    if (size > room) {
      groups.push([]);
      room = NODE_SIZE - NODE.size - OFFSET_SIZE;
    }
    groups.at(-1)!.push(record);
    room -= size;
  }
  return groups;
}

/** Adds one level to `nodes`, whose first is number 1. Returns the records that point to it. */
function addLevel(nodes: Buffer[], records: TreeRecord[], height: number): TreeRecord[] {
  const groups = groupsThatFit(records);
  return groups.map((group, index) => {
    const content = group.map(({ key, data }) => Buffer.concat([key, data]));
    const bytes = node(height === 1 ? KIND.leaf : KIND.index, height, content);
    const number = nodes.push(bytes);
    if (index > 0) bytes.writeUInt32BE(number - 1, NODE.bLink);
    if (index < groups.length - 1) bytes.writeUInt32BE(number + 1, NODE.fLink);
    const pointer = Buffer.alloc(4);
    pointer.writeUInt32BE(number);
    return { key: group[0].key, data: pointer };
  });
}

export function bTree(records: TreeRecord[], format: TreeFormat): Buffer {
  const nodes: Buffer[] = [];
  let pointers = addLevel(nodes, records, 1);
  const leaves = nodes.length;
  let depth = Math.min(leaves, 1);
  while (pointers.length > 1) pointers = addLevel(nodes, pointers, ++depth);

  const total = nodes.length + 1;
  const header = Buffer.alloc(HEADER.size);
  header.writeUInt16BE(depth, HEADER.treeDepth);
  header.writeUInt32BE(nodes.length, HEADER.rootNode);
  header.writeUInt32BE(records.length, HEADER.leafRecords);
  header.writeUInt32BE(Math.min(leaves, 1), HEADER.firstLeafNode);
  header.writeUInt32BE(leaves, HEADER.lastLeafNode);
  header.writeUInt16BE(NODE_SIZE, HEADER.nodeSize);
  header.writeUInt16BE(format.maxKeyLength, HEADER.maxKeyLength);
  header.writeUInt32BE(total, HEADER.totalNodes);
  header.writeUInt32BE(total * NODE_SIZE, HEADER.clumpSize);
  header[HEADER.keyCompareType] = format.keyCompareType;
  header.writeUInt32BE(format.attributes, HEADER.attributes);
  return Buffer.concat([
    node(KIND.header, 0, [header, Buffer.alloc(USER_DATA_SIZE), bitmap(MAP_SIZE, total)]),
    ...nodes,
  ]);
}
