/** Long content crosses the bridge in parts, so that no one message holds up the window. */
import type { Download, Upload } from "../../protocol/calls.ts";
import { LIMITS, PART_SIZE } from "../../protocol/limits.ts";
import { BridgeError } from "../../protocol/messages.ts";
import type { Channel } from "../channel.ts";

/** Native Base64 methods, which Safari has from version 18.2. */
interface Base64Methods {
  toBase64?(): string;
  fromBase64?(text: string): Uint8Array;
}

export function toBase64(bytes: Uint8Array): string {
  const native = (bytes as Base64Methods).toBase64?.();
  if (native !== undefined) return native;
  let binary = "";
  for (let at = 0; at < bytes.length; at += 8192) binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(binary);
}

export function fromBase64(text: string): Uint8Array {
  const native = (Uint8Array as Base64Methods).fromBase64?.(text);
  if (native) return native;
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** The bytes of a buffer or a view from any frame, without a copy. */
export function bytesOf(source: unknown): Uint8Array<ArrayBuffer> | undefined {
  if (ArrayBuffer.isView(source)) {
    return new Uint8Array(source.buffer as ArrayBuffer, source.byteOffset, source.byteLength);
  }
  if (Object.prototype.toString.call(source) === "[object ArrayBuffer]") return new Uint8Array(source as ArrayBuffer);
}

/** A random id, so that no two documents choose the same. */
export function newNumber(): number {
  return Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);
}

/** Sends all but the last part at once, so that the call which carries the result keeps its place among calls. */
export function upload({ call }: Channel, content: string | Uint8Array): Upload {
  if (content.length > LIMITS.bytes) throw new BridgeError("too-large", "At most 1 GiB can be written at once");
  const partAt = (at: number): string =>
    typeof content === "string" ? content.slice(at, at + PART_SIZE) : toBase64(content.subarray(at, at + PART_SIZE));
  const staged = content.length > PART_SIZE ? newNumber() : undefined;
  let at = 0;
  // A part that is lost fails the call that needs it.
  for (; content.length - at > PART_SIZE; at += PART_SIZE) {
    call("content.stage", { staged: staged!, part: partAt(at) }).catch(() => {});
  }
  return { staged, parts: at / PART_SIZE, last: partAt(at) };
}

async function* partsOf({ call }: Channel, { first, held }: Download): AsyncGenerator<string> {
  yield first;
  while (held !== undefined) {
    const part = await call("content.take", { held });
    if (part === null) return;
    yield part;
  }
}

export async function downloadText(channel: Channel, download: Download): Promise<string> {
  let text = "";
  for await (const part of partsOf(channel, download)) text += part;
  return text;
}

export async function downloadBytes(channel: Channel, download: Download): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(download.length);
  let at = 0;
  for await (const part of partsOf(channel, download)) {
    const decoded = fromBase64(part);
    bytes.set(decoded, at);
    at += decoded.length;
  }
  return bytes;
}
