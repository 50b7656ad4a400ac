/**
 * The runtime's only way to files, processes, threads, HTTP, decompression and native code. `interface/` says what each
 * part does. A bundle for another JavaScript engine replaces this file with one that names that engine's parts.
 */
export { compression } from "./deno/compression.ts";
export { engine } from "./deno/engine.ts";
export { ffi } from "./deno/ffi.ts";
export { fs } from "./deno/fs.ts";
export { network } from "./deno/network.ts";
export { childProcess, thisProcess } from "./deno/process.ts";
export { threads } from "./deno/threads.ts";
