/** All that a file panel offers: the items of the command line, and what is inside the folders among them. */
import type { PanelEntry, PanelListing } from "../../../bridge/browser/protocol.ts";
import { childOf, isInside, nameOf, parentOf } from "../../../common/paths.ts";
import { tryStat } from "../../../common/system/file_io.ts";
import { realRootOf } from "../../files/scope.ts";

function entryAt(path: string, isDirectory: boolean): PanelEntry {
  return { name: nameOf(path) || "/", path, isDirectory };
}

/** Returns undefined if the path does not exist. */
function realPathOf(path: string, { mayBeMissing = false } = {}): string | undefined {
  try {
    return realRootOf(path, mayBeMissing).root;
  } catch {
    return undefined;
  }
}

export class OfferedFiles {
  constructor(private readonly items: string[]) {}

  /** Where a panel starts if the command line has one item, and that is a folder. */
  onlyFolder(): string | undefined {
    return this.items.length === 1 && tryStat(this.items[0])?.isDirectory ? this.items[0] : undefined;
  }

  /** Lists a folder. For one that is not offered, it lists the items of the command line. */
  list(folder: string | undefined): PanelListing {
    const item = folder === undefined ? undefined : this.#itemHolding(folder);
    if (folder === undefined || item === undefined) return { trail: [], entries: this.#existing(this.items) };
    const trail = [entryAt(folder, true)];
    while (trail[0].path !== item) trail.unshift(entryAt(parentOf(trail[0].path), true));
    try {
      return { trail, entries: [...Deno.readDirSync(folder)].flatMap((entry) => this.#entriesFor(folder, entry)) };
    } catch {
      return { trail, entries: [], problem: "This folder cannot be read." };
    }
  }

  mayOpen(path: string, { files, folders }: { files: boolean; folders: boolean }): boolean {
    return this.#itemHolding(path) !== undefined && (tryStat(path)?.isDirectory ? folders : files);
  }

  maySave(path: string): boolean {
    return this.#itemHolding(path, { mayBeMissing: true }) !== undefined && !tryStat(path)?.isDirectory;
  }

  /** Says nothing about a path that is not offered. */
  wouldReplace(path: string): boolean {
    return this.maySave(path) && tryStat(path) !== undefined;
  }

  /** The offered item that contains a path, both as it is written and with its links resolved. */
  #itemHolding(path: string, how?: { mayBeMissing: boolean }): string | undefined {
    if (path !== "/" && /\/\.{0,2}(\/|$)/.test(path)) return undefined;
    const real = realPathOf(path, how);
    return this.items.find((item) => {
      const root = realPathOf(item);
      return real !== undefined && root !== undefined && isInside(item, path) && isInside(root, real);
    });
  }

  #entriesFor(folder: string, { name, isDirectory, isSymlink }: Deno.DirEntry): PanelEntry[] {
    const path = childOf(folder, name);
    if (!isSymlink) return [entryAt(path, isDirectory)];
    return this.#itemHolding(path) === undefined ? [] : this.#existing([path]);
  }

  #existing(paths: string[]): PanelEntry[] {
    return [...new Set(paths)].flatMap((path) => {
      const info = tryStat(path);
      return info ? [entryAt(path, info.isDirectory)] : [];
    });
  }
}
