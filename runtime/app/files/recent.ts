/** The items that the user opened last. Each was opened by the user once, so a page may open it again. */
import * as v from "valibot";
import type { Item, RecentItem } from "../../../bridge/htmltoapp.d.ts";
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import { nameOf, parentOf } from "../../../common/paths.ts";
import { Nothing } from "../../guards/arguments.ts";
import type { MenuItem } from "../../shell/mod.ts";
import type { AppContext } from "../context.ts";

const MAX_RECENT = 10;
/** `root` is where `path` led when the user opened it. */
const Stored = v.array(v.object({ id: v.string(), path: v.string(), root: v.string(), isDirectory: v.boolean() }));

export interface RecentItems {
  note(items: Item[]): void;
  /** Grants a recent item again. One that no longer exists is dropped from the list. */
  grant(id: string): Item;
  menuItems(open: (id: string) => void): MenuItem[];
  clear(): void;
  onChange(listener: () => void): void;
  onClear(listener: () => void): void;
}

export function setUpRecentItems({ pages, store, grants }: AppContext): RecentItems {
  let stored: v.InferOutput<typeof Stored> | undefined;
  let changed = (): void => {};
  let cleared = (): void => {};
  const all = (): v.InferOutput<typeof Stored> => stored ??= store.read("recent", Stored) ?? [];
  const list = (): RecentItem[] =>
    all().map(({ id, path, isDirectory }) => ({ id, name: nameOf(path) || "/", path, isDirectory }));

  function replace(items: v.InferOutput<typeof Stored>): void {
    stored = items.slice(0, MAX_RECENT);
    store.save("recent", all);
    changed();
  }

  function clear(): void {
    replace([]);
    cleared();
  }

  pages.handle("recent.list", Nothing, list);
  pages.handle("recent.clear", Nothing, clear);
  return {
    note(items): void {
      const fresh = items.slice(0, MAX_RECENT).map(({ id, path, isDirectory }) => (
        {
          id: all().find((each) => each.path === path)?.id ?? crypto.randomUUID(),
          path,
          root: grants.get(id).root,
          isDirectory,
        }
      ));
      if (fresh.length) replace([...fresh, ...all().filter(({ id }) => !fresh.some((each) => each.id === id))]);
    },
    grant(id): Item {
      const found = all().find((each) => each.id === id);
      if (!found) throw new BridgeError("not-found", "No recent item has this id");
      try {
        return grants.add(found.path, { expected: found });
      } catch (error) {
        replace(all().filter((each) => each !== found));
        throw error;
      }
    },
    menuItems(open): MenuItem[] {
      const items = list();
      return items.map(({ id, name, path }) => {
        const hasDuplicateName = items.some((other) => other.name === name && other.id !== id);
        return { title: hasDuplicateName ? `${name} — ${nameOf(parentOf(path))}` : name, action: () => open(id) };
      });
    },
    clear,
    onClear(listener): void {
      cleared = listener;
    },
    onChange(listener): void {
      changed = listener;
    },
  };
}
