/** Loads yauzl, and types the parts of it that are used. */
import type { Buffer } from "node:buffer";
import { loadCommonJs } from "../embedded/common_js.ts";

export interface ZipEntry {
  fileNameRaw: Buffer;
  generalPurposeBitFlag: number;
  extraFields: { id: number }[];
  externalFileAttributes: number;
  compressionMethod: number;
  uncompressedSize: number;
  crc32: number;
  isEncrypted(): boolean;
}

export interface ZipFile {
  entryCount: number;
  eachEntry(): AsyncIterable<ZipEntry>;
  openReadStreamPromise(entry: ZipEntry): Promise<AsyncIterable<Uint8Array>>;
  close(): void;
}

export interface Yauzl {
  openPromise(path: string, options: { decodeStrings: boolean; autoClose: boolean }): Promise<ZipFile>;
  getFileNameLowLevel(flags: number, name: Buffer, extraFields: ZipEntry["extraFields"], isStrict: boolean): string;
}

export async function loadYauzl(): Promise<Yauzl> {
  return (await loadCommonJs(() => import("yauzl"))).default;
}
