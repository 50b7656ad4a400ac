/**
 * The WebAssembly build of @napi-rs/lzma. That package's own loader looks for files beside itself, which a release
 * lacks. These are its steps, without the threads that only its asynchronous functions need.
 */
import * as napi from "@napi-rs/wasm-runtime";

type Conversion = (input: Uint8Array) => Uint8Array;
type NativeFunction = (...args: number[]) => number;

export interface Lzma {
  /** It uses preset 6 and a dictionary of 8 MiB, as xz does by default. */
  compressToLzma2: Conversion;
  expandXz: Conversion;
}

export function openLzma(wasm: Uint8Array): Lzma {
  const memory = new WebAssembly.Memory({ initial: 4000, maximum: 65536, shared: true });
  let freeResult: () => void;
  const { instance, napiModule } = napi.instantiateNapiModuleSync(wasm, {
    context: napi.createContext(),
    wasi: new napi.WASI({ version: "preview1" }),
    plugins: [napi.emnapiAsyncWorkPlugin, napi.emnapiTSFNPlugin],
    overwriteImports(imports: Record<string, Record<string, NativeFunction>>) {
      const env = { ...imports.env, ...imports.napi, ...imports.emnapi };
      // Left to the garbage collector, which does not see their size, results would pile up to over a gigabyte.
      const createBuffer: NativeFunction = (napiEnv, length, data, finalizer, hint, result) => {
        freeResult = () => instance.exports.__indirect_function_table.get(finalizer)(napiEnv, data, hint);
        return env.napi_create_external_buffer(napiEnv, length, data, 0, 0, result);
      };
      return { ...imports, env: { ...env, memory, napi_create_external_buffer: createBuffer } };
    },
    beforeInit({ instance }: { instance: WebAssembly.Instance }) {
      for (const [name, register] of Object.entries(instance.exports)) {
        if (name.startsWith("__napi_register__")) (register as NativeFunction)();
      }
    },
  });

  function convert(conversion: Conversion, input: Uint8Array): Uint8Array {
    const address = instance.exports.malloc(input.length);
    freeResult = () => {};
    try {
      const copy = new Uint8Array(memory.buffer, address, input.length);
      copy.set(input);
      return new Uint8Array(conversion(copy));
    } finally {
      freeResult();
      instance.exports.free(address);
    }
  }

  return {
    compressToLzma2: (input) => convert(napiModule.exports.lzma2.compressSync, input),
    expandXz: (input) => convert(napiModule.exports.xz.decompressSync, input),
  };
}
