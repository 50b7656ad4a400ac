/** Format 1 of the feed and its data file: see docs/update-format.md. A reader ignores fields that it lacks. */
import { viewOf } from "../bytes.ts";

export const FEED_FORMAT = 1;
export const MAX_FEED_BYTES = 1024 * 1024;

export interface Feed {
  generator: string;
  format: number;
  /** A `Release` as JSON. It stays text so that the signature covers exact bytes. */
  release: string;
  /** The Ed25519 signature, in Base64. */
  signature: string;
}

export interface Release {
  id: string;
  target: string;
  version: string;
  notes: string;
  /** The oldest macOS that runs this release. */
  minimumMacos?: string;
  /** The program to start, counted from the app's folder. */
  executable: string;
  /** The name of the data file, which lies beside the feed. */
  data: string;
  /** The SHA-256 of the data file's index, in hexadecimal. */
  indexHash: string;
  /** The app's files, in the index's order. `pieces` is how many of the index's records belong to each. */
  files: { path: string; mode: number; pieces: number }[];
}

/** The first line keeps a signature from being valid for another purpose or format. */
export function signedBytes(release: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`htmltoapp-deno release ${FEED_FORMAT}\n${release}`);
}

/** A data file holds this text, the index, and then each distinct piece as raw deflate, in the index's order. */
export const DATA_MAGIC = "htmltoapp-deno update data\n";

/** Byte offsets in one record of the index. Its numbers are little-endian. */
const RECORD = { hash: 0, size: 32, packedSize: 36, end: 40 } as const;

export interface Piece {
  hash: string;
  size: number;
  packedSize: number;
}

export interface PlacedPiece extends Piece {
  /** Where the piece's compressed bytes start in the data file. */
  offset: number;
}

export function indexSize({ files }: Pick<Release, "files">): number {
  return files.reduce((sum, file) => sum + file.pieces * RECORD.end, 0);
}

export function encodeIndex(pieces: Piece[]): Uint8Array<ArrayBuffer> {
  const index = new Uint8Array(pieces.length * RECORD.end);
  const view = viewOf(index);
  pieces.forEach(({ hash, size, packedSize }, number) => {
    const at = number * RECORD.end;
    index.set(Uint8Array.fromHex(hash), at + RECORD.hash);
    view.setUint32(at + RECORD.size, size, true);
    view.setUint32(at + RECORD.packedSize, packedSize, true);
  });
  return index;
}

export function decodeIndex(index: Uint8Array): PlacedPiece[] {
  const view = viewOf(index);
  const byHash = new Map<string, PlacedPiece>();
  const pieces: PlacedPiece[] = [];
  let offset = DATA_MAGIC.length + index.length;
  for (let at = 0; at < index.length; at += RECORD.end) {
    const hash = index.subarray(at + RECORD.hash, at + RECORD.size).toHex();
    if (!byHash.has(hash)) {
      const packedSize = view.getUint32(at + RECORD.packedSize, true);
      byHash.set(hash, { hash, size: view.getUint32(at + RECORD.size, true), packedSize, offset });
      offset += packedSize;
    }
    pieces.push(byHash.get(hash)!);
  }
  return pieces;
}
