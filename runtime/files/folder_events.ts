/**
 * Lets any number of listeners share this thread's file system events, without one disturbing another.
 *
 * Calls to `Deno.watchFs` are not independent. They share one watcher of the notify crate, and Deno counts them by path
 * and mode (https://github.com/denoland/deno/pull/34467), while notify keeps one entry for each path. So, with inotify
 * and with FSEvents alike, a watcher that is not recursive takes the recursion from one on the same folder, and closing
 * either ends both. With inotify, closing a watcher also blinds those above and below it, and those that its links
 * lead to. See `remove_watch` in inotify.rs and `remove_path` in fsevent.rs, at
 * https://github.com/notify-rs/notify/tree/notify-8.2.0/notify/src.
 *
 * So a folder that is covered already gets no watcher of its own, and watchers that overlap are closed only together.
 */
import { logError } from "../process/log.ts";
import { childOf, isWithin, nameOf, parentOf } from "./scope.ts";

/**
 * Unused coverage stays while anything listens, up to this many folders. Nothing tells where its links lead, and on
 * macOS each closing restarts the one stream of events, which drops those on their way.
 */
const MAX_UNUSED = 16;

interface Area {
  /** No link leads to it. */
  folder: string;
  recursive: boolean;
}

export interface FolderListener extends Area {
  /** Also called for paths outside its area. */
  changed(path: string): void;
  /** There were more events than could be kept. */
  overflowed(): void;
}

interface Coverage extends Area {
  identity: string;
  /** Its own, and those of the smaller areas that it took over. */
  watchers: { watcher: Deno.FsWatcher; ended: Promise<void> }[];
}

const listeners = new Set<FolderListener>();
const coverages = new Set<Coverage>();
let lastStep = Promise.resolve();

/** Deno lets go of a closed watcher a moment later, which would undo a watcher that was opened meanwhile. */
function inTurn(step: () => Promise<void>): Promise<void> {
  const result = lastStep.then(step);
  lastStep = result.catch(() => {});
  return result;
}

function covers(outer: Area, inner: Area): boolean {
  if (outer.recursive) return isWithin(inner.folder, outer.folder);
  return !inner.recursive && inner.folder === outer.folder;
}

/** A folder that is removed and made again often gets the same inode. */
function identityOf(folder: string): string {
  const { ino, birthtime } = Deno.statSync(folder);
  return `${ino} ${birthtime?.getTime()}`;
}

/** inotify names a folder that a link leads to by whichever of its paths was watched last. */
function withoutLinks(path: string): string {
  try {
    return childOf(Deno.realPathSync(parentOf(path)), nameOf(path));
  } catch {
    return path;
  }
}

function announce(area: Area, { kind, paths, flag }: Deno.FsEvent): void {
  if (kind === "access") return;
  const realPaths = paths.map(withoutLinks);
  for (const listener of listeners) {
    if (flag !== "rescan") realPaths.forEach(listener.changed);
    else if (covers(area, listener)) listener.overflowed();
  }
}

async function relay(area: Area, watcher: Deno.FsWatcher): Promise<void> {
  while (true) {
    try {
      for await (const event of watcher) announce(area, event);
      return;
    } catch (error) {
      // Deno gives one watcher's trouble, such as too many folders for inotify, to all of them. They still work.
      logError(error);
    }
  }
}

function open({ folder, recursive }: Area): void {
  const coverage: Coverage = { folder, recursive, identity: identityOf(folder), watchers: [] };
  const watcher = Deno.watchFs(folder, { recursive });
  coverage.watchers.push({ watcher, ended: relay(coverage, watcher) });
  for (const smaller of coverages) {
    if (!covers(coverage, smaller)) continue;
    coverage.watchers.push(...smaller.watchers);
    coverages.delete(smaller);
  }
  coverages.add(coverage);
}

async function close(coverage: Coverage): Promise<void> {
  coverages.delete(coverage);
  for (const { watcher, ended } of coverage.watchers) {
    watcher.close();
    await ended;
  }
}

async function cover(area: Area): Promise<void> {
  // This throws for a missing folder, also where one above it is covered.
  Deno.statSync(area.folder);
  const found = [...coverages].find((coverage) => covers(coverage, area));
  if (!found) return open(area);
  if (found.identity === identityOf(found.folder)) return;
  // inotify watched the folder that used to have this path.
  await close(found);
  open(found);
}

async function closeUnused(): Promise<void> {
  const unused = [...coverages].filter((coverage) => ![...listeners].some((listener) => covers(coverage, listener)));
  const kept = listeners.size === 0 ? 0 : MAX_UNUSED;
  for (const coverage of unused.reverse().slice(kept)) await close(coverage);
}

/** Resolves when every later change in the listener's area will reach it. */
export function addFolderListener(listener: FolderListener): Promise<void> {
  listeners.add(listener);
  return inTurn(() => cover(listener));
}

export function removeFolderListener(listener: FolderListener): void {
  listeners.delete(listener);
  inTurn(closeUnused).catch(logError);
}
