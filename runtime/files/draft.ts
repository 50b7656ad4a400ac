/** What a writable stream has written so far: a hidden file beside its target, which it replaces in one step. */
import type { DraftEdit } from "../../bridge/protocol/handle_calls.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { nameOf } from "../../common/paths.ts";
import { lstatOrNothing, writeAll } from "../../common/system/file_io.ts";
import type { FileHandle } from "../../common/system/interface/fs.ts";
import { fs } from "../../common/system/mod.ts";
import type { Lock } from "./locks.ts";
import { freeTemporaryPath } from "./temporary_names.ts";
import { checkWritable, keepMetadata, type Writer } from "./writing.ts";

/** A new buffer for each part of a long stream would cost more than the writing, and would be freed late. */
let scratch = new Uint8Array(0);

/** The result holds until the next call. */
function decodeInScratch(base64: string): Uint8Array {
  if (scratch.length < base64.length) scratch = new Uint8Array(base64.length);
  try {
    return scratch.subarray(0, scratch.setFromBase64(base64).written);
  } catch {
    throw new BridgeError("invalid-argument", "The data is not Base64");
  }
}

/** It holds no file open between calls, so a page may have thousands. */
export class Draft {
  /** Empty until it is created. */
  #path = "";
  #inode?: number | null;

  constructor(readonly lock: Lock, private readonly writer: Writer) {}

  create({ keepExistingData }: { keepExistingData: boolean }): void {
    const { diskPath, slot } = this.lock;
    checkWritable(diskPath, fs.lstat(diskPath));
    this.#path = freeTemporaryPath(diskPath, this.writer.appId, `draft ${slot}`);
    fs.open(this.#path, { write: true, createNew: true, mode: 0o600 }).close();
    if (keepExistingData) fs.copyFile(diskPath, this.#path);
    this.#inode = fs.lstat(this.#path).ino;
  }

  edit(edits: DraftEdit[]): void {
    using file = this.#open();
    for (const edit of edits) {
      if ("size" in edit) {
        file.truncateSync(edit.size);
      } else {
        if (edit.data === "" && edit.at > file.statSync().size) file.truncateSync(edit.at);
        file.seekSync(edit.at, 0);
        writeAll(file, decodeInScratch(edit.data));
      }
    }
  }

  write(at: number, bytes: Uint8Array): void {
    using file = this.#open();
    file.seekSync(at, 0);
    writeAll(file, bytes);
  }

  replaceTarget(): void {
    const { diskPath } = this.lock;
    using file = this.#open();
    const existing = lstatOrNothing(diskPath);
    if (existing) {
      checkWritable(diskPath, existing);
      keepMetadata(diskPath, existing, this.#path, this.writer);
    }
    file.syncSync();
    fs.rename(this.#path, diskPath);
  }

  discard(): void {
    if (lstatOrNothing(this.#path)?.isFile) fs.remove(this.#path);
  }

  /** Between two calls, a page could have moved a link into the draft's place. */
  #open(): FileHandle {
    const found = lstatOrNothing(this.#path);
    if (!found?.isFile || found.ino !== this.#inode) {
      throw new BridgeError(
        "not-found",
        `The folder of "${nameOf(this.lock.diskPath)}" has changed. Nothing was saved`,
      );
    }
    return fs.open(this.#path, { write: true });
  }
}
