/** Finds the copies of handles in the cloned values that a page or a worker receives. */
import type { SignedHandle } from "../../protocol/handle_signature.ts";
import type { Frame } from "../frame.ts";
import { parseRecord, RECORD_PROPERTY } from "./record_format.ts";

/** Turns a copy into a handle, in place. */
export type Adopt = (object: object, copy: SignedHandle) => void;

/** How many objects of a value are searched while nothing suggests that the app has handles. */
const QUICK_SEARCH_LIMIT = 1000;

/**
 * Values that were searched already. A getter returns the same value each time, and the page may have changed it since.
 */
const visitedValues = new WeakSet<object>();

/** The prototype of most cloned objects. Others are recognized by their tag, since they may belong to another frame. */
const PLAIN = Object.prototype;

function childrenOf(value: object, limit: number): unknown[] {
  if (Array.isArray(value) && value.length > limit) return value.slice(0, limit);
  if (Array.isArray(value) || Object.getPrototypeOf(value) === PLAIN) return Object.values(value);
  switch (PLAIN.toString.call(value)) {
    case "[object Object]":
      return Object.values(value);
    case "[object Map]":
      return [...value as Map<unknown, unknown>].flat();
    case "[object Set]":
      return [...value as Set<unknown>];
    default:
      return [];
  }
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** Searches breadth first, through at most `limit` objects. Returns whether it found a copy of a handle. */
function search(value: object, adopt: Adopt, limit: number): boolean {
  const objects: object[] = [value];
  // Only an object that holds others can be part of a circle, and a set of all would cost more than the walk.
  const parents = new Set<object>();
  let hasFound = false;
  for (const object of objects) {
    const copy = RECORD_PROPERTY in object && parseRecord(object[RECORD_PROPERTY]);
    if (copy) {
      adopt(object, copy);
      hasFound = true;
      continue;
    }
    if (objects.length > limit) continue;
    const children = childrenOf(object, limit);
    if (!children.some(isObject) || parents.has(object)) continue;
    parents.add(object);
    for (const child of children) {
      if (isObject(child)) objects.push(child);
    }
  }
  return hasFound;
}

/** Changes the copies in place, so that shared references and circles stay as they are. */
export function restoreHandles<T>(value: T, adopt: Adopt, { isExpected }: { isExpected: boolean }): T {
  if (!isObject(value) || visitedValues.has(value)) return value;
  visitedValues.add(value);
  if (isExpected || search(value, () => {}, QUICK_SEARCH_LIMIT)) search(value, adopt, Infinity);
  return value;
}

/** Has `restore` see each value that a getter gives. */
export function wrapGetter<T extends object>(
  prototype: T,
  name: keyof T,
  restore: (value: unknown, holder: T) => unknown,
): void {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, name)!;
  Object.defineProperty(prototype, name, {
    ...descriptor,
    get(this: T): unknown {
      return restore(descriptor.get!.call(this), this);
    },
  });
}

export function wrapIndexedDbGetters(scope: Frame, restore: (value: unknown) => unknown): void {
  wrapGetter(scope.IDBRequest.prototype, "result", restore);
  wrapGetter(scope.IDBCursorWithValue.prototype, "value", restore);
}
