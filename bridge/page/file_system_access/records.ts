/** Converts between a page's handles and the records that are cloned in their place. */
import { signatureOf, type SignedHandle } from "../../protocol/handle_signature.ts";
import { type Access, keyedRoots, type Locator, noteKey, type Root } from "./locator.ts";
import { defineRecord, formatRecord } from "./record_format.ts";

function keyOf(root: Root, { call }: Access): string {
  if (root.key === undefined) {
    const key = [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join("-");
    call("handles.keep", { id: root.id!, key });
    noteKey(root, key);
  }
  return root.key!;
}

function recordOf({ access, root, relativePath, kind }: Locator): string {
  if (root.id === undefined) return formatRecord(root.copy!);
  const seal = signatureOf(keyOf(root, access), { relativePath, kind });
  return formatRecord({ path: root.path, relativePath, kind, seal });
}

export function locatorOfCopy(copy: SignedHandle, access: Access): Locator {
  const { path, relativePath, kind, seal } = copy;
  const known = keyedRoots(path).find(({ key }) => signatureOf(key!, copy) === seal);
  return { access, root: known ?? { path, copy }, relativePath, kind };
}

let cloneListener: (() => void) | undefined;

/** Runs `action`, and calls `listener` before the first handle that it clones. An error there fails the cloning. */
export function beforeFirstHandle<T>(listener: () => void, action: () => T): T {
  const outer = cloneListener;
  cloneListener = listener;
  try {
    return action();
  } finally {
    cloneListener = outer;
  }
}

export function addRecordProperty(handle: object, locator: Locator): void {
  defineRecord(handle, () => {
    const listener = cloneListener;
    cloneListener = undefined;
    listener?.();
    return recordOf(locator);
  });
}
