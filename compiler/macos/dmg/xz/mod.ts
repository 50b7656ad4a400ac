/** The xz format, which holds LZMA. Compressing is slow, so it uses several cores. */
import { Buffer } from "node:buffer";
import { readPackageFile, readProjectFile } from "../../../embedded/project_files.ts";
import { BuildError } from "../../../reporting/errors.ts";
import { openLiblzma } from "./liblzma.js";

/** Each takes about 100 MB. */
export const THREADS: number = Math.min(navigator.hardwareConcurrency, 8);

let compiled: WebAssembly.Module | undefined;
let library: ReturnType<typeof openLiblzma> | undefined;

function liblzmaModule(): WebAssembly.Module {
  return compiled ??= new WebAssembly.Module(readPackageFile("node-liblzma/wasm/liblzma.wasm"));
}

/** Throws if the stream is damaged, or holds more than `limit` bytes. */
export function expandXz(stream: Uint8Array, limit: number): Uint8Array {
  library ??= openLiblzma(liblzmaModule());
  return library.expand(stream, limit);
}

function startWorker(): Worker {
  const script = Buffer.concat([
    readProjectFile("compiler/macos/dmg/xz/liblzma.js"),
    Buffer.from("serveCompression();"),
  ]);
  return new Worker(`data:text/javascript;base64,${script.toString("base64")}`, { type: "module" });
}

/** It starts a Worker whenever none is idle, so the caller keeps at most `THREADS` jobs under way. */
export class XzCompressor implements Disposable {
  readonly #all: Worker[] = [];
  readonly #idle: Worker[] = [];

  compress(input: Uint8Array): Promise<Uint8Array> {
    const worker = this.#idle.pop() ?? startWorker();
    if (!this.#all.includes(worker)) this.#all.push(worker);
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => {
        this.#idle.push(worker);
        resolve(data);
      };
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new BuildError(`Cannot compress the disk image: ${event.message}. Free some memory, or use --zip.`));
      };
      worker.postMessage({ module: liblzmaModule(), input });
    });
  }

  [Symbol.dispose](): void {
    for (const worker of this.#all) worker.terminate();
  }
}
