/** Unpacks a zip file that anyone may have made. Nothing is written outside the given folder. */
import { dirname, join, posix } from "node:path";
import { crc32 } from "node:zlib";
import { hasParentSegment, isInside } from "../../common/paths.ts";
import { hasCode } from "../../common/system/errors.ts";
import { tryStat, writeAll } from "../../common/system/file_io.ts";
import { isUtf8 } from "../../common/text/encoding.ts";
import { unpackedMode } from "../app/files.ts";
import { INPUT_LIMITS } from "../input/limits.ts";
import { BuildError, InputError, reasonOf } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { loadYauzl, type Yauzl, type ZipEntry, type ZipFile } from "./yauzl.ts";

const UTF8_NAMES = 1 << 11;
const UNICODE_PATH_FIELD = 0x7075;
const METHODS = { stored: 0, deflated: 8 } as const;
const MODE = { typeMask: 0o170000, folder: 0o040000, link: 0o120000 } as const;
const MAX_LINK_SIZE = 4096;
const UNPACK_IT = "Unpack it yourself, and pass the folder.";

interface Member {
  entry: ZipEntry;
  name: string;
  mode: number;
}

/** Finder and `zip` write UTF-8 without saying so. */
function nameOf(yauzl: Yauzl, { fileNameRaw, generalPurposeBitFlag, extraFields }: ZipEntry): string {
  const flags = isUtf8(fileNameRaw) ? UTF8_NAMES : generalPurposeBitFlag;
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

function hasLegacyName({ entry }: Member): boolean {
  return !isUtf8(entry.fileNameRaw) && !entry.extraFields.some(({ id }) => id === UNICODE_PATH_FIELD);
}

function escapeError(path: string, name: string): InputError {
  return new InputError(`"${path}" holds "${name}", which leads outside it. Zip the site again from its own folder.`);
}

async function checkedMembers(zip: ZipFile, path: string): Promise<Member[]> {
  if (zip.entryCount > INPUT_LIMITS.zipEntries) {
    throw new InputError(`"${path}" holds more than ${INPUT_LIMITS.zipEntries} files. ${UNPACK_IT}`);
  }
  const yauzl = await loadYauzl();
  const members: Member[] = [];
  let size = 0;
  for await (const entry of zip.eachEntry()) {
    const name = nameOf(yauzl, entry);
    if (name !== "/" && /^([a-z]:)?\//i.test(name) || hasParentSegment(name)) throw escapeError(path, name);
    if (entry.isEncrypted()) throw new InputError(`"${path}" is protected by a password. ${UNPACK_IT}`);
    if (entry.compressionMethod !== METHODS.stored && entry.compressionMethod !== METHODS.deflated) {
      throw new InputError(`"${path}" is compressed with a method other than Deflate. ${UNPACK_IT}`);
    }
    // yauzl stops reading an entry that outgrows its stated size.
    size += entry.uncompressedSize;
    if (size > INPUT_LIMITS.unpackedZip) {
      throw new InputError(`"${path}" unpacks to more than ${INPUT_LIMITS.unpackedZip / 2 ** 30} GiB. ${UNPACK_IT}`);
    }
    members.push({ entry, name, mode: entry.externalFileAttributes >>> 16 });
  }
  return members;
}

async function writeMember(zip: ZipFile, { entry, name, mode }: Member, destination: string): Promise<void> {
  using file = Deno.openSync(destination, { write: true, createNew: true });
  let crc = 0;
  for await (const chunk of await zip.openReadStreamPromise(entry)) {
    crc = crc32(chunk, crc);
    writeAll(file, chunk);
  }
  if (crc !== entry.crc32) throw new Error(`"${name}" fails its checksum`);
  Deno.chmodSync(destination, unpackedMode(mode));
}

/** Each link has been written as a file that holds its target. They come last, so that no file is written through one. */
function makeLinks(names: string[], folder: string, path: string): void {
  for (const name of names) {
    const link = join(folder, name);
    const target = Deno.readTextFileSync(link);
    if (!isInside(folder, posix.resolve(dirname(link), target))) throw escapeError(path, name);
    Deno.removeSync(link);
    Deno.symlinkSync(target, link);
  }
  for (const name of names) {
    const link = join(folder, name);
    if (tryStat(link) && !isInside(folder, Deno.realPathSync(link))) throw escapeError(path, name);
  }
}

async function unpackMembers(zip: ZipFile, path: string, folder: string, reporter: Reporter): Promise<void> {
  const members = await checkedMembers(zip, path);
  const legacy = members.find(hasLegacyName);
  if (legacy) {
    reporter.warn(
      `"${path}" does not say how its names are encoded. If "${legacy.name}" is wrong, unpack it yourself.`,
    );
  }
  const links: string[] = [];
  for (const [index, member] of members.entries()) {
    reporter.progress("Unpacking the zip file", index / members.length);
    const type = member.mode & MODE.typeMask;
    if (member.name.endsWith("/") || type === MODE.folder) continue;
    const destination = join(folder, member.name);
    Deno.mkdirSync(dirname(destination), { recursive: true });
    await writeMember(zip, member, destination);
    if (type === MODE.link && member.entry.uncompressedSize <= MAX_LINK_SIZE) links.push(member.name);
  }
  makeLinks(links, folder, path);
}

function unpackingError(path: string, cause: unknown): BuildError {
  if (cause instanceof BuildError) return cause;
  if (cause instanceof Deno.errors.AlreadyExists || cause instanceof Deno.errors.NotADirectory) {
    return new InputError(`"${path}" holds two files of one name. ${UNPACK_IT}`, { cause });
  }
  if (hasCode(cause, "ENOSPC", "EDQUOT")) {
    return new BuildError(`No room to unpack "${path}". Make some, or set TMPDIR to another folder.`, { cause });
  }
  return new InputError(`Cannot read "${path}" as a zip file: ${reasonOf(cause)}. Get or make it again.`, { cause });
}

/** `folder` is the real path of an empty folder. */
export async function unpackZip(path: string, folder: string, reporter: Reporter): Promise<void> {
  const yauzl = await loadYauzl();
  let zip: ZipFile | undefined;
  try {
    zip = await yauzl.openPromise(path, { decodeStrings: false, autoClose: false });
    await unpackMembers(zip, path, folder, reporter);
  } catch (cause) {
    throw unpackingError(path, cause);
  } finally {
    zip?.close();
  }
}
