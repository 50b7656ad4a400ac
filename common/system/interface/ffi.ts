/** Native calls, callbacks and memory. An address is a bigint, since a number would lose a tagged pointer's bits. */

/**
 * 64-bit integers are bigints, and other numbers are numbers. A `buffer` goes to native code as a typed array or null,
 * and comes from it as a value for `stringFrom`. A struct travels as its bytes, in a typed array.
 */
export type NativeType = "i8" | "i32" | "u32" | "i64" | "u64" | "f32" | "f64" | "buffer" | { struct: NativeType[] };
export type NativeResult = NativeType | "void";

export interface NativeSignature {
  parameters: readonly NativeType[];
  result: NativeResult;
  /** The call runs on another thread, and gives a promise. Only an engine that runs back ends needs this. */
  nonblocking?: boolean;
}

export type RawFunction = (...args: unknown[]) => unknown;

/** Native memory, read in the machine's byte order. */
export interface NativeMemory {
  getInt32(offset?: number): number;
  getUint32(offset?: number): number;
  getBigUint64(offset?: number): bigint;
  getCString(): string;
  /** The memory itself, and not a copy. */
  getArrayBuffer(length: number): ArrayBuffer;
  copyInto(destination: Uint8Array<ArrayBuffer>): void;
}

export interface Ffi {
  /** Loads a library for good, or throws the loader's reason. */
  load(library: string): void;
  /** Looks in the library, and in those that it depends on. */
  findSymbol(library: string, name: string): bigint | undefined;
  functionAt(address: bigint, signature: NativeSignature): RawFunction;
  /** May be slower to bind and faster to call than `functionAt`. No callback may ever run under it. */
  leafFunction(library: string, name: string, signature: NativeSignature): RawFunction;
  /** Makes a C function that is never freed. `run` must not throw. It runs on the thread that made it. */
  callback(signature: NativeSignature, run: (...args: never[]) => unknown): bigint;
  memoryAt(address: bigint): NativeMemory;
  /** Valid for as long as the array is kept from being collected. */
  addressOf(array: ArrayBufferView<ArrayBuffer>): bigint;
  /** The C string in a `buffer` that came from native code. */
  stringFrom(buffer: never): string | null;
}
