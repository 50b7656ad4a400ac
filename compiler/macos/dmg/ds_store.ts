/**
 * The `.DS_Store` that lays out a disk image's window. Apple has published no specification. It is a B-tree, here of
 * one node, inside a buddy allocator's heap. Fields are big-endian. The views' keys are those that dmgbuild writes.
 */
import { Buffer } from "node:buffer";
import { binaryPlist } from "./binary_plist.ts";
import { compareNames, storedName, utf16BigEndian } from "./hfs_plus/names.ts";

const WINDOW = { width: 600, height: 340 } as const;
const ICON_Y = 140;

const WINDOW_SETTINGS = {
  WindowBounds: `{{200, 200}, {${WINDOW.width}, ${WINDOW.height}}}`,
  ContainerShowSidebar: false,
  PreviewPaneVisibility: false,
  ShowPathbar: false,
  ShowSidebar: false,
  ShowStatusBar: false,
  ShowTabView: false,
  ShowToolbar: false,
  SidebarWidth: 180n,
};
const ICON_VIEW = {
  viewOptionsVersion: 1n,
  arrangeBy: "none",
  backgroundType: 0n,
  backgroundColorRed: 1,
  backgroundColorGreen: 1,
  backgroundColorBlue: 1,
  gridOffsetX: 0,
  gridOffsetY: 0,
  gridSpacing: 100,
  iconSize: 128,
  labelOnBottom: true,
  scrollPositionX: 0,
  scrollPositionY: 0,
  showIconPreview: false,
  showItemInfo: false,
  textSize: 13,
};

/** The heap follows the file's first word. A block of 2^n bytes lies here at offset 2^n, so n names it. */
const HEAP_START = 4;
const BLOCKS = { allocator: 11, treeHeader: 5, node: 12 } as const;
/** Indexes into the allocator's table, which lists `BLOCKS` in order. */
const BLOCK_ID = { treeHeader: 1, node: 2 } as const;
const TABLE_SLOTS = 256;
const FREE_LISTS = 32;
/** The heap spans 2^31 bytes, and its header takes the first 2^5. */
const HEAP_BITS = 31;
const TREE_NAME = "DSDB";

interface StoreRecord {
  name: string;
  code: string;
  /** With its leading type. */
  value: Buffer;
}

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, index) => bytes.writeUInt32BE(value, 4 * index));
  return bytes;
}

function blob(bytes: Buffer): Buffer {
  return Buffer.concat([Buffer.from("blob"), words(bytes.length), bytes]);
}

function iconAt(name: string, x: number): StoreRecord {
  return { name: storedName(name), code: "Iloc", value: blob(words(x, ICON_Y, 0xFFFFFFFF, 0xFFFF0000)) };
}

function leafNode(records: StoreRecord[]): Buffer {
  const parts = records.toSorted((a, b) => compareNames(a.name, b.name))
    .flatMap(({ name, code, value }) => [words(name.length), utf16BigEndian(name), Buffer.from(code), value]);
  return Buffer.concat([words(0, records.length), ...parts]);
}

/** A block's offset, with the logarithm of its size in the low bits. */
function addressOf(bits: number): number {
  return 2 ** bits + bits;
}

function allocator(): Buffer {
  const used: number[] = Object.values(BLOCKS);
  const table = Buffer.concat([words(...used.map(addressOf))], 4 * TABLE_SLOTS);
  const directory = [words(1), Buffer.of(TREE_NAME.length), Buffer.from(TREE_NAME), words(BLOCK_ID.treeHeader)];
  const freeLists = Array.from({ length: FREE_LISTS }, (_, bits) => {
    const isFree = bits > BLOCKS.treeHeader && bits < HEAP_BITS && !used.includes(bits);
    return isFree ? words(1, 2 ** bits) : words(0);
  });
  return Buffer.concat([words(used.length, 0), table, ...directory, ...freeLists]);
}

/** A window without toolbar or sidebar, with two large icons side by side. */
export function dsStore(left: string, right: string): Buffer {
  // Those of one name are in the order of their codes.
  const records: StoreRecord[] = [
    { name: ".", code: "bwsp", value: blob(binaryPlist(WINDOW_SETTINGS)) },
    { name: ".", code: "icvl", value: Buffer.from("typeicnv") },
    { name: ".", code: "icvp", value: blob(binaryPlist(ICON_VIEW)) },
    { name: ".", code: "vSrn", value: Buffer.concat([Buffer.from("long"), words(1)]) },
    iconAt(left, WINDOW.width / 4),
    iconAt(right, WINDOW.width * 3 / 4),
  ];
  const bytes = Buffer.alloc(HEAP_START + 2 * 2 ** BLOCKS.node);
  const place = (bits: number, content: Buffer): void => bytes.set(content, HEAP_START + 2 ** bits);
  const allocatorAt = 2 ** BLOCKS.allocator;
  // The allocator's offset, its size, its offset again, and the node's address, as in a file that Finder wrote.
  const header = words(allocatorAt, 2 ** BLOCKS.allocator, allocatorAt, addressOf(BLOCKS.node));
  bytes.set(Buffer.concat([words(1), Buffer.from("Bud1"), header]));
  place(BLOCKS.allocator, allocator());
  // The root node, the levels above the leaves, the counts of records and of nodes, and a node's size.
  place(BLOCKS.treeHeader, words(BLOCK_ID.node, 0, records.length, 1, 2 ** BLOCKS.node));
  place(BLOCKS.node, leafNode(records));
  return bytes;
}
