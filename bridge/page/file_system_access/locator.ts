/** What a handle stands for, and the permission that it has. */
import type { FileBridge, Item, Place } from "../../htmltoapp.d.ts";
import type { Location } from "../../protocol/calls.ts";
import type { SignedHandle } from "../../protocol/handle_signature.ts";
import { BridgeError } from "../../protocol/messages.ts";
import type { Channel } from "../channel.ts";
import type { Frame } from "../frame.ts";
import { standard } from "./errors.ts";

/** What the handles of one frame work with. */
export interface Access {
  call: Channel["call"];
  fs: FileBridge;
  frame: Frame;
}

/** The opened item that a handle lies in. */
export interface Root {
  path: string;
  id?: string;
  /** The key that signs the copies of this item's handles. */
  key?: string;
  /** What the handle was restored from. The runtime gives the `id` and the `key` for it. */
  copy?: SignedHandle;
}

export interface Locator {
  access: Access;
  root: Root;
  relativePath: string;
  kind: Place["kind"];
}

const rootsById = new Map<string, Root>();

export function rootOf({ id, path }: Item): Root {
  const root = rootsById.get(id) ?? { id, path };
  rootsById.set(id, root);
  return root;
}

const keyedRootsByPath = new Map<string, Root[]>();

/** The opened items at this path whose keys the page has, one for each key. */
export function keyedRoots(path: string): Root[] {
  return keyedRootsByPath.get(path) ?? [];
}

export function hasAnyKey(): boolean {
  return keyedRootsByPath.size > 0;
}

export function noteKey(root: Root, key: string): void {
  root.key = key;
  const known = keyedRoots(root.path);
  if (!known.some((each) => each.key === key)) keyedRootsByPath.set(root.path, [...known, root]);
}

export function pathOf({ root, relativePath }: Locator): string {
  return relativePath ? `${root.path.replace(/\/$/, "")}/${relativePath}` : root.path;
}

export function childPathOf({ relativePath }: Locator, name: string): string {
  return relativePath ? `${relativePath}/${name}` : name;
}

export async function permissionOf(
  { access: { call }, root }: Locator,
  { write, ask }: { write: boolean; ask: boolean },
): Promise<PermissionState> {
  if (root.id === undefined) {
    const renewed = await call("handles.renew", { ...root.copy!, write, ask });
    if (typeof renewed === "string") return renewed;
    root.id = renewed.id;
    noteKey(root, renewed.key);
  }
  return write ? await call("items.mayWrite", { id: root.id, ask }) : "granted";
}

/** As in Chrome, a change may ask the user, and reading never does. */
export async function permittedLocation(locator: Locator, { write }: { write: boolean }): Promise<Location> {
  const state = await standard(permissionOf(locator, { write, ask: write }));
  if (state === "prompt") throw new DOMException("Call requestPermission() on this handle first", "NotAllowedError");
  if (state === "denied") throw new DOMException("The user did not allow this", "NotAllowedError");
  return { id: locator.root.id!, base: locator.relativePath, path: "" };
}

export function isNotFound(error: unknown): boolean {
  return error instanceof BridgeError && error.code === "not-found";
}
