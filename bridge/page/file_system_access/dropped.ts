/** `getAsFileSystemHandle()`, for a drop whose files the webview gives to the page itself, as on macOS. */
import type { Item } from "../../htmltoapp.d.ts";
import { type Handle, handleOf } from "./handles.ts";
import type { Access } from "./locator.ts";

/** The webview's own event comes within this time of the runtime's, or not at all. */
export const DROP_LIFETIME_MS = 3000;

interface Drop {
  files: DataTransferItem[];
  names: (string | undefined)[];
  items: Promise<Item[]>;
}

/** Pairs the webview's `drop` event with the runtime's items, which come in either order. */
export class NativeDrops {
  #unclaimed?: { items: Item[]; at: number };
  #giveItems?: (items: Item[]) => void;
  #latest?: Drop;

  noteItems(items: Item[]): void {
    if (this.#giveItems) this.#giveItems(items);
    else this.#unclaimed = { items, at: performance.now() };
  }

  noteEvent(transfer: DataTransfer): void {
    const files = [...transfer.items].filter(({ kind }) => kind === "file");
    this.#latest = { files, names: files.map((file) => file.getAsFile()?.name.normalize()), items: this.#takeItems() };
  }

  /** Finds a dropped file's handle by its name, and among files of the same name by their order. */
  async handleFor(file: DataTransferItem, access: Access): Promise<Handle | null> {
    if (!this.#latest?.files.includes(file)) return null;
    const { files, names, items } = this.#latest;
    const index = files.indexOf(file);
    const earlierWithSameName = names.slice(0, index).filter((name) => name === names[index]).length;
    const item = (await items).filter(({ name }) => name.normalize() === names[index])[earlierWithSameName];
    return item ? handleOf(item, access) : null;
  }

  #takeItems(): Promise<Item[]> {
    const unclaimed = this.#unclaimed;
    this.#unclaimed = undefined;
    if (unclaimed && performance.now() - unclaimed.at < DROP_LIFETIME_MS) return Promise.resolve(unclaimed.items);
    return new Promise((resolve) => {
      const give = (items: Item[]): void => {
        if (this.#giveItems === give) this.#giveItems = undefined;
        resolve(items);
      };
      this.#giveItems = give;
      setTimeout(give, DROP_LIFETIME_MS, []);
    });
  }
}
