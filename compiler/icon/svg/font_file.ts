/** Reads what is needed to choose a font from an OpenType file, a few tables at a time, since such files are large. */
import { Buffer } from "node:buffer";

const COLLECTION_TAG = "ttcf";
const MAX_TABLE_SIZE = 4 << 20;
const TABLE_RECORD = { offset: 8, length: 12, size: 16 } as const;
const NAME_RECORD = { platform: 0, language: 4, id: 6, length: 8, offset: 10, size: 12 } as const;
const OS2 = { usWeightClass: 4, fsSelection: 62 } as const;
const NAME_IDS = { family: 1, typographicFamily: 16 } as const;
const PLATFORMS = { unicode: 0, macintosh: 1, windows: 3 } as const;
const US_ENGLISH = 0x409;

export interface Face {
  path: string;
  family: string;
  weight: number;
  isItalic: boolean;
  /** The wanted characters that this face has. */
  characters: string[];
}

function readAt(file: Deno.FsFile, offset: number, length: number): Buffer {
  const bytes = Buffer.alloc(Math.min(length, MAX_TABLE_SIZE));
  file.seekSync(offset, Deno.SeekMode.Start);
  return bytes.subarray(0, file.readSync(bytes) ?? 0);
}

function records(table: Buffer, start: number, count: number, size: number): Buffer[] {
  if (start + count * size > table.length) throw new RangeError("A font's table is cut short");
  return Array.from({ length: count }, (_, index) => table.subarray(start + index * size));
}

function isInSegments(subtable: Buffer, code: number): boolean {
  const size = subtable.readUInt16BE(6);
  for (let at = 14; at < 14 + size; at += 2) {
    if (subtable.readUInt16BE(at) < code) continue;
    const [first, delta, rangeOffset] = [1, 2, 3].map((array) => subtable.readUInt16BE(at + 2 + array * size));
    if (code < first) return false;
    if (rangeOffset === 0) return (code + delta) % 0x10000 !== 0;
    return subtable.readUInt16BE(at + 2 + 3 * size + rangeOffset + 2 * (code - first)) !== 0;
  }
  return false;
}

function isInGroups(subtable: Buffer, code: number): boolean {
  for (let at = 16, left = subtable.readUInt32BE(12); left > 0; at += 12, left--) {
    if (subtable.readUInt32BE(at + 4) >= code) return subtable.readUInt32BE(at) <= code;
  }
  return false;
}

/** Unicode subtables have format 4 or 12. */
function hasCharacter(cmap: Buffer, character: string): boolean {
  return records(cmap, 4, cmap.readUInt16BE(2), 8).some((record) => {
    if (record.readUInt16BE(0) === PLATFORMS.macintosh) return false;
    const subtable = cmap.subarray(record.readUInt32BE(4));
    const format = subtable.readUInt16BE(0);
    const code = character.codePointAt(0)!;
    return format === 4 ? isInSegments(subtable, code) : format === 12 && isInGroups(subtable, code);
  });
}

/** The name that the renderer knows the font by. */
function familyOf(names: Buffer): string | undefined {
  const all = records(names, 6, names.readUInt16BE(2), NAME_RECORD.size);
  for (const id of [NAME_IDS.typographicFamily, NAME_IDS.family]) {
    const named = all.filter((record) => record.readUInt16BE(NAME_RECORD.id) === id);
    const record = named.find((record) => record.readUInt16BE(NAME_RECORD.language) === US_ENGLISH) ?? named[0];
    if (!record) continue;
    const start = names.readUInt16BE(4) + record.readUInt16BE(NAME_RECORD.offset);
    const encoding = record.readUInt16BE(NAME_RECORD.platform) === PLATFORMS.macintosh ? "macintosh" : "utf-16be";
    return new TextDecoder(encoding).decode(names.subarray(start, start + record.readUInt16BE(NAME_RECORD.length)));
  }
}

function readFace(file: Deno.FsFile, start: number, wanted: string[]): Omit<Face, "path"> | undefined {
  const count = readAt(file, start, 6).readUInt16BE(4);
  const directory = records(readAt(file, start + 12, count * TABLE_RECORD.size), 0, count, TABLE_RECORD.size);
  const tables = new Map(directory.map((record) => [record.toString("latin1", 0, 4), record]));
  // The renderer draws only outlines.
  if (!(tables.has("glyf") || tables.has("CFF ")) || tables.has("sbix")) return undefined;
  function table(tag: string): Buffer {
    const record = tables.get(tag);
    if (!record) throw new RangeError(`A font has no ${tag} table`);
    return readAt(file, record.readUInt32BE(TABLE_RECORD.offset), record.readUInt32BE(TABLE_RECORD.length));
  }
  const cmap = table("cmap");
  const characters = wanted.filter((character) => hasCharacter(cmap, character));
  const family = characters.length > 0 && familyOf(table("name"));
  if (!family) return undefined;
  if (!tables.has("OS/2")) return { family, characters, weight: 400, isItalic: false };
  const os2 = table("OS/2");
  const isItalic = (os2.readUInt16BE(OS2.fsSelection) & 1) === 1;
  return { family, characters, weight: os2.readUInt16BE(OS2.usWeightClass), isItalic };
}

/** The faces in a file that have any of the `wanted` characters. None, if it cannot be read as a font. */
export function facesIn(path: string, wanted: string[]): Face[] {
  try {
    using file = Deno.openSync(path);
    const header = readAt(file, 0, 1024);
    const starts = header.toString("latin1", 0, 4) === COLLECTION_TAG
      ? records(header, 12, header.readUInt32BE(8), 4).map((record) => record.readUInt32BE(0))
      : [0];
    return starts.flatMap((start) => readFace(file, start, wanted) ?? []).map((face) => ({ ...face, path }));
  } catch {
    return [];
  }
}
