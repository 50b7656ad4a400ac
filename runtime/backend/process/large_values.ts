/** Encodes and decodes values, and holds the large ones until they are fetched. */
import type { InlineValue, PayloadPart, SentValue } from "../../../bridge/backend/calls.ts";
import { packPayload, unpackPayload } from "../../../bridge/backend/large_values.ts";
import { decodeValue, type EncodedValue, encodeValue, sizeOf } from "../../../bridge/backend/values.ts";
import { LIMITS } from "../../../bridge/protocol/limits.ts";
import { BridgeError } from "../../../bridge/protocol/messages.ts";

/** How long a payload is kept. A page fetches it at once, unless the page has gone. */
const KEEP_MS = 60_000;

export function inlined({ json, binaries }: EncodedValue): InlineValue {
  return binaries.length === 0 ? { json } : { json, binaries: binaries.map((bytes) => bytes.toBase64()) };
}

export class PayloadStore {
  readonly #held = new Map<string, ArrayBuffer>();
  readonly #incomplete = new Map<string, Uint8Array<ArrayBuffer>>();

  put(id: string, payload: ArrayBuffer): void {
    this.#held.set(id, payload);
    this.#dropLater(id);
  }

  /** The parts come in order. Those whose first went to a back end that has since ended are ignored. */
  putPart({ payload, length, at, base64 }: PayloadPart): void {
    if (at === 0) this.#incomplete.set(payload, new Uint8Array(length));
    const bytes = this.#incomplete.get(payload);
    if (!bytes) return;
    const { written } = bytes.subarray(at).setFromBase64(base64);
    if (at + written < bytes.length) return;
    this.#incomplete.delete(payload);
    this.put(payload, bytes.buffer);
  }

  take(id: string): ArrayBuffer {
    const payload = this.#held.get(id);
    if (!payload) throw new BridgeError("backend-stopped", "The back end no longer has this value. Call it again");
    this.#held.delete(id);
    return payload;
  }

  send(value: unknown): SentValue {
    const encoded = encodeValue(value);
    if (sizeOf(encoded) <= LIMITS.backendInline) return inlined(encoded);
    const payload = crypto.randomUUID();
    this.put(payload, packPayload(encoded).buffer);
    return { payload };
  }

  receive(sent: SentValue): unknown {
    if ("payload" in sent) return decodeValue(unpackPayload(this.take(sent.payload)));
    return decodeValue({ json: sent.json, binaries: sent.binaries?.map((text) => Uint8Array.fromBase64(text)) ?? [] });
  }

  /** A method of its own, so that the timer's closure does not keep the payload alive. */
  #dropLater(id: string): void {
    setTimeout(() => this.#held.delete(id), KEEP_MS);
  }
}
