/** A copy of a handle is data that a page or a worker can change. Its seal shows that it is as the app made it. */
import loadHmac from "./load_hmac.cjs";

/** What a copy says of itself. `path` is that of the opened item. */
export interface SignedHandle {
  path: string;
  relativePath: string;
  kind: "file" | "directory";
  seal: string;
}

/** `key` belongs to the opened item, and is in no copy. */
export function signatureOf(key: string, { relativePath, kind }: Pick<SignedHandle, "relativePath" | "kind">): string {
  return loadHmac().hmacOf(key, JSON.stringify([relativePath, kind]));
}
