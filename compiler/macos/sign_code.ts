/** Gives Mach-O code an ad-hoc signature. */
import { Buffer } from "node:buffer";
import { viewOf } from "../../common/bytes.ts";
import { type Binary, bytesOf, hashPages, PAGE_SIZE, type Part, partsOf } from "../bytes/binary.ts";
import { sha256 } from "../bytes/hashing.ts";
import type { Architecture } from "../host/targets.ts";
import { entitlementsDer, entitlementsXml } from "./entitlements.ts";
import { joinSlices } from "./fat.ts";
import {
  addLoadCommand,
  alignUp,
  extendStringTable,
  LC_CODE_SIGNATURE,
  LINKEDIT_DATA_COMMAND,
  type MachO,
  malformed,
  parseMachO,
  SEGMENT,
} from "./macho.ts";
import {
  blob,
  CDHASH_SIZE,
  CODE_DIRECTORY,
  CS_ADHOC,
  CS_HASHTYPE_SHA256,
  HASH_SIZE,
  joinBlobs,
  joinedSize,
  MAGIC,
  SLOT,
} from "./signature_format.ts";

const DIRECTORY_VERSION = 0x20400;
const CS_EXECSEG_MAIN_BINARY = 1n;
const SIGNATURE_ALIGNMENT = 16;
const VM_PAGE_SIZE = 16384;

export interface SigningRequest {
  identifier: string;
  /** For a bundle's main executable: what its signature seals besides the code. */
  bundle?: { infoPlist: Uint8Array; codeResources: Uint8Array; entitlements: readonly string[] };
  /** Bytes to add to a slice, just before its signature. */
  trailers?: Partial<Record<Architecture, Uint8Array>>;
}

export interface SignedCode {
  /** The file's content, in order. */
  parts: Part[];
  /** The hash of each slice's code directory. */
  cdhashes: Buffer[];
}

/**
 * An Intel `deno compile` payload is appended after the base binary's signature. So the old signature is cut off only
 * when it ends the file; otherwise it stays behind as dead bytes, and the payload with it.
 */
function sizeWithoutSignature(code: Binary): number {
  if (!parseMachO(code.head, code.size).signature) addLoadCommand(code, LC_CODE_SIGNATURE, LINKEDIT_DATA_COMMAND.size);
  const { signature, linkedit } = parseMachO(code.head, code.size);
  const { dataoff, datasize } = signature!;
  if (dataoff + datasize !== code.size) return code.size;
  if (dataoff < linkedit.fileoff) throw malformed("the signature lies outside __LINKEDIT");
  return dataoff;
}

/** Hashes the first `size` bytes followed by `tail`. Only the head and the last pages need hashing anew. */
function fillPageHashes(hashes: Uint8Array, code: Binary, size: number, tail: Uint8Array): void {
  const wholePages = Math.floor(size / PAGE_SIZE);
  if (code.rest) hashes.set(code.rest.pageHashes.subarray(0, wholePages * HASH_SIZE));
  hashes.set(hashPages(code.head.subarray(0, size)));
  const end = Buffer.concat([bytesOf(code, wholePages * PAGE_SIZE, size), tail]);
  for (let page = 0; page * PAGE_SIZE < end.length; page++) {
    hashes.set(sha256(end.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)), (wholePages + page) * HASH_SIZE);
  }
}

