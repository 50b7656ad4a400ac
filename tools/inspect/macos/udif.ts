/** Reads back the disk images that `macos/dmg/udif.ts` writes, and those of earlier versions, whose runs are zlib. */
import { Buffer } from "node:buffer";
import { crc32, inflateSync } from "node:zlib";
import { readAt, writeAll } from "../../../common/system/file_io.ts";
import { RUN_SIZE } from "../../../compiler/macos/dmg/runs.ts";
import { KOLY, KOLY_SIGNATURE } from "../../../compiler/macos/dmg/trailer.ts";
import { BLKX, BLKX_SIGNATURE, RUN, RUN_TYPE } from "../../../compiler/macos/dmg/udif.ts";
import { expandXz } from "../../../compiler/macos/dmg/xz/expand.ts";
import { checkForSignals } from "../../../compiler/host/temporary_folders.ts";
import { INPUT_LIMITS } from "../../../compiler/input/limits.ts";

/** A checksum's value follows its type and its length. */
const CHECKSUM_VALUE = 8;
const EXPANDERS = new Map<number, (data: Uint8Array) => Uint8Array>([
  [RUN_TYPE.raw, (data) => data],
  [RUN_TYPE.zlib, (data) => inflateSync(data, { maxOutputLength: RUN_SIZE })],
  [RUN_TYPE.lzma, (data) => expandXz(data, RUN_SIZE)],
]);

function number64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64BE(at));
}

/** Our images have one table, for the whole disk. `hdiutil` writes one for each partition. */
function onlyBlockTable(image: Deno.FsFile): Buffer | undefined {
  const trailer = Buffer.from(readAt(image, Math.max(0, image.statSync().size - KOLY.size), KOLY.size));
  if (!trailer.toString("latin1").startsWith(KOLY_SIGNATURE)) throw new Error("it does not end as one does");
  const length = Math.min(number64(trailer, KOLY.xmlLength), INPUT_LIMITS.json);
  const xml = Buffer.from(readAt(image, number64(trailer, KOLY.xmlOffset), length)).toString();
  const resources = [...xml.matchAll(/<data>([^<]*)<\/data>/g)].map(([, data]) => Buffer.from(data, "base64"));
  const tables = resources.filter((bytes) => bytes.toString("latin1").startsWith(BLKX_SIGNATURE));
  return tables.length === 1 ? tables[0] : undefined;
}

/** Writes the image's raw disk. False for an image of another make; throws for a damaged one. */
export async function expandUdif(path: string, disk: Deno.FsFile): Promise<boolean> {
  using image = Deno.openSync(path);
  const table = onlyBlockTable(image);
  if (!table) return false;
  let crc = 0;
  for (let at = BLKX.size; at < table.length; at += RUN.size) {
    const type = table.readUInt32BE(at);
    if (type === RUN_TYPE.terminator) break;
    const length = number64(table, at + RUN.length);
    const expand = EXPANDERS.get(type);
    if (!expand || length > RUN_SIZE) return false;
    const data = readAt(image, number64(table, at + RUN.offset), length);
    const piece = expand(data);
    crc = crc32(piece, crc);
    writeAll(disk, piece);
    await checkForSignals();
  }
  if (crc !== table.readUInt32BE(BLKX.checksum + CHECKSUM_VALUE)) throw new Error("it fails its checksum");
  return true;
}
