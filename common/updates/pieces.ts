/**
 * Cuts a file into pieces at places that its content chooses, so that an insertion changes only the piece it falls in.
 * An app finds its own pieces in a feed only if both were cut alike, so nothing here may change within format 1.
 */
import { readAt } from "../system/file_io.ts";
import { fs } from "../system/mod.ts";

const MIN_PIECE = 32 * 1024;
const MAX_PIECE = 256 * 1024;
/** A piece ends where the rolling hash's top 15 bits are zero, which makes the average 64 KiB. */
const CUT_SHIFT = 17;
const READ_SIZE = 4 * 1024 * 1024;

/** A number for each byte value, from Marsaglia's xorshift32. */
function gearTable(): Int32Array {
  const table = new Int32Array(256);
  let state = 0x68746D6C;
  for (let index = 0; index < table.length; index++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    table[index] = state;
  }
  return table;
}

const GEAR = gearTable();

/** The length of the piece that `bytes` start with. The hash depends on the last 32 bytes alone. */
function pieceLength(bytes: Uint8Array): number {
  const end = Math.min(bytes.length, MAX_PIECE);
  let hash = 0;
  for (let at = MIN_PIECE; at < end; at++) {
    hash = ((hash << 1) + GEAR[bytes[at]]) | 0;
    if (hash >>> CUT_SHIFT === 0) return at + 1;
  }
  return end;
}

export function* piecesOf(path: string): Generator<Uint8Array<ArrayBuffer>> {
  using file = fs.open(path);
  const { size } = file.statSync();
  let rest = new Uint8Array();
  for (let offset = 0; offset < size;) {
    if (rest.length < Math.min(MAX_PIECE, size - offset)) {
      rest = readAt(file, offset, Math.min(READ_SIZE, size - offset));
    }
    if (rest.length === 0) return;
    const length = pieceLength(rest);
    yield rest.subarray(0, length);
    rest = rest.subarray(length);
    offset += length;
  }
}

/** SHA-256, in hexadecimal. */
export async function hashOf(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).toHex();
}
