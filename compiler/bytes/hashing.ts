import type { Buffer } from "node:buffer";
import { createHash, hash } from "node:crypto";

/** The buffer is small because fresh memory costs more than further reads do. */
const READ_SIZE = 1 << 17;

export function sha256(data: Uint8Array | string): Buffer {
  return hash("sha256", data, "buffer");
}

/** Reads a file of any size with flat memory. Each chunk is overwritten by the next. */
export function* readInChunks(path: string): Generator<Uint8Array> {
  using file = Deno.openSync(path);
  const buffer = new Uint8Array(Math.min(file.statSync().size + 1, READ_SIZE));
  for (let count = file.readSync(buffer); count; count = file.readSync(buffer)) yield buffer.subarray(0, count);
}

export function sha256OfFile(path: string): Buffer {
  const running = createHash("sha256");
  for (const chunk of readInChunks(path)) running.update(chunk);
  return running.digest();
}
