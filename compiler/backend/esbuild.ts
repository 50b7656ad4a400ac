/** esbuild, as WebAssembly: a release has no `deno` to bundle with, and may start no program of another's. */
import * as esbuild from "esbuild-wasm/esm/browser.js";
import { readPackageFile } from "../embedded/project_files.ts";

let started: Promise<void> | undefined;

async function start(): Promise<void> {
  const wasmModule = await WebAssembly.compile(readPackageFile("esbuild-wasm/esbuild.wasm"));
  await esbuild.initialize({ wasmModule, worker: false });
}

/** This build of esbuild has no file system. A plugin must resolve and load every module. */
export async function runEsbuild(
  options: esbuild.BuildOptions,
): Promise<esbuild.BuildResult<{ write: false; metafile: true }>> {
  started ??= start();
  await started;
  return await esbuild.build({ ...options, write: false, metafile: true, logLevel: "silent" });
}
