/** What a Mac needs before a new bundle takes the old one's place. The steps follow Sparkle's `SUPlainInstaller`. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { childProcess, fs } from "../../common/system/mod.ts";
import type { Release } from "../../common/updates/format.ts";
import { isHigherVersion } from "../../common/updates/versions.ts";

const TOOL_LIMIT_MS = 120_000;
const FINDER_TAGS = "com.apple.metadata:_kMDItemUserTags";
/** `gktool` came with macOS 14.0, but Sparkle finds it faulty before this. */
const FIRST_SOUND_GKTOOL = "14.4";
/** From this version on, the App Management setting protects a signed app from other teams' programs. */
const FIRST_APP_MANAGEMENT = "13.0";

/** Gives what the tool printed, or nothing if it failed or is not there. */
export type RunTool = (path: string, ...args: string[]) => Promise<string | undefined>;

export async function runSystemTool(path: string, ...args: string[]): Promise<string | undefined> {
  try {
    const { success, stdout, stderr } = await childProcess.run(path, args, TOOL_LIMIT_MS);
    return success ? new TextDecoder().decode(stdout.length > 0 ? stdout : stderr).trim() : undefined;
  } catch {
    return undefined;
  }
}

export async function checkMacosVersion({ version, minimumMacos }: Release, run: RunTool): Promise<void> {
  const system = await run("/usr/bin/sw_vers", "-productVersion");
  if (system && minimumMacos && isHigherVersion(minimumMacos, system)) {
    throw new BridgeError("unsupported", `Version ${version} needs macOS ${minimumMacos}. Update macOS first`);
  }
}

async function teamOf(bundle: string, run: RunTool): Promise<string | undefined> {
  const description = await run("/usr/bin/codesign", "--display", "--verbose=2", bundle);
  return /^TeamIdentifier=(\w+)$/m.exec(description ?? "")?.[1];
}

/**
 * macOS takes a swap for a change to the new app, and refuses it with a notification unless the same team signed the
 * program that asks: https://github.com/sparkle-project/Sparkle/pull/2516
 */
async function maySwapBundles(next: string, current: string, run: RunTool): Promise<boolean> {
  const system = await run("/usr/bin/sw_vers", "-productVersion");
  if (system && isHigherVersion(FIRST_APP_MANAGEMENT, system)) return true;
  const team = await teamOf(next, run);
  return team === undefined || team === await teamOf(current, run);
}

/** None of this changes a sealed byte, and the update goes on if a step fails. */
async function prepareBundle(next: string, current: string, run: RunTool): Promise<void> {
  await run("/usr/bin/xattr", "-d", "-r", "com.apple.quarantine", next);
  const tags = await run("/usr/bin/xattr", "-p", "-x", FINDER_TAGS, current);
  if (tags) await run("/usr/bin/xattr", "-w", "-x", FINDER_TAGS, tags, next);
  const { uid, gid } = fs.stat(current);
  await run("/usr/sbin/chown", "-R", `${uid}:${gid}`, next);
  // Launch Services reads a bundle again when its time has changed.
  fs.utime(next, new Date(), new Date());
}

/** Spares the user "Verifying…" at the relaunch. Only for a bundle that may be swapped: a scan makes macOS protect it. */
async function scanBundle(next: string, run: RunTool): Promise<void> {
  const system = await run("/usr/bin/sw_vers", "-productVersion");
  if (system && !isHigherVersion(FIRST_SOUND_GKTOOL, system)) await run("/usr/bin/gktool", "scan", next);
}

/** Gives whether macOS allows a swap. */
export async function prepareBundleSwap(next: string, current: string, run: RunTool): Promise<boolean> {
  await prepareBundle(next, current, run);
  const maySwap = await maySwapBundles(next, current, run);
  if (maySwap) await scanBundle(next, run);
  return maySwap;
}
