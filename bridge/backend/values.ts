/**
 * Values between a page and the back end. They travel as JSON in which `{ "$": kind, "v": … }` stands for what JSON
 * lacks, with binary data beside it.
 */
import { LIMITS } from "../protocol/limits.ts";
import { BridgeError } from "../protocol/messages.ts";
import type { ErrorFields } from "./calls.ts";

export interface EncodedValue {
  json: string;
  binaries: Uint8Array[];
}

const TYPED_ARRAY = /^(Big|Float|Int|Uint)\w+Array$/;
const STANDARD_ERROR = /^(Eval|Range|Reference|Syntax|Type|URI)Error$/;

/** The name of a value's built-in class. Unlike `instanceof`, this works for another frame's objects. */
function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

function globalClass<T>(name: string): new (argument: unknown) => T {
  return Reflect.get(globalThis, name);
}

/** The fields of an error, from any thrown value. */
export function fieldsOf(thrown: unknown): ErrorFields {
  const { name, message, code } = Object(thrown);
  return {
    name: typeof name === "string" ? name : "Error",
    message: typeof message === "string" ? message : typeof thrown === "object" ? classOf(thrown) : String(thrown),
    code: typeof code === "string" || typeof code === "number" ? code : undefined,
  };
}

export function errorFrom({ name, message, code }: ErrorFields): Error {
  const error = STANDARD_ERROR.test(name) ? new (globalClass<Error>(name))(message) : new Error(message);
  return Object.assign(error, { name }, code === undefined ? {} : { code });
}

function refuse(what: string): never {
  throw new BridgeError(
    "invalid-argument",
    `${what} cannot pass between a page and the back end. Use JSON values, Uint8Array, Date, Map, Set or bigint`,
  );
}

/** `original` is the value before any `toJSON`, and `plain` after it. */
function tagged(original: unknown, plain: unknown, binaries: Uint8Array[]): unknown {
  if (original === undefined) return { $: "undefined" };
  if (typeof original === "bigint") return { $: "bigint", v: String(original) };
  if (typeof original === "number" && !Number.isFinite(original)) return { $: "number", v: String(original) };
  if (typeof original === "function" || typeof original === "symbol") refuse(`A ${typeof original}`);
  if (typeof original !== "object" || original === null) return original;
  const kind = classOf(original);
  if (kind === "Date") return { $: kind, v: (original as Date).getTime() };
  if (kind === "Map" || kind === "Set") return { $: kind, v: [...original as Set<unknown>] };
  if (kind === "Error") return { $: kind, v: fieldsOf(original) };
  if (kind === "ArrayBuffer") return { $: kind, v: binaries.push(new Uint8Array(original as ArrayBuffer)) - 1 };
  if (ArrayBuffer.isView(original) && TYPED_ARRAY.test(kind)) {
    return { $: kind, v: binaries.push(new Uint8Array(original.buffer, original.byteOffset, original.byteLength)) - 1 };
  }
  if (plain === original && kind !== "Object" && kind !== "Array") refuse(`A ${kind}`);
  return "$" in Object(plain) ? { $: "Object", v: Object.entries(plain as object) } : plain;
}

function isJsonPrimitive(value: unknown): boolean {
  return value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

/** Whether plain `JSON.stringify` can encode the value. That is the usual case, and faster than using a replacer. */
function isFlatJson(value: unknown): boolean {
  return Array.isArray(value) ? value.findIndex((each) => !isJsonPrimitive(each)) < 0 : isJsonPrimitive(value);
}

export function sizeOf({ json, binaries }: EncodedValue): number {
  return binaries.reduce((sum, { length }) => sum + length, json.length);
}

export function encodeValue(value: unknown): EncodedValue {
  const binaries: Uint8Array[] = [];
  function replacer(this: Record<string, unknown>, key: string, plain: unknown): unknown {
    return tagged(this[key], plain, binaries);
  }
  let json: string;
  try {
    json = JSON.stringify(value, isFlatJson(value) ? undefined : replacer);
  } catch (error) {
    if (error instanceof BridgeError) throw error;
    refuse(`A value that holds itself, or cannot be read (${fieldsOf(error).message}),`);
  }
  if (sizeOf({ json, binaries }) > LIMITS.backendValue) {
    throw new BridgeError("too-large", "A value for or from the back end has more than 256 MiB. Stream it in parts");
  }
  return { json, binaries };
}

function untagged(kind: string, content: never, binaries: Uint8Array[]): unknown {
  if (kind === "undefined") return undefined;
  if (kind === "bigint") return BigInt(content);
  if (kind === "number") return Number(content);
  if (kind === "Error") return errorFrom(content);
  if (kind === "Object") return Object.fromEntries(content);
  if (kind === "Date" || kind === "Map" || kind === "Set") return new (globalClass(kind))(content);
  if (kind === "ArrayBuffer") return binaries[content].buffer;
  if (TYPED_ARRAY.test(kind)) return new (globalClass(kind))(binaries[content].buffer);
  throw new BridgeError("invalid-argument", "The value is not in a known form");
}

/** Restores tagged values. A `JSON.parse` reviver cannot be used, since it drops each `undefined`. */
function revived(value: unknown, binaries: Uint8Array[]): unknown {
  if (typeof value !== "object" || value === null) return value;
  const fields = value as Record<string, never>;
  for (const key of Object.keys(fields)) fields[key] = revived(fields[key], binaries) as never;
  return "$" in fields ? untagged(fields.$, fields.v, binaries) : value;
}

/** Each binary must have a buffer of its own, which the value takes over. */
export function decodeValue({ json, binaries }: EncodedValue): unknown {
  const parsed = JSON.parse(json);
  return json.includes('"$"') ? revived(parsed, binaries) : parsed;
}
