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
import { childOf, isInside, nameOf, parentOf } from "../../paths.ts";
import type { FolderListener } from "../interface/fs.ts";
import { type FolderLink, followedLinksIn, identityAt } from "./folder_links.ts";

/**
 * Unused coverage stays while anything listens, up to this many folders. On macOS each closing restarts the one stream
 * of events, which drops those on their way.
 */
const MAX_UNUSED = 16;
/** No event tells that a watched folder has come back, or that one above it has moved. */
const CHECK_MS = 1000;

interface Area {
  /** No link leads to it. */
  folder: string;
  recursive: boolean;
}

interface Coverage extends Area {
  identity: string;
  links: FolderLink[];
  /** Whether anything was removed or renamed since its links were last checked. */
  hasRemovals: boolean;
  /** Its own, and those of the smaller areas that it took over. */
  watchers: { watcher: Deno.FsWatcher; ended: Promise<void> }[];
}

const listeners = new Set<FolderListener>();
const coverages = new Set<Coverage>();
/** Listeners whose watcher was closed under them. */
const interrupted = new Set<FolderListener>();
let checking: ReturnType<typeof setInterval> | undefined;
let lastStep = Promise.resolve();
let logError: (error: unknown) => void;

/** Deno lets go of a closed watcher a moment later, which would undo a watcher that was opened meanwhile. */
function inTurn(step: () => Promise<void>): Promise<void> {
  const result = lastStep.then(step);
  lastStep = result.catch(() => {});
  return result;
}

function covers(outer: Area, inner: Area): boolean {
  if (outer.recursive) return isInside(outer.folder, inner.folder);
  return !inner.recursive && inner.folder === outer.folder;
}

/** inotify names a folder that a link leads to by whichever of its paths was watched last. */
function withoutLinks(path: string): string {
  try {
    return childOf(Deno.realPathSync(parentOf(path)), nameOf(path));
  } catch {
    return path;
  }
}

function announce(coverage: Coverage, { kind, paths, flag }: Deno.FsEvent): void {
  if (kind === "access") return;
  if (kind === "remove" || kind === "rename") coverage.hasRemovals = true;
  const realPaths = paths.map(withoutLinks);
  for (const listener of listeners) {
    if (flag !== "rescan") realPaths.forEach(listener.changed);
    else if (covers(coverage, listener)) listener.missedEvents();
  }
}

async function relay(coverage: Coverage, watcher: Deno.FsWatcher): Promise<void> {
  while (true) {
    try {
      for await (const event of watcher) announce(coverage, event);
      return;
    } catch (error) {
      // Deno gives one watcher's trouble, such as too many folders for inotify, to all of them. They still work.
      logError(error);
    }
  }
}

function open({ folder, recursive }: Area): void {
  const identity = identityAt(folder);
  const links = recursive ? followedLinksIn(folder) : [];
  const coverage: Coverage = { folder, recursive, identity, links, hasRemovals: false, watchers: [] };
  const watcher = Deno.watchFs(folder, { recursive });
  coverage.watchers.push({ watcher, ended: relay(coverage, watcher) });
  for (const smaller of coverages) {
    if (!covers(coverage, smaller)) continue;
    coverage.watchers.push(...smaller.watchers);
    coverages.delete(smaller);
  }
  coverages.add(coverage);
}

async function closeBehind(links: FolderLink[]): Promise<void> {
  for (const coverage of coverages) {
    const isBlinded = links.some(({ target }) =>
      isInside(target, coverage.folder) || covers(coverage, { folder: target, recursive: false })
    );
    if (isBlinded) await close(coverage);
  }
}

async function close(coverage: Coverage): Promise<void> {
  if (!coverages.delete(coverage)) return;
  for (const listener of listeners) {
    if (covers(coverage, listener)) interrupted.add(listener);
  }
  for (const { watcher, ended } of coverage.watchers) {
    watcher.close();
    await ended;
  }
  await closeBehind(coverage.links);
}

function cover(area: Area): void {
  // This throws for a missing folder, also where one above it is covered.
  Deno.statSync(area.folder);
  if (![...coverages].some((coverage) => covers(coverage, area))) open(area);
}

function resumeInterrupted(): void {
  for (const listener of interrupted) {
    try {
      cover(listener);
      interrupted.delete(listener);
    } catch {
      // The next check tries again. Meanwhile the listener learns that its folder has gone.
      if (identityAt(listener.folder)) continue;
    }
    listener.missedEvents();
  }
}

/** Opens watchers anew where a folder or a link has gone or been replaced, as by `git checkout` or `npm ci`. */
async function repair(): Promise<void> {
  for (const coverage of coverages) {
    const doubtful = coverage.hasRemovals ? coverage.links : [];
    coverage.hasRemovals = false;
    const hasLostLink = doubtful.some(({ path, identity }) => identityAt(path) !== identity);
    if (hasLostLink || identityAt(coverage.folder) !== coverage.identity) await close(coverage);
  }
  resumeInterrupted();
}

async function closeUnused(): Promise<void> {
  const unused = [...coverages].filter((coverage) => ![...listeners].some((listener) => covers(coverage, listener)));
  const kept = listeners.size === 0 ? 0 : MAX_UNUSED;
  for (const coverage of unused.reverse().slice(kept)) await close(coverage);
  resumeInterrupted();
}

export function addFolderListener(listener: FolderListener, onError: (error: unknown) => void): Promise<void> {
  logError = onError;
  listeners.add(listener);
  checking ??= setInterval(() => inTurn(repair).catch(logError), CHECK_MS);
  return inTurn(async () => {
    await repair();
    cover(listener);
  });
}

export function removeFolderListener(listener: FolderListener): void {
  listeners.delete(listener);
  interrupted.delete(listener);
  if (listeners.size === 0) {
    clearInterval(checking);
    checking = undefined;
  }
  inTurn(closeUnused).catch(logError);
}
