/** Handles in a worker. Each holds a signed copy, and has the page call its methods. */
import type { SignedHandle } from "../../../protocol/handle_signature.ts";
import { checkedWritableOptions, type WritableOptions } from "../options.ts";
import { defineRecord, formatRecord } from "../record_format.ts";
import type { PLAIN_METHODS } from "../worker_messages.ts";
import { WritableFile } from "../writable.ts";
import { askPage } from "./link.ts";

const copies = new WeakMap<object, SignedHandle>();

function copyOf(handle: object): SignedHandle {
  const copy = copies.get(handle);
  if (!copy) throw new TypeError("Not a handle of an opened file or folder");
  return copy;
}

function callInPage<T>(handle: Handle, method: typeof PLAIN_METHODS[number], ...args: unknown[]): Promise<T> {
  return askPage({ type: "call", handle, method, args });
}

/** Safari cannot clone a handle of the origin's private file system, and none is related to one of these. */
function ownOrNull(handle: object): object | null {
  return copies.has(handle) ? handle : null;
}

export class Handle {
  constructor() {
    throw new TypeError("Illegal constructor");
  }

  get kind(): string {
    return copyOf(this).kind;
  }

  get name(): string {
    const { path, relativePath } = copyOf(this);
    return (relativePath || path).split("/").pop() || "/";
  }

  isSameEntry(other: Handle): Promise<boolean> {
    return callInPage(this, "isSameEntry", ownOrNull(other));
  }

  getUniqueId(): Promise<string> {
    return callInPage(this, "getUniqueId");
  }

  queryPermission(options?: { mode?: string }): Promise<PermissionState> {
    return callInPage(this, "queryPermission", { mode: options?.mode });
  }

  /** As in Chrome, only a page can ask the user. */
  requestPermission(options?: { mode?: string }): Promise<PermissionState> {
    return this.queryPermission(options);
  }

  remove(options?: { recursive?: boolean }): Promise<void> {
    return callInPage(this, "remove", { recursive: options?.recursive });
  }

  async move(...args: unknown[]): Promise<void> {
    copies.set(this, copyOf(await askPage({ type: "move", handle: this, args })));
  }

  toJSON(): object {
    return {};
  }
}

export class FileHandle extends Handle {
  getFile(): Promise<File> {
    return callInPage(this, "getFile");
  }

  async createWritable(given?: WritableOptions): Promise<WritableFile> {
    const options = checkedWritableOptions(given);
    const draft = await askPage<number>({ type: "openDraft", handle: this, options });
    return new WritableFile({
      mode: options.mode,
      edit: (edits, { close }) => askPage({ type: "editDraft", draft, edits, close }),
      writePart: (at, bytes) => askPage({ type: "writePart", draft, at, bytes }),
      discard: () => askPage({ type: "discardDraft", draft }),
    });
  }

  /** Rejects, as Chrome does outside the origin's private file system. */
  createSyncAccessHandle(): Promise<never> {
    const message = "Only files of the origin's private file system have access handles. Use createWritable()";
    return Promise.reject(new DOMException(message, "InvalidStateError"));
  }
}

export class DirectoryHandle extends Handle {
  getFileHandle(name: string, options?: { create?: boolean }): Promise<Handle> {
    return callInPage(this, "getFileHandle", String(name), { create: options?.create });
  }

  getDirectoryHandle(name: string, options?: { create?: boolean }): Promise<Handle> {
    return callInPage(this, "getDirectoryHandle", String(name), { create: options?.create });
  }

  removeEntry(name: string, options?: { recursive?: boolean }): Promise<void> {
    return callInPage(this, "removeEntry", String(name), { recursive: options?.recursive });
  }

  resolve(descendant: Handle): Promise<string[] | null> {
    return callInPage(this, "resolve", ownOrNull(descendant));
  }

  async *values(): AsyncGenerator<Handle> {
    yield* await askPage<Handle[]>({ type: "list", handle: this });
  }

  async *keys(): AsyncGenerator<string> {
    for await (const { name } of this.values()) yield name;
  }

  async *entries(): AsyncGenerator<[string, Handle]> {
    for await (const handle of this.values()) yield [handle.name, handle];
  }

  [Symbol.asyncIterator](): AsyncGenerator<[string, Handle]> {
    return this.entries();
  }
}

/** Turns a plain object into a handle. */
export function adoptHandle(object: object, copy: SignedHandle): void {
  copies.set(object, copy);
  defineRecord(object, () => formatRecord(copyOf(object)));
  Object.setPrototypeOf(object, (copy.kind === "directory" ? DirectoryHandle : FileHandle).prototype);
}
