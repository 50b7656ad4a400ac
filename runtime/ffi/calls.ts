/** Calls into native code, and back from it. */
import type { NativeResult, NativeSignature, NativeType, RawFunction } from "../../common/system/interface/ffi.ts";
import { ffi } from "../../common/system/mod.ts";
import { logError } from "../process/log.ts";
import { type Call, type Callback, type Pointer, type Signature, unchanged } from "./types.ts";

/** The address of an exported function or variable. */
export type SymbolLookup = (name: string) => Pointer;

export function foreignFunction([result, ...parameters]: Signature): NativeSignature {
  return { result: result.native, parameters: parameters.map((type) => type.native as NativeType) };
}

/** Loads libraries, for good. A symbol is looked for in each, and in what each depends on. */
export function loadLibraries(...paths: string[]): SymbolLookup {
  for (const path of paths) ffi.load(path);
  return (name) => {
    for (const path of paths) {
      const address = ffi.findSymbol(path, name);
      if (address) return address;
    }
    throw new Error(`The system's libraries lack ${name}`);
  };
}

export const rawFunction = ffi.functionAt;

type Bound<T> = { [Name in keyof T]: Call<T[Name]> };

function converting<const S extends Signature>([result, ...parameters]: S, call: RawFunction): Call<S> {
  const needsEncoding = parameters.some(({ encode }) => encode !== unchanged);
  if (!needsEncoding && result.decode === unchanged) return call as unknown as Call<S>;
  return ((...args: never[]) =>
    result.decode(call(...parameters.map((type, index) => type.encode(args[index]))) as never)) as Call<S>;
}

export function nativeFunction<const S extends Signature>(address: Pointer, signature: S): Call<S> {
  return converting(signature, rawFunction(address, foreignFunction(signature)));
}

/** Binds each function at its first call, so that a launch pays only for those it uses. */
function bindLazily<T extends Record<string, Signature>>(
  table: T,
  bind: (name: string, definition: NativeSignature) => RawFunction,
): Bound<T> {
  const bound: Record<string, (...args: never[]) => unknown> = {};
  for (const [name, signature] of Object.entries(table)) {
    bound[name] = (...args) => {
      bound[name] = converting(signature, bind(name, foreignFunction(signature)));
      return bound[name](...args);
    };
  }
  return bound as Bound<T>;
}

export function bindFunctions<const T extends Record<string, Signature>>(lookup: SymbolLookup, table: T): Bound<T> {
  return bindLazily(table, (name, definition) => rawFunction(lookup(name), definition));
}

/** Several times faster, and safe only for functions under which no JavaScript ever runs. */
export function bindLeafFunctions<const T extends Record<string, Signature>>(library: string, table: T): Bound<T> {
  return bindLazily(table, (name, definition) => ffi.leafFunction(library, name, definition));
}

export function zeroOf(native: NativeResult): unknown {
  return native === "void" ? undefined : native === "u64" || native === "i64" ? 0n : 0;
}

/**
 * Makes a C function that runs `implementation` on the thread that made it. An error is logged and the result is zero:
 * one that escaped would surface only when the run loop returned, or would end the process. `around` wraps each
 * call, the conversion of its arguments included.
 */
export function nativeCallback<const S extends Signature>(
  signature: S,
  implementation: Callback<S>,
  around?: (run: () => unknown) => unknown,
): Pointer {
  const [result, ...parameters] = signature;
  const needsDecoding = parameters.some(({ decode }) => decode !== unchanged);
  const guarded = (...raw: never[]): unknown => {
    try {
      const args = needsDecoding ? parameters.map((type, index) => type.decode(raw[index])) : raw;
      return result.encode((implementation as (...args: unknown[]) => never)(...args));
    } catch (error) {
      logError(error);
      return zeroOf(result.native);
    }
  };
  return ffi.callback(foreignFunction(signature), around ? (...raw) => around(() => guarded(...raw)) : guarded);
}
