/** The tests' own way to talk Objective-C. Its signatures come from the SDK metadata, never from the shell's tables. */
import { cString } from "../../../common/system/libc.ts";
import { rawFunction } from "../../../runtime/ffi/calls.ts";
import { memoryAt } from "../../../runtime/ffi/types.ts";
import * as sdk from "../../sdk/metadata.ts";
import { appleMethod } from "../../sdk/methods.ts";
import { c } from "./libraries.ts";
import { require, violation } from "./violation.ts";

export const nil = 0n;
const STRUCT_DOUBLES = { CGRect: 4, CGPoint: 2, CGSize: 2, CLLocationCoordinate2D: 2 };
const NATIVE = { bool: "i8", u8: "i8", object: "u64", selector: "u64", pointer: "u64", block: "u64" };
const ENCODINGS = { void: "v", i8: "C", i32: "i", i64: "q", u64: "Q", u32: "I", f32: "f", f64: "d" };

export function nativeOf({ kind, name }) {
  return kind === "struct" ? { struct: Array(STRUCT_DOUBLES[name]).fill("f64") } : NATIVE[kind] ?? kind;
}

/** `leading` counts the pointers that come before the declared parameters. */
export function definitionOf([result, ...parameters], leading = 2) {
  return { result: nativeOf(result), parameters: [...Array(leading).fill("u64"), ...parameters.map(nativeOf)] };
}

export function encodingOf([result, ...parameters]) {
  const encode = (type) =>
    type.kind === "struct"
      ? `{${type.name}=${"d".repeat(STRUCT_DOUBLES[type.name])}}`
      : { object: "@", selector: ":", pointer: "^v", block: "^v" }[type.kind] ?? ENCODINGS[nativeOf(type)];
  return `${encode(result)}@:${parameters.map(encode).join("")}`;
}

/** From JavaScript: a string, array or plain object becomes its Foundation counterpart, and a struct is an array. */
export function toNative({ kind }, value) {
  if (kind === "void") return undefined;
  if (kind === "struct") return Float64Array.from(value);
  if (kind === "object") return toObject(value);
  if (kind === "selector" && typeof value === "string") return c.sel_registerName(value);
  return /^[iu]64$/.test(nativeOf({ kind })) ? BigInt(value ?? 0) : Number(value ?? 0);
}

/** To JavaScript: an object stays its address. */
export function fromNative({ kind }, raw) {
  if (kind === "struct") return [...new Float64Array(raw.slice().buffer)];
  if (kind === "bool" || kind === "u8") return raw !== 0;
  return kind === "i64" || kind === "u64" ? Number(raw) : raw;
}

export const classOf = (object) => memoryAt(object).getBigUint64();
export const isFreed = (object) => c.class_getName(classOf(object)) === "NSZombie";

/** For stand-ins of protocols, which the SDK has no class for. */
export const ADOPTED = new Map();

const owners = new Map();

/** The name of the nearest class of `object` that Apple has, and `+` if the object is a class. */
export function appleOwner(object) {
  const isa = classOf(object);
  if (!owners.has(isa)) {
    const isClass = c.class_isMetaClass(isa);
    let at = isClass ? object : isa;
    let name;
    while (!sdk.classes.has(name = c.class_getName(at)) && !ADOPTED.has(name)) at = c.class_getSuperclass(at);
    owners.set(isa, [ADOPTED.get(name) ?? name, isClass ? "+" : ""]);
  }
  return owners.get(isa);
}

const signatures = new Map();

export function signatureOf(owner, selector) {
  const key = `${owner} ${selector}`;
  if (!signatures.has(key)) signatures.set(key, appleMethod(owner, selector) ?? appleMethod("NSObject", selector));
  return signatures.get(key);
}

const callers = new Map();

/** Calls `implementation` with raw arguments, by a signature that `signatureOf` gave. */
export function callerOf(implementation, signature) {
  if (!callers.has(signature)) callers.set(signature, new Map());
  const known = callers.get(signature);
  if (!known.has(implementation)) known.set(implementation, rawFunction(implementation, definitionOf(signature)));
  return known.get(implementation);
}

export function respondsTo(object, selector) {
  return c.class_getInstanceMethod(classOf(object), c.sel_registerName(selector)) !== nil;
}

