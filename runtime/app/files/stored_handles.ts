/** The opened items that stored handles name, and those that the user has allowed for every launch. */
import * as v from "valibot";
import { signatureOf, type SignedHandle } from "../../../bridge/protocol/handle_signature.ts";
import { LIMITS } from "../../../bridge/protocol/limits.ts";
import type { Store } from "../store.ts";

/** `root` is where `path` led when the user opened it. */
const PLACE = { path: v.string(), root: v.string(), isDirectory: v.boolean() };
const Stored = v.object({
  /** Ordered from least to most recently used. */
  keys: v.array(v.object({ ...PLACE, key: v.string() })),
  allowed: v.array(v.object({ ...PLACE, write: v.boolean() })),
});

export interface StoredPlace {
  path: string;
  root: string;
  isDirectory: boolean;
}

function isSamePlace(one: StoredPlace, other: StoredPlace): boolean {
  return one.path === other.path && one.root === other.root && one.isDirectory === other.isDirectory;
}

export class StoredHandles {
  #stored?: v.InferOutput<typeof Stored>;
  #fromEarlierLaunches: StoredPlace[] = [];

  constructor(private readonly store: Store) {}

  /** Whether any handle was ever stored. It reads no file, so it is cheap enough for a launch. */
  get wasEverSaved(): boolean {
    return this.store.has("handles");
  }

  keep(key: string, { path, root, isDirectory }: StoredPlace): void {
    const stored = this.#read();
    const others = stored.keys.filter((each) => each.key !== key);
    const isNew = others.length === stored.keys.length;
    stored.keys = [...others, { key, path, root, isDirectory }].slice(-LIMITS.storedHandles);
    this.#save();
    // Write a new key at once: after a crash, the handle that the page is storing would be useless without it.
    if (isNew) this.store.flush();
  }

  /** Finds the item that a cloned handle names. Undefined if its signature is wrong, or its key has been dropped. */
  placeOf(copy: SignedHandle): StoredPlace & { key: string } | undefined {
    return this.#read().keys.findLast(({ path, key }) => path === copy.path && signatureOf(key, copy) === copy.seal);
  }

  wasKeptEarlier(place: StoredPlace): boolean {
    this.#read();
    return this.#fromEarlierLaunches.some((each) => isSamePlace(each, place));
  }

  /** What the user has allowed for this place at every launch, if anything. */
  allowanceOf(place: StoredPlace): { write: boolean } | undefined {
    return this.#read().allowed.find((each) => isSamePlace(each, place));
  }

  allowAlways({ path, root, isDirectory }: StoredPlace, { write }: { write: boolean }): void {
    const stored = this.#read();
    stored.allowed = [...stored.allowed.filter((each) => each.path !== path), { path, root, isDirectory, write }];
    this.#save();
  }

  withdrawAllowances(): void {
    const stored = this.#read();
    if (stored.allowed.length === 0) return;
    stored.allowed = [];
    this.#save();
  }

  #read(): v.InferOutput<typeof Stored> {
    if (!this.#stored) {
      this.#stored = this.store.read("handles", Stored) ?? { keys: [], allowed: [] };
      this.#fromEarlierLaunches = this.#stored.keys;
    }
    return this.#stored;
  }

  #save(): void {
    this.store.save("handles", () => this.#stored);
  }
}
