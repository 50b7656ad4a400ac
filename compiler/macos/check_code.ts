/** Checks the signature of Mach-O code against the code. It does not check a certificate. */
import type { Buffer } from "node:buffer";
import { sha256 } from "../bytes/hashing.ts";
import type { Architecture } from "../host/targets.ts";
import { splitSlices } from "./fat.ts";
import { malformed, parseMachO } from "./macho.ts";
import {
  BLOB_HEADER_SIZE,
  CDHASH_SIZE,
  CODE_DIRECTORY,
  CS_ADHOC,
  CS_HASHTYPE_SHA256,
  HASH_SIZE,
  SLOT,
  splitBlobs,
} from "./signature_format.ts";

const SLOT_NAMES: Record<number, string> = {
  [SLOT.infoPlist]: "Info.plist",
  [SLOT.requirements]: "the requirements",
  [SLOT.resources]: "CodeResources",
  [SLOT.entitlementsXml]: "the entitlements",
  [SLOT.entitlementsDer]: "the DER entitlements",
};

/** `CS_RUNTIME` in cs_blobs.h: the code runs under the hardened runtime. */
const CS_RUNTIME = 0x10000;
/** The CodeDirectory's `teamOffset`, which is zero where the signer has no team. */
const TEAM_OFFSET = 48;

export interface SliceSignature {
  arch: Architecture;
  identifier: string;
  adHoc: boolean;
  hardened: boolean;
  team?: string;
  cdhash: string;
  /** The signature's entitlements, as an XML property list. */
  entitlements?: string;
  /** What differs from what was signed. */
  changed: string[];
}

/** Signers that serve old systems put SHA-1 in the first directory and SHA-256 in an alternate. */
function sha256Directory(blobs: Map<number, Buffer>): Buffer {
  const directory = [SLOT.codeDirectory, SLOT.firstAlternateDirectory].map((slot) => blobs.get(slot))
    .find((each) => each && each.length >= CODE_DIRECTORY.size && each[CODE_DIRECTORY.hashType] === CS_HASHTYPE_SHA256);
  if (!directory) throw malformed("the signature has no SHA-256 CodeDirectory");
  return directory;
}

function checkSlice(slice: Uint8Array, bundleFiles: Map<number, Uint8Array>): SliceSignature {
  const { arch, signature } = parseMachO(slice);
  if (!signature) throw malformed("it is not signed");
  if (signature.dataoff + signature.datasize !== slice.length) throw malformed("the signature does not end the file");
  const code = slice.subarray(0, signature.dataoff);
  const blobs = splitBlobs(slice.subarray(signature.dataoff));
  const directory = sha256Directory(blobs);
  const field = (offset: number): number => directory.readUInt32BE(offset);
  const matches = (index: number, content: Uint8Array): boolean => {
    const at = field(CODE_DIRECTORY.hashOffset) + index * HASH_SIZE;
    return at >= 0 && sha256(content).equals(directory.subarray(at, at + HASH_SIZE));
  };

  const pageSize = 2 ** directory[CODE_DIRECTORY.pageSize];
  const pages = field(CODE_DIRECTORY.nCodeSlots);
  let intact = field(CODE_DIRECTORY.codeLimit) === code.length && pages === Math.ceil(code.length / pageSize);
  for (let page = 0; intact && page < pages; page++) {
    intact = matches(page, code.subarray(page * pageSize, (page + 1) * pageSize));
  }
  const changed = intact ? [] : ["the code"];
  for (const [slot, content] of [...bundleFiles, ...blobs]) {
    if (slot in SLOT_NAMES && !matches(-slot, content)) changed.push(SLOT_NAMES[slot]);
  }
  const textAt = (offset: number): string => directory.toString("utf8", offset, directory.indexOf(0, offset));
  return {
    arch,
    identifier: textAt(field(CODE_DIRECTORY.identOffset)),
    adHoc: (field(CODE_DIRECTORY.flags) & CS_ADHOC) !== 0,
    hardened: (field(CODE_DIRECTORY.flags) & CS_RUNTIME) !== 0,
    team: field(TEAM_OFFSET) === 0 ? undefined : textAt(field(TEAM_OFFSET)),
    cdhash: sha256(directory).toString("hex", 0, CDHASH_SIZE),
    entitlements: blobs.get(SLOT.entitlementsXml)?.toString("utf8", BLOB_HEADER_SIZE),
    changed,
  };
}

/**
 * `bundleFiles` holds, by slot, the files that a bundle's main executable seals.
 * @throws {BuildError} If the file or its signature cannot be read as such.
 */
export function checkCode(file: Uint8Array, bundleFiles: Map<number, Uint8Array> = new Map()): SliceSignature[] {
  return splitSlices(file).map((slice) => checkSlice(slice, bundleFiles));
}
