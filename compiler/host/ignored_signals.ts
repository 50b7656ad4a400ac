/** Deno's first listener for any signal makes the process catch SIGHUP, even one that was started to ignore it. */
import { thisHost } from "./targets.ts";

/** On both systems a `struct sigaction` begins with the handler, and is smaller than this. */
const ACTION_WORDS = 32;
const SIG_IGN = 1n;
const SYMBOLS = { sigaction: { parameters: ["i32", "buffer", "buffer"], result: "i32" } } as const;

function openLibc(): Deno.DynamicLibrary<typeof SYMBOLS> | undefined {
  try {
    return Deno.dlopen(thisHost().libc, SYMBOLS);
  } catch {
    return undefined;
  }
}

/** If the signal with this number is ignored before `addListeners` runs, it is ignored afterwards too. */
export function keepIgnoring(signal: number, addListeners: () => void): void {
  const libc = openLibc();
  const action = new BigUint64Array(ACTION_WORDS);
  libc?.symbols.sigaction(signal, null, action);
  addListeners();
  if (action[0] === SIG_IGN) libc?.symbols.sigaction(signal, action, null);
  libc?.close();
}
