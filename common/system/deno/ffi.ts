import type { Ffi, RawFunction } from "../interface/ffi.ts";

/** Native code may call these until the process ends, so they must never be collected. */
export const callbacks: unknown[] = [];

export const ffi: Ffi = {
  load: (library) => void Deno.dlopen(library, {}),
  findSymbol(library, name): bigint | undefined {
    const { address } = Deno.dlopen(library, { address: { name, type: "pointer", optional: true } }).symbols;
    return address ? Deno.UnsafePointer.value(address) : undefined;
  },
  // Deno turns the functions that `dlopen` binds into V8 fast calls, and V8 aborts the process when a callback under
  // such a call deoptimises its caller (denoland/deno#31122). `UnsafeFnPointer` has no fast path.
  functionAt(address, signature): RawFunction {
    const target = new Deno.UnsafeFnPointer(Deno.UnsafePointer.create(address) as never, signature);
    return target.call.bind(target) as RawFunction;
  },
  // For the first of these, Deno starts a compiler, which takes milliseconds.
  leafFunction: (library, name, signature) =>
    Deno.dlopen(library, { leaf: { ...signature, name } }).symbols.leaf as RawFunction,
  callback(signature, run): bigint {
    const callback = new Deno.UnsafeCallback(signature, run as never);
    callbacks.push(callback);
    return Deno.UnsafePointer.value(callback.pointer);
  },
  memoryAt: (address) => new Deno.UnsafePointerView(Deno.UnsafePointer.create(address)!),
  addressOf: (array) => Deno.UnsafePointer.value(Deno.UnsafePointer.of(array)),
  stringFrom: (buffer: Deno.PointerValue) => buffer && Deno.UnsafePointerView.getCString(buffer),
};
