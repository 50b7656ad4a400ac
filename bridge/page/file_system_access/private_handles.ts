/** Chrome's methods that WebKit's own handles, those of the origin's private file system, lack. */
import type { Frame } from "../frame.ts";

/** Finds a file of the private file system. `names` is its path from the root. */
export async function privateFileAt(scope: Frame, names: string[]): Promise<FileSystemFileHandle> {
  let folder = await scope.navigator.storage.getDirectory();
  for (const name of names.slice(0, -1)) folder = await folder.getDirectoryHandle(name);
  return await folder.getFileHandle(names[names.length - 1]);
}

async function removeEntryOf(frame: Frame, handle: FileSystemHandle, options?: FileSystemRemoveOptions): Promise<void> {
  let folder = await frame.navigator.storage.getDirectory();
  const names = await folder.resolve(handle);
  if (!names) throw new frame.DOMException(`"${handle.name}" does not exist`, "NotFoundError");
  const name = names.pop();
  if (name === undefined) return await empty(folder);
  for (const parentName of names) folder = await folder.getDirectoryHandle(parentName);
  await folder.removeEntry(name, options);
}

/** Deletes the root's entries, which is what removing the root does in Chrome. */
async function empty(root: FileSystemDirectoryHandle): Promise<void> {
  const names: string[] = [];
  for await (const [name] of root as unknown as AsyncIterable<[string]>) names.push(name);
  for (const name of names) await root.removeEntry(name, { recursive: true });
}

/** Pages look for these on the class before they use any handle, an opened item's too. */
export function completePrivateHandles(frame: Frame): void {
  const methods = {
    queryPermission: () => Promise.resolve("granted"),
    requestPermission: () => Promise.resolve("granted"),
    remove(this: FileSystemHandle, options?: FileSystemRemoveOptions): Promise<void> {
      return removeEntryOf(frame, this, options);
    },
  };
  // Safari has the class from version 15.2.
  const prototype = frame.FileSystemHandle?.prototype;
  if (!prototype) return;
  for (const [name, value] of Object.entries(methods)) {
    if (!(name in prototype)) Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
  }
}
