/** Deno's first listener for any signal makes the process catch SIGHUP, even one that was started to ignore it. */
import { thisSystem } from "../../common/system/operating_systems.ts";

/** On both systems a `struct sigaction` begins with the handler, and is smaller than this. */
const ACTION_WORDS = 32;
const SIG_IGN = 1n;

function sigaction(signal: number, action: BigUint64Array | null, previous: BigUint64Array | null): void {
  try {
    thisSystem().libc.call("sigaction", signal, action, previous);
  } catch {
    // The tool may have been started without the permission to call native code.
  }
}

/** If the signal with this number is ignored before `addListeners` runs, it is ignored afterwards too. */
export function keepIgnoring(signal: number, addListeners: () => void): void {
  const action = new BigUint64Array(ACTION_WORDS);
  sigaction(signal, null, action);
  addListeners();
  if (action[0] === SIG_IGN) sigaction(signal, action, null);
}