/** A CodeDirectory that lacks only its page hashes, which fill its end. */
function codeDirectory(macho: MachO, identifier: string, sealed: Map<number, Uint8Array>, codeLimit: number): Buffer {
  const name = Buffer.from(`${identifier}\0`);
  const specialSlots = Math.max(...sealed.keys());
  const codeSlots = Math.ceil(codeLimit / PAGE_SIZE);
  const hashOffset = CODE_DIRECTORY.size + name.length + specialSlots * HASH_SIZE;
  const directory = Buffer.alloc(hashOffset + codeSlots * HASH_SIZE);
  directory.writeUInt32BE(MAGIC.codeDirectory);
  directory.writeUInt32BE(directory.length, 4);
  directory.writeUInt32BE(DIRECTORY_VERSION, CODE_DIRECTORY.version);
  directory.writeUInt32BE(CS_ADHOC, CODE_DIRECTORY.flags);
  directory.writeUInt32BE(hashOffset, CODE_DIRECTORY.hashOffset);
  directory.writeUInt32BE(CODE_DIRECTORY.size, CODE_DIRECTORY.identOffset);
  directory.writeUInt32BE(specialSlots, CODE_DIRECTORY.nSpecialSlots);
  directory.writeUInt32BE(codeSlots, CODE_DIRECTORY.nCodeSlots);
  directory.writeUInt32BE(codeLimit, CODE_DIRECTORY.codeLimit);
  directory.writeUInt8(HASH_SIZE, CODE_DIRECTORY.hashSize);
  directory.writeUInt8(CS_HASHTYPE_SHA256, CODE_DIRECTORY.hashType);
  directory.writeUInt8(Math.log2(PAGE_SIZE), CODE_DIRECTORY.pageSize);
  directory.writeBigUInt64BE(BigInt(macho.text.fileoff), CODE_DIRECTORY.execSegBase);
  directory.writeBigUInt64BE(BigInt(macho.text.filesize), CODE_DIRECTORY.execSegLimit);
  directory.writeBigUInt64BE(macho.isExecutable ? CS_EXECSEG_MAIN_BINARY : 0n, CODE_DIRECTORY.execSegFlags);
  directory.set(name, CODE_DIRECTORY.size);
  for (const [slot, content] of sealed) directory.set(sha256(content), hashOffset - slot * HASH_SIZE);
  return directory;
}

function pointHeaderAtSignature(code: Uint8Array, { signature, linkedit }: MachO, offset: number, size: number): void {
  const view = viewOf(code);
  const linkeditSize = offset + size - linkedit.fileoff;
  view.setUint32(signature!.at + LINKEDIT_DATA_COMMAND.dataoff, offset, true);
  view.setUint32(signature!.at + LINKEDIT_DATA_COMMAND.datasize, size, true);
  view.setBigUint64(linkedit.at + SEGMENT.filesize, BigInt(linkeditSize), true);
  view.setBigUint64(linkedit.at + SEGMENT.vmsize, BigInt(alignUp(linkeditSize, VM_PAGE_SIZE)), true);
}

function signSlice(code: Binary, request: SigningRequest): { parts: Part[]; cdhash: Buffer } {
  const { identifier, bundle, trailers } = request;
  const size = sizeWithoutSignature(code);
  const macho = parseMachO(code.head, size);
  const trailer = trailers?.[macho.arch] ?? new Uint8Array();
  const codeLimit = alignUp(size + trailer.length, SIGNATURE_ALIGNMENT);
  const tail = new Uint8Array(codeLimit - size);
  tail.set(trailer);
  if (trailer.length > 0) extendStringTable(code.head, macho, codeLimit);

  const blobs = new Map<number, Uint8Array>([[SLOT.requirements, blob(MAGIC.requirements, new Uint8Array(4))]]);
  if (bundle) {
    blobs.set(SLOT.entitlementsXml, blob(MAGIC.entitlementsXml, entitlementsXml(bundle.entitlements)));
    blobs.set(SLOT.entitlementsDer, blob(MAGIC.entitlementsDer, entitlementsDer(bundle.entitlements)));
  }
  const sealed = new Map(blobs);
  if (bundle) sealed.set(SLOT.infoPlist, bundle.infoPlist).set(SLOT.resources, bundle.codeResources);
  const directory = codeDirectory(macho, identifier, sealed, codeLimit);
  blobs.set(SLOT.codeDirectory, directory).set(SLOT.cms, blob(MAGIC.cms));

  // The header is in the first hashed page, so it must be final before the pages are hashed.
  const signature = new Uint8Array(alignUp(joinedSize(blobs), SIGNATURE_ALIGNMENT));
  pointHeaderAtSignature(code.head, macho, codeLimit, signature.length);
  fillPageHashes(directory.subarray(directory.readUInt32BE(CODE_DIRECTORY.hashOffset)), code, size, tail);
  signature.set(joinBlobs(blobs));
  return { parts: [...partsOf(code, size), tail, signature], cdhash: sha256(directory).subarray(0, CDHASH_SIZE) };
}

/** Signs thin files, changing their headers in place, and joins them if there are several. */
export function signCode(slices: Binary[], request: SigningRequest): SignedCode {
  const signed = slices.map((slice) => signSlice(slice, request));
  return { parts: joinSlices(signed.map(({ parts }) => parts)), cdhashes: signed.map(({ cdhash }) => cdhash) };
}
