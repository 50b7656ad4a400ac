/** The pieces that are on this disk already. */
import { readAt } from "../../common/system/file_io.ts";
import { fs } from "../../common/system/mod.ts";
import type { Piece } from "../../common/updates/format.ts";
import { hashOf, piecesOf } from "../../common/updates/pieces.ts";

/** Where each is, by its hash. */
export type LocalPieces = Map<string, { path: string; offset: number }>;

export async function findLocalPieces(folder: string, found: LocalPieces = new Map()): Promise<LocalPieces> {
  for (const { name, isDirectory, isFile } of fs.readDir(folder)) {
    const path = `${folder}/${name}`;
    if (isDirectory) await findLocalPieces(path, found);
    if (!isFile) continue;
    let offset = 0;
    for (const bytes of piecesOf(path)) {
      found.set(await hashOf(bytes), { path, offset });
      offset += bytes.length;
    }
  }
  return found;
}

export function readLocalPiece(local: LocalPieces, { hash, size }: Piece): Uint8Array<ArrayBuffer> {
  const { path, offset } = local.get(hash)!;
  using file = fs.open(path);
  return readAt(file, offset, size);
}
