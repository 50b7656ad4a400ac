/** File and directory handles, on the same scopes as `HTMLtoApp.fs`. */
import type { Entry, Item } from "../../htmltoapp.d.ts";
import type { Location } from "../../protocol/calls.ts";
import { fileOf } from "../files/file_objects.ts";
import { keepPageFor } from "../files/saving.ts";
import { postDraftPart } from "./draft_parts.ts";
import { standard } from "./errors.ts";
import {
  type Access,
  childPathOf,
  isNotFound,
  type Locator,
  pathOf,
  permissionOf,
  permittedLocation,
  rootOf,
} from "./locator.ts";
import { checkedEnum, checkedWritableOptions, type WritableOptions } from "./options.ts";
import { addRecordProperty } from "./records.ts";
import { type Draft, WritableFile } from "./writable.ts";

const locators = new WeakMap<object, Locator>();

/**
 * The locator of one of our handles. Undefined for any other value, such as a handle of the origin's private file
 * system.
 */
export function locatorOrNothing(value: unknown): Locator | undefined {
  return locators.get(value as object);
}

function locatorOf(handle: unknown): Locator {
  const locator = locatorOrNothing(handle);
  if (!locator) throw new TypeError("Not a handle of an opened file or folder");
  return locator;
}

function checkedName(name: unknown): string {
  const text = String(name);
  if (/^\.{0,2}$|[/\0]/.test(text)) throw new TypeError(`"${text}" is not a valid name`);
  return text;
}

function wantsWrite(options?: { mode?: string }): boolean {
  return checkedEnum(options?.mode ?? "read", ["read", "readwrite"], "mode") === "readwrite";
}

function targetOf({ id, base }: Location): Item {
  return { id, relativePath: base } as Item;
}

/** The names that lead from a folder to what is in it. */
function namesBetween(folder: Locator, descendant: Locator): string[] | null {
  const prefix = pathOf(folder).replace(/\/?$/, "/");
  const path = `${pathOf(descendant)}/`;
  return path.startsWith(prefix) ? path.slice(prefix.length).split("/").filter(Boolean) : null;
}

function parentOf(locator: Locator): Locator {
  return { ...locator, relativePath: locator.relativePath.replace(/\/?[^/]*$/, ""), kind: "directory" };
}

export class Handle {
  constructor() {
    throw new TypeError("Illegal constructor");
  }

  get kind(): string {
    return locatorOf(this).kind;
  }

  get name(): string {
    return pathOf(locatorOf(this)).split("/").pop() || "/";
  }

  isSameEntry(other: Handle): Promise<boolean> {
    const locator = locatorOf(this);
    const otherLocator = locatorOrNothing(other);
    return Promise.resolve(otherLocator?.kind === locator.kind && pathOf(otherLocator) === pathOf(locator));
  }

  async getUniqueId(): Promise<string> {
    const locator = locatorOf(this);
    return await standard(locator.access.call("handles.uniqueId", { kind: locator.kind, path: pathOf(locator) }));
  }

  async queryPermission(options?: { mode?: string }): Promise<PermissionState> {
    const state = permissionOf(locatorOf(this), { write: wantsWrite(options), ask: false });
    // A query does not fail for an item that has gone.
    return await standard(state.catch((error) => isNotFound(error) ? "prompt" : Promise.reject(error)));
  }

  async requestPermission(options?: { mode?: string }): Promise<PermissionState> {
    return await standard(permissionOf(locatorOf(this), { write: wantsWrite(options), ask: true }));
  }

  async remove(options?: { recursive?: boolean }): Promise<void> {
    const locator = locatorOf(this);
    const location = await permittedLocation(locator, { write: true });
    await standard(locator.access.call("handles.remove", { ...location, recursive: Boolean(options?.recursive) }));
  }

