/**
 * A handle as WebKit clones it. WebKit copies an object's own properties and drops its class. So a handle has one
 * property, whose value says what it stands for, and `restoring.ts` makes handles of the copies.
 */
import type { SignedHandle } from "../../protocol/handle_signature.ts";

export const RECORD_PROPERTY = "htmltoapp:handle";
/** Records are kept in IndexedDB, so every later version has to read this one. */
const RECORD_FORMAT = 1;

export function formatRecord({ path, relativePath, kind, seal }: SignedHandle): string {
  return JSON.stringify({ format: RECORD_FORMAT, path, relativePath, kind, seal });
}

/** Returns undefined for a value that is not a record. */
export function parseRecord(record: unknown): SignedHandle | undefined {
  try {
    const { format, path, relativePath, kind, seal } = JSON.parse(record as string);
    if (format !== RECORD_FORMAT || (kind !== "file" && kind !== "directory")) return undefined;
    if ([path, relativePath, seal].some((field) => typeof field !== "string")) return undefined;
    return { path, relativePath, kind, seal };
  } catch {
    return undefined;
  }
}

/** `get` runs each time that the handle is cloned. */
export function defineRecord(handle: object, get: () => string): void {
  Object.defineProperty(handle, RECORD_PROPERTY, { enumerable: true, configurable: true, get });
}
