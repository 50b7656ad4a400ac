/** The temporary folder of one run. It holds the tests' own folders, their output, and the caches that they share. */
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Page faults are much of the cost of a short-lived program. With this, glibc takes its heap in fewer, larger steps. */
const FEWER_PAGE_FAULTS = "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=8388608:glibc.malloc.mmap_threshold=33554432";

/** Optimizing esbuild's WebAssembly takes several times as long as bundling a test's back end without it. */
const QUICK_WEBASSEMBLY = "--no-wasm-tier-up,--no-wasm-dynamic-tiering";
/** A test's own process turns WebAssembly's optimizer back on, since it may draw many icons. */
export const OPTIMIZED_WEBASSEMBLY = "--v8-flags=--wasm-tier-up,--wasm-dynamic-tiering";

/** The name is short, since tests make Unix sockets below it, and the path of one has about 100 bytes at most. */
export function makeRunFolder(): string {
  return mkdtempSync(join(tmpdir(), "t-"));
}

/** `tests/support/desktop.ts` passes all but the first on to the programs of each desktop. */
export function environmentIn(folder: string): Record<string, string> {
  return {
    TMPDIR: folder,
    GLIBC_TUNABLES: FEWER_PAGE_FAULTS,
    DENO_V8_FLAGS: QUICK_WEBASSEMBLY,
    // GStreamer and Mesa both replace a cache file in one step, so apps that run at once can share these.
    GST_REGISTRY: join(folder, "gstreamer-registry.bin"),
    MESA_SHADER_CACHE_DIR: join(folder, "shaders"),
  };
}

function environmentOf(pid: string): string {
  try {
    return readFileSync(`/proc/${pid}/environ`, "utf8");
  } catch {
    // The process has ended, or is another user's.
    return "";
  }
}

/** The processes whose environment holds `text`, where each variable ends in a NUL. Only Linux shows that. */
export function processesWith(text: string): number[] {
  if (!existsSync("/proc/self/environ")) return [];
  const pids = readdirSync("/proc").filter((name) => /^\d+$/.test(name));
  return pids.filter((pid) => environmentOf(pid).includes(text)).map(Number);
}

function killIfRunning(pid: number): void {
  try {
    Deno.kill(pid, "SIGKILL");
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** First ends what is still running in it, as after a crash or Ctrl-C. */
export function removeRunFolder(folder: string): void {
  // Whatever a test starts has its TMPDIR or its HOME in the folder.
  const mark = `=${folder}`;
  for (let left = processesWith(mark); left.length > 0; left = processesWith(mark)) left.forEach(killIfRunning);
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
