/** Every function of the C library that is called outside a toolkit. tests/sdk checks this table for Apple silicon. */
import type { RawFunction } from "./interface/ffi.ts";
import { ffi } from "./mod.ts";

const FUNCTIONS = {
  access: { parameters: ["buffer", "i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  connect: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  getrlimit: { parameters: ["i32", "buffer"], result: "i32" },
  poll: { parameters: ["buffer", "u64", "i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "u64"], result: "i64" },
  setrlimit: { parameters: ["i32", "buffer"], result: "i32" },
  sigaction: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
  socket: { parameters: ["i32", "i32", "i32"], result: "i32" },
  write: { parameters: ["i32", "buffer", "u64"], result: "i64" },
  // Only on macOS.
  copyfile: { parameters: ["buffer", "buffer", "buffer", "u32"], result: "i32" },
  renamex_np: { parameters: ["buffer", "buffer", "u32"], result: "i32" },
  // Only on Linux.
  getxattr: { parameters: ["buffer", "buffer", "buffer", "u64"], result: "i64" },
  listxattr: { parameters: ["buffer", "buffer", "u64"], result: "i64" },
  renameat2: { parameters: ["i32", "buffer", "i32", "buffer", "u32"], result: "i32" },
  setxattr: { parameters: ["buffer", "buffer", "buffer", "u64", "i32"], result: "i32" },
} as const;

type FunctionName = keyof typeof FUNCTIONS;
type Argument = string | number | bigint | ArrayBufferView | null;

const encoder = new TextEncoder();

export function cString(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(`${text}\0`);
}

export class Libc {
  readonly #bound = new Map<FunctionName, RawFunction>();

  constructor(private readonly file: string) {}

  /** Passes a string as a C string. Throws if the library lacks the function. */
  call(name: FunctionName, ...args: Argument[]): number {
    if (!this.#bound.has(name)) {
      const address = ffi.findSymbol(this.file, name);
      if (!address) throw new Error(`The system's libraries lack ${name}`);
      this.#bound.set(name, ffi.functionAt(address, FUNCTIONS[name]));
    }
    return Number(this.#bound.get(name)!(...args.map((each) => typeof each === "string" ? cString(each) : each)));
  }

  /** For a function that is called so often that it is worth some milliseconds to bind, or that is to run unblocked. */
  bindFast(name: FunctionName, { nonblocking = false } = {}): RawFunction {
    return ffi.leafFunction(this.file, name, { ...FUNCTIONS[name], nonblocking });
  }
}
