/** The last bytes of a disk image, and the mark there which shows that this tool made it. */
import { Buffer } from "node:buffer";
import { readAt, writeAll } from "../../../common/system/file_io.ts";

/** Byte offsets in a UDIF disk image's trailer, which is big-endian. */
export const KOLY = {
  size: 512,
  version: 4,
  headerSize: 8,
  flags: 12,
  dataForkLength: 32,
  segmentNumber: 56,
  segmentCount: 60,
  segmentId: 64,
  dataForkChecksum: 80,
  xmlOffset: 216,
  xmlLength: 224,
  masterChecksum: 352,
  imageVariant: 488,
  sectorCount: 492,
} as const;
export const KOLY_SIGNATURE = "koly";
/** Starts the 16-byte segment id, which no checksum covers and which signing and stapling keep. */
const DMG_MARK = "htmltoapp";

export function isOurDmg(file: Deno.FsFile): boolean {
  const trailer = Buffer.from(readAt(file, file.statSync().size - KOLY.size, KOLY.size)).toString("latin1");
  return trailer.startsWith(KOLY_SIGNATURE) && trailer.startsWith(DMG_MARK, KOLY.segmentId);
}

/** An image is marked before it is signed, since the signature covers the trailer. */
export function markDmg(path: string): void {
  using file = Deno.openSync(path, { read: true, write: true });
  file.seekSync(KOLY.segmentId - KOLY.size, Deno.SeekMode.End);
  writeAll(file, Buffer.from(DMG_MARK));
}
