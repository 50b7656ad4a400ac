/** Notices when one of a few files changes. Polling survives an editor that saves by replacing the file. */
import { setTimeout as delay } from "node:timers/promises";
import { tryStat } from "../common/system/file_io.ts";

const POLL_MS = 200;

/** Returns a file's bytes or a folder's entry names, as text to compare. */
function contentOf(path: string): string | undefined {
  try {
    const info = tryStat(path);
    if (info?.isDirectory) return [...Deno.readDirSync(path)].map(({ name }) => name).sort().join("/");
    return info?.isFile ? Deno.readFileSync(path).toBase64() : undefined;
  } catch {
    return undefined;
  }
}

export class FileChanges {
  readonly #known = new Map<string, string | undefined>();
  #answeredAt = Date.now();

  /** A build finds out which files it reads. One that has changed since that build began counts as changed. */
  remember(paths: string[]): void {
    for (const path of paths.filter((path) => !this.#known.has(path))) {
      // The content comes first. Otherwise a change between the two would be part of it, and go unnoticed.
      const content = contentOf(path);
      const changedAt = tryStat(path)?.ctime?.getTime() ?? 0;
      this.#known.set(path, changedAt > this.#answeredAt ? undefined : content);
    }
  }

  /** Waits for a change since the last answer, and gives the first path that has one. Nothing once `end` aborts. */
  async next(paths: string[], end: AbortSignal): Promise<string | undefined> {
    this.remember(paths);
    let previous = paths.map((path) => this.#known.get(path));
    while (!end.aborted) {
      await delay(POLL_MS, undefined, { signal: end }).catch(() => {});
      const now = paths.map(contentOf);
      // Content that two polls agree on is not half written.
      const changed = paths.find((path, at) => now[at] !== this.#known.get(path) && now[at] === previous[at]);
      previous = now;
      if (changed === undefined || end.aborted) continue;
      for (const [at, path] of paths.entries()) this.#known.set(path, now[at]);
      this.#answeredAt = Date.now();
      return changed;
    }
  }
}
