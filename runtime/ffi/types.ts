/** C types, and how their values look in JavaScript. Both shells declare their native calls with these. */
import type { NativeResult } from "../../common/system/interface/ffi.ts";
import { cString } from "../../common/system/libc.ts";
import { ffi } from "../../common/system/mod.ts";

/** An address. Pointer objects cannot be compared or used as keys, and a number would lose a tagged pointer's bits. */
export type Pointer = bigint;
export const NULL: Pointer = 0n;

/** `In` is what JavaScript passes to native code, and `Out` what it gets back. */
export interface CType<In, Out = In> {
  readonly native: NativeResult;
  encode(value: In): unknown;
  decode(raw: never): Out;
}

export type AnyType = CType<never, unknown>;
/** The result's type, then the parameters' types. */
export type Signature = readonly [AnyType, ...AnyType[]];
export type In<T> = T extends CType<infer Value, unknown> ? Value : never;
export type Out<T> = T extends CType<never, infer Value> ? Value : never;
export type Ins<T extends readonly unknown[]> = { -readonly [K in keyof T]: In<T[K]> };
export type Outs<T extends readonly unknown[]> = { -readonly [K in keyof T]: Out<T[K]> };
/** A native function as JavaScript calls it. */
export type Call<S> = S extends readonly [infer R, ...infer P] ? (...args: Ins<P>) => Out<R> : never;
/** A JavaScript function as native code calls it. */
export type Callback<S> = S extends readonly [infer R, ...infer P] ? (...args: Outs<P>) => In<R> : never;

/** Converts nothing. A call whose types all have this goes straight to native code. */
export function unchanged<T>(value: T): T {
  return value;
}

function same<T>(native: NativeResult): CType<T> {
  return { native, encode: unchanged, decode: unchanged };
}

/** As numbers, which hold every size, count and flag that the shells use. */
function wide(native: "i64" | "u64"): CType<number> {
  return { native, encode: BigInt, decode: Number };
}

export const none: CType<void> = same("void");
export const ptr: CType<Pointer> = same("u64");
export const i32: CType<number> = same("i32");
export const u32: CType<number> = same("u32");
export const f32: CType<number> = same("f32");
export const f64: CType<number> = same("f64");
export const i64: CType<number> = wide("i64");
export const u64: CType<number> = wide("u64");
/** Memory that the callee reads or fills during the call. */
export const buffer: CType<ArrayBufferView | null, never> = { native: "buffer", encode: unchanged, decode: unchanged };

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export const { memoryAt } = ffi;

export function utf8At(address: Pointer, length: number): string {
  return length ? decoder.decode(memoryAt(address).getArrayBuffer(length)) : "";
}

/** A C string. One that native code returns stays its own. */
export const str: CType<string | null> = {
  native: "buffer",
  encode: (text) => text === null ? null : cString(text),
  decode: ffi.stringFrom,
};
