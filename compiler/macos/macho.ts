/** Reads and extends the header of a thin 64-bit Mach-O file (mach-o/loader.h). Fields are little-endian. */
import { Buffer } from "node:buffer";
import { viewOf } from "../../common/bytes.ts";
import type { Binary } from "../bytes/binary.ts";
import type { Architecture } from "../host/targets.ts";
import { BuildError } from "../reporting/errors.ts";

const MH_MAGIC_64 = 0xFEEDFACF;
const MH_EXECUTE = 2;
const CPU_TYPES: Record<Architecture, number> = { x64: 0x01000007, arm64: 0x0100000C };
export const MACH_HEADER = { size: 32, cputype: 4, cpusubtype: 8, filetype: 12, ncmds: 16, sizeofcmds: 20 } as const;

const LC_SYMTAB = 0x2;
const LC_LOAD_DYLIB = 0xC;
const LC_SEGMENT_64 = 0x19;
export const LC_UUID = 0x1B;
export const LC_CODE_SIGNATURE = 0x1D;
export const SEGMENT = { size: 72, segname: 8, vmsize: 32, fileoff: 40, filesize: 48, nsects: 64 } as const;
const SECTION = { size: 80, offset: 48 } as const;
const DYLIB_COMMAND = { size: 24, name: 8 } as const;
const SYMTAB_COMMAND = { size: 24, stroff: 16, strsize: 20 } as const;
export const UUID_COMMAND = { size: 24, uuid: 8 } as const;
export const LINKEDIT_DATA_COMMAND = { size: 16, dataoff: 8, datasize: 12 } as const;

export interface Segment {
  /** The offset of the segment's load command. */
  at: number;
  fileoff: number;
  filesize: number;
}

export interface MachO {
  arch: Architecture;
  isExecutable: boolean;
  text: Segment;
  linkedit: Segment;
  signature?: { at: number; dataoff: number; datasize: number };
  /** The offsets of the LC_SYMTAB and LC_UUID load commands. */
  symtabCommand?: number;
  uuidCommand?: number;
  /** Where the load commands end, and where the first section begins. */
  commandsEnd: number;
  firstSection: number;
}

export function malformed(problem: string): BuildError {
  return new BuildError(`Malformed Mach-O code: ${problem}`);
}

export function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

export function architectureOf(code: Uint8Array): Architecture | undefined {
  if (code.length < MACH_HEADER.size || viewOf(code).getUint32(0, true) !== MH_MAGIC_64) return undefined;
  const cputype = viewOf(code).getUint32(MACH_HEADER.cputype, true);
  return (["arm64", "x64"] as const).find((arch) => CPU_TYPES[arch] === cputype);
}

/** `code` may be only the start of a file of `fileSize` bytes. */
export function parseMachO(code: Uint8Array, fileSize: number = code.length): MachO {
  const arch = architectureOf(code);
  if (!arch) throw malformed("it is not a 64-bit arm64 or x86_64 file");
  const view = viewOf(code);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));
  const commandsEnd = MACH_HEADER.size + u32(MACH_HEADER.sizeofcmds);
  if (commandsEnd > code.length) throw malformed("the load commands are cut short");

  const segments = new Map<string, Segment>();
  let signature: MachO["signature"];
  let symtabCommand: number | undefined;
  let uuidCommand: number | undefined;
  let firstSection = fileSize;
  for (let at = MACH_HEADER.size, left = u32(MACH_HEADER.ncmds); left > 0; left--, at += u32(at + 4)) {
    const size = at + 8 <= commandsEnd ? u32(at + 4) : 0;
    if (size < 8 || at + size > commandsEnd) throw malformed("a load command has a bad size");
    if (u32(at) === LC_SEGMENT_64) {
      if (size < SEGMENT.size || size !== SEGMENT.size + SECTION.size * u32(at + SEGMENT.nsects)) {
        throw malformed("a segment has a bad size");
      }
      const name = new TextDecoder().decode(code.subarray(at + SEGMENT.segname).subarray(0, 16)).split("\0")[0];
      segments.set(name, { at, fileoff: u64(at + SEGMENT.fileoff), filesize: u64(at + SEGMENT.filesize) });
      for (let section = at + SEGMENT.size; section < at + size; section += SECTION.size) {
        firstSection = Math.min(firstSection, u32(section + SECTION.offset) || Infinity);
      }
    } else if (u32(at) === LC_CODE_SIGNATURE) {
      if (size !== LINKEDIT_DATA_COMMAND.size) throw malformed("the signature's command has a bad size");
      const { dataoff, datasize } = LINKEDIT_DATA_COMMAND;
      signature = { at, dataoff: u32(at + dataoff), datasize: u32(at + datasize) };
    } else if (u32(at) === LC_SYMTAB) {
      if (size !== SYMTAB_COMMAND.size) throw malformed("the symbol table's command has a bad size");
      symtabCommand = at;
    } else if (u32(at) === LC_UUID) {
      if (size !== UUID_COMMAND.size) throw malformed("the UUID's command has a bad size");
      uuidCommand = at;
    }
  }
  const text = segments.get("__TEXT");
  const linkedit = segments.get("__LINKEDIT");
  if (!text || !linkedit) throw malformed("__TEXT or __LINKEDIT is missing");
  if (linkedit.fileoff < commandsEnd || linkedit.fileoff > fileSize) throw malformed("__LINKEDIT is misplaced");
  const isExecutable = u32(MACH_HEADER.filetype) === MH_EXECUTE;
  return { arch, isExecutable, text, linkedit, signature, symtabCommand, uuidCommand, commandsEnd, firstSection };
}

/** Appends a load command in the padding before the first section, changing the head in place. */
export function addLoadCommand({ head: code, size: fileSize }: Binary, type: number, size: number): Buffer {
  const { commandsEnd, firstSection } = parseMachO(code, fileSize);
  if (commandsEnd + size > Math.min(firstSection, code.length)) {
    throw malformed("the header has no room for another load command");
  }
  const bytes = Buffer.from(code.buffer, code.byteOffset, code.length);
  bytes.writeUInt32LE(bytes.readUInt32LE(MACH_HEADER.ncmds) + 1, MACH_HEADER.ncmds);
  bytes.writeUInt32LE(commandsEnd + size - MACH_HEADER.size, MACH_HEADER.sizeofcmds);
  const command = bytes.subarray(commandsEnd, commandsEnd + size).fill(0);
  command.writeUInt32LE(type);
  command.writeUInt32LE(size, 4);
  return command;
}

/** Makes the program load one more library. It goes last, since imports name their library by its position. */
export function addLibrary(code: Binary, installName: string): void {
  const command = addLoadCommand(code, LC_LOAD_DYLIB, alignUp(DYLIB_COMMAND.size + installName.length + 1, 8));
  command.writeUInt32LE(DYLIB_COMMAND.size, DYLIB_COMMAND.name);
  command.write(installName, DYLIB_COMMAND.size);
}

/**
 * Makes the string table, which is the last in `__LINKEDIT`, reach to `end`. Signing tools refuse or drop bytes that
 * belong to no table.
 */
export function extendStringTable(head: Uint8Array, { symtabCommand }: MachO, end: number): void {
  if (!symtabCommand) throw malformed("the symbol table is missing");
  const view = viewOf(head);
  const start = view.getUint32(symtabCommand + SYMTAB_COMMAND.stroff, true);
  view.setUint32(symtabCommand + SYMTAB_COMMAND.strsize, end - start, true);
}
