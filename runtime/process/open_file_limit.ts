/** `deno` raises the limit on open files when it starts, and a compiled engine does not. launchd's limit is 256. */
import { thisSystem } from "../../common/system/operating_systems.ts";

/** The most that every version of macOS grants, although it reports no hard limit (setrlimit(2)). */
const OPEN_MAX = 10240n;

/** Never lowers it. Where the system refuses, the app goes on with what it has. */
export function raiseOpenFileLimit(): void {
  const { libc, RLIMIT_NOFILE } = thisSystem();
  const limits = new BigUint64Array(2);
  if (libc.call("getrlimit", RLIMIT_NOFILE, limits) !== 0) return;
  const [soft, hard] = limits;
  const wanted = hard < OPEN_MAX ? hard : OPEN_MAX;
  if (soft < wanted) libc.call("setrlimit", RLIMIT_NOFILE, BigUint64Array.of(wanted, hard));
}
