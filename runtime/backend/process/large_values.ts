/** Turns values into what travels, and holds the large ones until they are taken. */
import type { InlineValue, ParcelPart, SentValue } from "../../../bridge/backend/calls.ts";
import { packParcel, unpackParcel } from "../../../bridge/backend/large_values.ts";
import { decodeValue, type EncodedValue, encodeValue, sizeOf } from "../../../bridge/backend/values.ts";
import { LIMITS } from "../../../bridge/protocol/limits.ts";
import { BridgeError } from "../../../bridge/protocol/messages.ts";

/** A page takes its parcel at once, unless it has gone. */
const KEEP_MS = 60_000;

export function inlined({ json, binaries }: EncodedValue): InlineValue {
  return binaries.length === 0 ? { json } : { json, binaries: binaries.map((bytes) => bytes.toBase64()) };
}

export class Parcels {
  readonly #held = new Map<string, ArrayBuffer>();
  readonly #incomplete = new Map<string, Uint8Array<ArrayBuffer>>();

  leave(id: string, parcel: ArrayBuffer): void {
    this.#held.set(id, parcel);
    this.#dropLater(id);
  }

  /** The parts come in order. Those whose first went to a back end that has since ended are ignored. */
  leavePart({ parcel, length, at, base64 }: ParcelPart): void {
    if (at === 0) this.#incomplete.set(parcel, new Uint8Array(length));
    const bytes = this.#incomplete.get(parcel);
    if (!bytes) return;
    const { written } = bytes.subarray(at).setFromBase64(base64);
    if (at + written < bytes.length) return;
    this.#incomplete.delete(parcel);
    this.leave(parcel, bytes.buffer);
  }

  take(id: string): ArrayBuffer {
    const parcel = this.#held.get(id);
    if (!parcel) throw new BridgeError("backend-stopped", "The back end no longer has this value. Call it again");
    this.#held.delete(id);
    return parcel;
  }

  send(value: unknown): SentValue {
    const encoded = encodeValue(value);
    if (sizeOf(encoded) <= LIMITS.backendInline) return inlined(encoded);
    const parcel = crypto.randomUUID();
    this.leave(parcel, packParcel(encoded).buffer);
    return { parcel };
  }

  receive(sent: SentValue): unknown {
    if ("parcel" in sent) return decodeValue(unpackParcel(this.take(sent.parcel)));
    return decodeValue({ json: sent.json, binaries: sent.binaries?.map((text) => Uint8Array.fromBase64(text)) ?? [] });
  }

  /** Apart, so that the timer does not hold on to the parcel. */
  #dropLater(id: string): void {
    setTimeout(() => this.#held.delete(id), KEEP_MS);
  }
}
