/** `deno` raises the limit on open files when it starts, and a compiled engine does not. launchd's limit is 256. */
import { C_LIBRARY, IS_MAC } from "./c_library.ts";

/** From sys/resource.h. */
const RLIMIT_NOFILE = IS_MAC ? 8 : 7;
/** The most that every version of macOS grants, although it reports no hard limit (setrlimit(2)). */
const OPEN_MAX = 10240n;

const DEFINITIONS = {
  getrlimit: { parameters: ["i32", "buffer"], result: "i32" },
  setrlimit: { parameters: ["i32", "buffer"], result: "i32" },
} as const;

/** Never lowers it. Where the system refuses, the app goes on with what it has. */
export function raiseOpenFileLimit(): void {
  // By address, since for a function that `dlopen` binds Deno first starts a compiler, which takes milliseconds.
  const { symbols } = Deno.dlopen(C_LIBRARY, { getrlimit: { type: "pointer" }, setrlimit: { type: "pointer" } });
  const getrlimit = new Deno.UnsafeFnPointer(symbols.getrlimit as never, DEFINITIONS.getrlimit);
  const setrlimit = new Deno.UnsafeFnPointer(symbols.setrlimit as never, DEFINITIONS.setrlimit);
  const limits = new BigUint64Array(2);
  if (getrlimit.call(RLIMIT_NOFILE, limits) !== 0) return;
  const [soft, hard] = limits;
  const wanted = hard < OPEN_MAX ? hard : OPEN_MAX;
  if (soft < wanted) setrlimit.call(RLIMIT_NOFILE, BigUint64Array.of(wanted, hard));
}
