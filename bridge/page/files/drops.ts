/**
 * Dropped files. From version 2.50.3, WebKitGTK keeps them from a page, since it cannot tell a file manager's drag from
 * one that a page has forged. The runtime can, so here the page's `drop` event is sent again with the files in it.
 * Disabled by https://bugs.webkit.org/show_bug.cgi?id=303434; https://bugs.webkit.org/show_bug.cgi?id=323277 would
 * restore it.
 */
import type { FileBridge, Item, Place } from "../../htmltoapp.d.ts";
import type { Channel } from "../channel.ts";
import { fileOf } from "./file_objects.ts";
import { DROP_LIFETIME_MS, NativeDrops } from "../file_system_access/dropped.ts";
import { type Handle, handleOf } from "../file_system_access/handles.ts";
import type { Access } from "../file_system_access/locator.ts";
import type { FramePatch } from "../frame.ts";
import { dispatch } from "../listeners.ts";

type Callback<T> = (result: T) => void;

/** What `webkitGetAsEntry` gives. */
function entryOf(access: Access, place: Place, parent = ""): object {
  const { name, isDirectory } = place;
  const fullPath = `${parent}/${name}`;
  const common = { name, fullPath, isDirectory, isFile: !isDirectory };
  const file = (done: Callback<File>, failed?: Callback<unknown>): void =>
    void fileOf(access, place).then(done, failed);
  function createReader(): object {
    let hasRead = false;
    return {
      readEntries(done: Callback<object[]>, failed?: Callback<unknown>): void {
        const listing = hasRead ? Promise.resolve({ entries: [] }) : access.fs.list(place);
        hasRead = true;
        listing.then(({ entries }) => done(entries.map((entry) => entryOf(access, entry, fullPath))), failed);
      },
    };
  }
  return isDirectory ? { ...common, createReader } : { ...common, file };
}

async function transferOf(access: Access, dropped: Item[]): Promise<object> {
  // As in a browser, a folder is an empty file. So is one that cannot be read.
  const files = await Promise.all(dropped.map((item) => fileOf(access, item).catch(() => new File([], item.name))));
  const items = files.map((file, index) => (
    {
      kind: "file",
      type: file.type,
      getAsFile: () => file,
      getAsString(): void {},
      getAsFileSystemHandle: () => Promise.resolve(handleOf(dropped[index], access)),
      webkitGetAsEntry: () => entryOf(access, dropped[index]),
    }
  ));
  const list = Object.assign(files, { item: (index: number) => files[index] ?? null });
  return { types: ["Files"], files: list, items, dropEffect: "copy", effectAllowed: "all", getData: () => "" };
}

export function relayDrops(channel: Channel, fs: FileBridge): FramePatch {
  /** Set while files are over the page. The webview's event and the runtime's come in either order. */
  let drag: { items: Promise<Item[]>; settle(items: Item[]): void } | undefined;
  const nativeDrops = new NativeDrops();
  channel.on("items.dragging", (active) => {
    let settle = (_: Item[]): void => {};
    drag?.settle([]);
    drag = active ? { items: new Promise((resolve) => settle = resolve), settle } : undefined;
  });
  channel.on("items.dropped", (items) => {
    const ended = drag;
    ended?.settle(items);
    nativeDrops.noteItems(items);
    setTimeout(() => {
      if (drag === ended) drag = undefined;
    }, DROP_LIFETIME_MS);
    dispatch("htmltoapp-drop", { items });
  });

  return (frame) => {
    const access = { call: channel.call, fs, frame };
    Object.assign(frame.DataTransferItem.prototype, {
      getAsFileSystemHandle(this: DataTransferItem): Promise<Handle | null> {
        return nativeDrops.handleFor(this, access);
      },
    });
    const types = Object.getOwnPropertyDescriptor(frame.DataTransfer.prototype, "types")!;
    Object.defineProperty(frame.DataTransfer.prototype, "types", {
      ...types,
      get(this: DataTransfer): readonly string[] {
        return drag ? Object.freeze(["Files"]) : types.get!.call(this);
      },
    });
    frame.addEventListener("drop", async (event) => {
      const items = drag?.items;
      const [target] = event.composedPath();
      if (!event.isTrusted) return;
      if (event.dataTransfer?.files.length) return nativeDrops.noteEvent(event.dataTransfer);
      if (!items) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      const again = new frame.DragEvent("drop", event);
      target.dispatchEvent(
        Object.defineProperty(again, "dataTransfer", { value: await transferOf(access, await items) }),
      );
    }, true);
  };
}
