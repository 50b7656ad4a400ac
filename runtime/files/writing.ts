/** Replaces a file's content. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { nameOf } from "../../common/paths.ts";
import { hasCode } from "../../common/system/errors.ts";
import { lstatOrNothing, writeAll } from "../../common/system/file_io.ts";
import type { FileStatus } from "../../common/system/interface/fs.ts";
import { fs } from "../../common/system/mod.ts";
import { freeTemporaryPath } from "./temporary_names.ts";

export interface Writer {
  appId: string;
  copyAttributes(from: string, to: string): void;
}

export function discard(path: string): void {
  if (lstatOrNothing(path)) fs.remove(path);
}

/** A rename would replace a file that its owner has protected, so this asks the system first. */
export function checkWritable(path: string, existing: FileStatus): void {
  if (!existing.isFile) throw new BridgeError("invalid-argument", `"${nameOf(path)}" is not a file`);
  try {
    fs.open(path, { write: true }).close();
    if (existing.mode! & 0o222) return;
  } catch (error) {
    if (!hasCode(error, "EACCES", "EPERM")) throw error;
  }
  throw new BridgeError("read-only", `"${nameOf(path)}" is read-only`);
}

export function keepMetadata(from: string, { mode, uid, gid }: FileStatus, to: string, writer: Writer): void {
  writer.copyAttributes(from, to);
  try {
    fs.chown(to, uid, gid);
  } catch {
    // Only its owner may give a file away. It is then this user's.
  }
  try {
    fs.chmod(to, mode! & 0o7777);
  } catch (error) {
    // Some file systems have no modes.
    if (!hasCode(error, "EPERM", "ENOTSUP", "EOPNOTSUPP")) throw error;
  }
}

/** `path` is no link. An atomic write leaves the old content or the new, whatever happens meanwhile. */
export function writeFile(path: string, chunks: Iterable<Uint8Array>, atomic: boolean, writer: Writer): void {
  const existing = lstatOrNothing(path);
  if (existing) checkWritable(path, existing);
  const target = atomic ? freeTemporaryPath(path, writer.appId) : path;
  try {
    const creation = atomic ? { createNew: true, mode: existing ? 0o600 : 0o666 } : { create: true, truncate: true };
    using file = fs.open(target, { write: true, ...creation });
    for (const chunk of chunks) writeAll(file, chunk);
    if (!atomic) return;
    if (existing) keepMetadata(path, existing, target, writer);
    file.syncSync();
    fs.rename(target, path);
  } catch (error) {
    if (atomic) discard(target);
    throw error;
  }
}