/** Sends a message by the signature that `owner`, a class or a protocol, declares. */
export function sendAs(owner, receiver, selector, ...args) {
  require(receiver !== nil && !isFreed(receiver), `${selector} was sent to a freed or nil ${owner}`);
  const signature = signatureOf(owner, selector) ?? violation(`The SDK has no ${owner} ${selector}`);
  const name = c.sel_registerName(selector.replace("+", ""));
  const raw = args.map((value, index) => toNative(signature[index + 1], value));
  return fromNative(signature[0], callerOf(c.objc_msg_lookup(receiver, name), signature)(receiver, name, ...raw));
}

/** `receiver` is an object, or the name of a class. */
export function send(receiver, selector, ...args) {
  if (typeof receiver === "string") return sendAs(receiver, c.objc_getClass(receiver), `+${selector}`, ...args);
  require(receiver !== nil && !isFreed(receiver), `${selector} was sent to a freed object or to nil`);
  const [owner, prefix] = appleOwner(receiver);
  return sendAs(owner, receiver, prefix + selector, ...args);
}

/** Calls an optional method of a delegate, which is held weakly. */
export function tell(delegate, protocol, selector, ...args) {
  require(delegate === nil || !isFreed(delegate), `The ${protocol} was freed before ${selector}`);
  return delegate !== nil && respondsTo(delegate, selector) ? sendAs(protocol, delegate, selector, ...args) : undefined;
}

export function withBytes(bytes, use) {
  const memory = c.calloc(1, bytes.length + 1);
  new Uint8Array(memoryAt(memory).getArrayBuffer(bytes.length + 1)).set(bytes);
  try {
    return use(memory);
  } finally {
    c.free(memory);
  }
}

export function toObject(value) {
  if (value === null || value === undefined) return nil;
  if (typeof value === "bigint") return value;
  if (typeof value === "number") return send("NSNumber", "numberWithDouble:", value);
  if (typeof value === "string") {
    return withBytes(cString(value), (text) => send("NSString", "stringWithUTF8String:", text));
  }
  const collection = send(Array.isArray(value) ? "NSMutableArray" : "NSMutableDictionary", "new");
  for (const [key, item] of Object.entries(value)) {
    if (Array.isArray(value)) send(collection, "addObject:", item);
    else send(collection, "setObject:forKey:", item, key);
  }
  return send(collection, "autorelease");
}

export function text(object) {
  return object === nil ? null : memoryAt(send(object, "UTF8String")).getCString();
}

export function items(array) {
  return Array.from({ length: send(array, "count") }, (_, index) => send(array, "objectAtIndex:", index));
}

export function bytesOf(data) {
  const length = send(data, "length");
  return length ? new Uint8Array(memoryAt(send(data, "bytes")).getArrayBuffer(length)).slice() : new Uint8Array();
}

export function isKindOf(object, className) {
  for (let at = classOf(object); at !== nil; at = c.class_getSuperclass(at)) {
    if (c.class_getName(at) === className) return true;
  }
  return false;
}

export function withPool(action) {
  const pool = c.objc_autoreleasePoolPush();
  try {
    return action();
  } finally {
    c.objc_autoreleasePoolPop(pool);
  }
}

const callbacks = [];

/** A C function by an SDK signature. `run` gets the leading pointers, then JavaScript values. */
export function callbackOf(signature, leading, run) {
  const callback = new Deno.UnsafeCallback(definitionOf(signature, leading), (...raw) => {
    try {
      const args = raw.map((value, index) =>
        index < leading ? value : fromNative(signature[index - leading + 1], value)
      );
      return toNative(signature[0], run(...args));
    } catch (error) {
      violation(error);
    }
  });
  callbacks.push(callback);
  return Deno.UnsafePointer.value(callback.pointer);
}

/** Sends an action, whose selector Apple need not know, to a target, which is held weakly. */
export function sendAction(target, action, sender) {
  require(target !== nil && !isFreed(target), "An action's target was freed");
  rawFunction(c.objc_msg_lookup(target, action), { result: "void", parameters: ["u64", "u64", "u64"] })(
    target,
    action,
    sender,
  );
}
