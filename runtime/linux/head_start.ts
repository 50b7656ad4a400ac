/** Runs before the rest of the runtime is evaluated, so that WebKitGTK loads on another thread meanwhile. */
import { WEBKIT_GTK } from "../../common/system/libraries.ts";
import { cString } from "../ffi/types.ts";
import { isOtherProgram } from "../launch/other_programs.ts";
import { isTrial, prepareProcess, saveCodeCache } from "../process/mod.ts";

/** As Deno loads a library. */
const RTLD_LAZY = 1;
/** The other thread reads it, so it must never be collected. */
const WEBKIT_FILE = cString(WEBKIT_GTK.file);

/**
 * Nothing awaits the result, since the event loop must not turn again. The shell's own `dlopen` waits on the loader's
 * lock for this one to finish, and is the one that reports a failure.
 */
function startLoadingWebKit(): void {
  // Its first call takes the loader's lock too, and would wait for the whole load.
  crypto.randomUUID();
  const { dlopen } = Deno.dlopen("libdl.so.2", {
    dlopen: { parameters: ["buffer", "i32"], result: "pointer", nonblocking: true },
  }).symbols;
  dlopen(WEBKIT_FILE, RTLD_LAZY);
}

prepareProcess();
if (!("WorkerGlobalScope" in globalThis) && !isTrial() && !isOtherProgram()) {
  await saveCodeCache();
  startLoadingWebKit();
}
