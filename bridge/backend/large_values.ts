/** A large value as one HTTP body: the number of parts, the length of each, then its JSON and its binaries. */
import type { EncodedValue } from "./values.ts";

const WORD = 4;

export function packPayload({ json, binaries }: EncodedValue): Uint8Array<ArrayBuffer> {
  const parts = [new TextEncoder().encode(json), ...binaries];
  let offset = WORD * (1 + parts.length);
  const payload = new Uint8Array(parts.reduce((sum, { length }) => sum + length, offset));
  const head = new DataView(payload.buffer);
  head.setUint32(0, parts.length);
  for (const [index, part] of parts.entries()) {
    head.setUint32(WORD * (1 + index), part.length);
    payload.set(part, offset);
    offset += part.length;
  }
  return payload;
}

export function unpackPayload(payload: ArrayBuffer): EncodedValue {
  const head = new DataView(payload);
  const count = head.getUint32(0);
  const parts: Uint8Array[] = [];
  let offset = WORD * (1 + count);
  for (let index = 0; index < count; index++) {
    const length = head.getUint32(WORD * (1 + index));
    parts.push(new Uint8Array(payload, offset, length).slice());
    offset += length;
  }
  return { json: new TextDecoder().decode(parts[0]), binaries: parts.slice(1) };
}