  /** Takes a name, a folder, or both. */
  async move(destination: Handle | string, newName?: string): Promise<void> {
    const locator = locatorOf(this);
    const isRename = typeof destination !== "object";
    const folder = isRename ? parentOf(locator) : locatorOf(destination);
    const name = checkedName(isRename ? destination : newName ?? this.name);
    if (folder.kind !== "directory") throw new TypeError("The destination must be a directory handle");
    if (locator.relativePath === "" && (isRename || locator.kind === "directory")) {
      throw new DOMException("This needs the folder that holds the item. Have the user pick that", "NotAllowedError");
    }
    if (namesBetween(locator, folder)) {
      throw new DOMException("A folder cannot be moved into itself", "InvalidModificationError");
    }
    const from = await permittedLocation(locator, { write: true });
    const to = { ...await permittedLocation(folder, { write: true }), path: name };
    const { relativePath } = await standard(locator.access.call("handles.move", { from, to }));
    Object.assign(locator, { root: folder.root, relativePath });
  }

  /** As in Chrome, a handle serializes to an empty object. */
  toJSON(): object {
    return {};
  }
}

export class FileHandle extends Handle {
  async getFile(): Promise<File> {
    const locator = locatorOf(this);
    return await standard(fileOf(locator.access, targetOf(await permittedLocation(locator, { write: false }))));
  }

  async createWritable(options?: WritableOptions): Promise<WritableFile> {
    return new WritableFile(await openDraft(this, options));
  }
}

export async function openDraft(handle: Handle, options?: WritableOptions): Promise<Draft> {
  const locator = locatorOf(handle);
  const { call } = locator.access;
  const { keepExistingData, mode } = checkedWritableOptions(options);
  const location = await permittedLocation(locator, { write: true });
  const draft = await standard(call("drafts.open", { ...location, keepExistingData, exclusive: mode === "exclusive" }));
  return {
    mode,
    edit: (edits, { close }) => standard(call("drafts.edit", { draft, edits, close })),
    writePart: (at, bytes) => standard(keepPageFor(postDraftPart(draft, at, bytes))),
    discard: () => standard(call("drafts.discard", { draft })),
  };
}

async function childOf(handle: Handle, given: unknown, kind: Locator["kind"], create: boolean): Promise<Handle> {
  const folder = locatorOf(handle);
  const { fs } = folder.access;
  const name = checkedName(given);
  const target = targetOf(await permittedLocation(folder, { write: create }));

  function createMissing(error: unknown): Promise<Entry> {
    if (!create || !isNotFound(error)) throw error;
    if (kind === "file") return fs.writeText(target, "", name);
    // Another call may have made it meanwhile.
    return fs.createDirectory(target, name).catch((failure) =>
      fs.stat(target, name).catch(() => Promise.reject(failure))
    );
  }

  const finding = fs.stat(target, name).catch(createMissing);
  const entry = await standard(create ? keepPageFor(finding) : finding);
  if (entry.kind !== kind) throw new DOMException(`"${name}" is not a ${kind}`, "TypeMismatchError");
  return adoptHandle({}, { ...folder, relativePath: childPathOf(folder, name), kind });
}

export class DirectoryHandle extends Handle {
  getFileHandle(name: string, options?: { create?: boolean }): Promise<Handle> {
    return childOf(this, name, "file", Boolean(options?.create));
  }

  getDirectoryHandle(name: string, options?: { create?: boolean }): Promise<Handle> {
    return childOf(this, name, "directory", Boolean(options?.create));
  }

  async removeEntry(name: string, options?: { recursive?: boolean }): Promise<void> {
    const folder = locatorOf(this);
    const path = checkedName(name);
    const location = await permittedLocation(folder, { write: true });
    await standard(folder.access.call("handles.remove", { ...location, path, recursive: Boolean(options?.recursive) }));
  }

  resolve(descendant: Handle): Promise<string[] | null> {
    const locator = locatorOrNothing(descendant);
    return Promise.resolve(locator ? namesBetween(locatorOf(this), locator) : null);
  }

  async *values(): AsyncGenerator<Handle> {
    const folder = locatorOf(this);
    const target = targetOf(await permittedLocation(folder, { write: false }));
    const { entries } = await standard(folder.access.fs.list(target));
    for (const { relativePath, kind } of entries) yield adoptHandle({}, { ...folder, relativePath, kind });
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
export function adoptHandle(object: object, locator: Locator): Handle {
  locators.set(object, locator);
  addRecordProperty(object, locator);
  return Object.setPrototypeOf(object, (locator.kind === "directory" ? DirectoryHandle : FileHandle).prototype);
}

export function handleOf(item: Item, access: Access): Handle {
  return adoptHandle({}, { access, root: rootOf(item), relativePath: "", kind: item.kind });
}
