/** A full HFS+ volume without a journal (Apple's Technical Note TN1150), in which each file is one extent. */
import { Buffer } from "node:buffer";
import { sha256 } from "../../../bytes/hashing.ts";
import { chunksOf } from "../../../zip/writer.ts";
import type { DiskPart } from "../runs.ts";
import type { TreeNode } from "../../../app/tree.ts";
import type { Disk } from "../udif.ts";
import { bitmap, bTree, type TreeFormat } from "./btree.ts";
import {
  BLOCK,
  blocksFor,
  CATALOG_ID,
  catalogRecords,
  type Extent,
  FIXED_DATE,
  forkData,
  type Placed,
} from "./catalog.ts";

/** The volume's header lies this far from its start, and a copy as far from its end. */
export const HEADER_OFFSET = 1024;
export const SIGNATURE_AND_VERSION = "H+\0\x04";
/** Byte offsets in `HFSPlusVolumeHeader` (hfs_format.h). */
export const VOLUME = {
  size: 512,
  attributes: 4,
  lastMountedVersion: 8,
  createDate: 16,
  modifyDate: 20,
  checkedDate: 28,
  fileCount: 32,
  folderCount: 36,
  blockSize: 40,
  totalBlocks: 44,
  rsrcClumpSize: 56,
  dataClumpSize: 60,
  nextCatalogID: 64,
  encodingsBitmap: 72,
  /** `finderInfo[2]`: the folder whose window Finder opens when it mounts the volume. */
  openFolder: 88,
  volumeId: 104,
  allocationFile: 112,
  extentsFile: 192,
  catalogFile: 272,
  attributesFile: 352,
} as const;
const CLEANLY_UNMOUNTED = 1 << 8;
/** `kHFSUnusedNodeFixMask`, which `newfs_hfs` sets: no tree has an unused node that needs clearing. */
const UNUSED_NODES_CLEARED = 2 ** 31;
const MAC_ROMAN = 1n;
const BIG_KEYS = 2;
const VARIABLE_INDEX_KEYS = 4;
const CASE_FOLDING = 0xCF;
const EXTENTS_TREE: TreeFormat = { maxKeyLength: 10, keyCompareType: 0, attributes: BIG_KEYS };
/** The format lets a volume do without it, but not every reader does. */
const ATTRIBUTES_TREE: TreeFormat = {
  maxKeyLength: 266,
  keyCompareType: 0,
  attributes: BIG_KEYS | VARIABLE_INDEX_KEYS,
};
const CATALOG_TREE: TreeFormat = {
  maxKeyLength: 516,
  keyCompareType: CASE_FOLDING,
  attributes: BIG_KEYS | VARIABLE_INDEX_KEYS,
};

type SpecialFiles = Record<"allocationFile" | "extentsFile" | "attributesFile" | "catalogFile", Extent>;

function flatten(root: TreeNode): Placed[] {
  const all: Placed[] = [{ node: root, id: CATALOG_ID.root, parentId: CATALOG_ID.rootParent, block: 0, length: 0 }];
  for (const parent of all) {
    for (const node of parent.node.children ?? []) {
      const length = node.target === undefined ? node.size : Buffer.byteLength(node.target);
      all.push({ node, id: CATALOG_ID.firstFree + all.length - 1, parentId: parent.id, block: 0, length });
    }
  }
  return all;
}

function volumeHeader(all: Placed[], totalBlocks: number, special: SpecialFiles, catalog: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.from(SIGNATURE_AND_VERSION)], VOLUME.size);
  const files = all.filter(({ node }) => !node.children).length;
  bytes.writeUInt32BE(CLEANLY_UNMOUNTED + UNUSED_NODES_CLEARED, VOLUME.attributes);
  bytes.write("10.0", VOLUME.lastMountedVersion);
  for (const at of [VOLUME.createDate, VOLUME.modifyDate, VOLUME.checkedDate]) bytes.writeUInt32BE(FIXED_DATE, at);
  bytes.writeUInt32BE(files, VOLUME.fileCount);
  // The root is not counted.
  bytes.writeUInt32BE(all.length - files - 1, VOLUME.folderCount);
  for (const at of [VOLUME.blockSize, VOLUME.rsrcClumpSize, VOLUME.dataClumpSize]) bytes.writeUInt32BE(BLOCK, at);
  bytes.writeUInt32BE(totalBlocks, VOLUME.totalBlocks);
  bytes.writeUInt32BE(CATALOG_ID.firstFree + all.length - 1, VOLUME.nextCatalogID);
  bytes.writeBigUInt64BE(MAC_ROMAN, VOLUME.encodingsBitmap);
  bytes.writeUInt32BE(CATALOG_ID.root, VOLUME.openFolder);
  bytes.set(sha256(catalog).subarray(0, VOLUME.allocationFile - VOLUME.volumeId), VOLUME.volumeId);
  for (const [name, extent] of Object.entries(special)) {
    bytes.set(forkData(extent, extent.length), VOLUME[name as keyof SpecialFiles]);
  }
  return bytes;
}

function blockWith(header: Buffer, at: number): Buffer {
  const block = Buffer.alloc(BLOCK);
  block.set(header, at);
  return block;
}

function* contentOf({ node, length }: Placed): Generator<Uint8Array> {
  if (node.target === undefined) yield* chunksOf(node);
  else yield Buffer.from(node.target);
  yield Buffer.alloc(blocksFor(length) * BLOCK - length);
}

/** The volume takes `root`'s name and holds its children. Files are read as the parts are. */
export function hfsPlusVolume(root: TreeNode): Disk {
  const all = flatten(root);
  const files = all.filter(({ length }) => length > 0);
  const extents = bTree([], EXTENTS_TREE);
  const attributes = bTree([], ATTRIBUTES_TREE);
  let nextBlock = 1;
  function allocate(length: number): Extent {
    const block = nextBlock;
    nextBlock += blocksFor(length);
    return { block, length };
  }

  const extentsFile = allocate(extents.length);
  const attributesFile = allocate(attributes.length);
  // Its size does not depend on where the files lie.
  const catalogFile = allocate(bTree(catalogRecords(all), CATALOG_TREE).length);
  for (const file of files) file.block = allocate(file.length).block;
  // The bitmap also covers itself and the last block.
  const allocationFile = allocate(Math.ceil((nextBlock + 1) / (8 * BLOCK - 1)) * BLOCK);
  const totalBlocks = nextBlock + 1;

  const catalog = bTree(catalogRecords(all), CATALOG_TREE);
  const header = volumeHeader(all, totalBlocks, { allocationFile, extentsFile, attributesFile, catalogFile }, catalog);
  const parts: DiskPart[] = [
    { chunks: [blockWith(header, HEADER_OFFSET), extents, attributes, catalog] },
    ...files.map((file) => ({ chunks: contentOf(file), file: file.node })),
    { chunks: [bitmap(allocationFile.length, totalBlocks), blockWith(header, BLOCK - HEADER_OFFSET)] },
  ];
  return { size: totalBlocks * BLOCK, parts };
}
