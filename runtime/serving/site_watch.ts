/** Under `dev`, notices changes to the files that the page has asked for. Polling survives a folder that is made anew. */
import { tryStat } from "../../common/system/file_io.ts";

const POLL_MS = 200;

function versionOf(path: string): string {
  const info = tryStat(path);
  return info?.isFile ? [info.ino, info.size, info.mtime?.getTime()].join() : "";
}

/** Returns the function that adds a file. `changed` waits for a quiet moment, and names one of those that changed. */
export function pollFiles(changed: (path: string) => void): (path: string) => void {
  const versions = new Map<string, string>();
  let unreported: string | undefined;

  function poll(): void {
    let latest: string | undefined;
    for (const [path, before] of versions) {
      const now = versionOf(path);
      if (now === before) continue;
      versions.set(path, now);
      latest = path;
    }
    if (!latest && unreported) changed(unreported);
    unreported = latest;
  }

  return (path) => {
    if (versions.size === 0) setInterval(poll, POLL_MS);
    if (!versions.has(path)) versions.set(path, versionOf(path));
  };
}
