/** The xz format, which holds LZMA. Compressing is slow, so it uses several cores. */
import { Buffer } from "node:buffer";
import { readPackageFile } from "../../../embedded/project_files.ts";
import { readReleaseAsset, releaseAssets } from "../../../embedded/release_assets.ts";
import { BuildError } from "../../../reporting/errors.ts";
import { xzStream } from "./stream.ts";

/** Each thread takes about 100 MB. */
export const THREADS: number = Math.min(navigator.hardwareConcurrency, 8);

/** A release embeds the Worker's bundle under this name. */
export const XZ_WORKER = "compiler/macos/dmg/xz/worker.ts";

function startWorker(): Worker {
  const url = releaseAssets
    ? `data:text/javascript;base64,${Buffer.from(readReleaseAsset(XZ_WORKER)).toString("base64")}`
    : import.meta.resolve("./worker.ts");
  return new Worker(url, { type: "module" });
}

/** It starts a Worker whenever none is idle, so the caller keeps at most `THREADS` jobs under way. */
export class XzCompressor implements Disposable {
  readonly #wasm = readPackageFile("@napi-rs/lzma-wasm32-wasi/lzma.wasm32-wasi.wasm");
  readonly #all: Worker[] = [];
  readonly #idle: Worker[] = [];

  compress(input: Uint8Array): Promise<Uint8Array> {
    const worker = this.#idle.pop() ?? startWorker();
    if (!this.#all.includes(worker)) this.#all.push(worker);
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => {
        this.#idle.push(worker);
        resolve(xzStream(data, input.length));
      };
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new BuildError(`Cannot compress the disk image: ${event.message}. Free some memory, or use --zip.`));
      };
      worker.postMessage({ wasm: this.#wasm, input });
    });
  }

  [Symbol.dispose](): void {
    for (const worker of this.#all) worker.terminate();
  }
}
