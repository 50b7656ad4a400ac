/** A page or a worker can change a cloned handle. Its signature shows that it is as the app made it. */
import loadHmac from "./load_hmac.cjs";

/**
 * A cloned handle. `path` is that of the opened item. `seal` is the signature, under the name that stored handles use.
 */
export interface SignedHandle {
  path: string;
  relativePath: string;
  kind: "file" | "directory";
  seal: string;
}

/** Signs a handle. `key` belongs to the opened item, and is never part of a copy. */
export function signatureOf(key: string, { relativePath, kind }: Pick<SignedHandle, "relativePath" | "kind">): string {
  return loadHmac().hmacOf(key, JSON.stringify([relativePath, kind]));
}
