/** `HTMLtoApp.fs`. The runtime checks every argument again. */
import { eventLoopTurn } from "../../../common/system/event_loop.ts";
import type { Change, Entry, FileBridge, Listing, RelativePath, Target, WriteOptions } from "../../htmltoapp.d.ts";
import type { Location, WriteArgs } from "../../protocol/calls.ts";
import { type CompactListing, entriesOf } from "../../protocol/places.ts";
import { type Channel, invalid } from "../channel.ts";
import { bytesOf, downloadBytes, downloadText, newNumber, upload } from "./content.ts";
import { checkListener } from "../listeners.ts";

export function locate(target: Target, relativePath?: RelativePath): Location {
  const { itemId, id, relativePath: base } = typeof target === "string" ? { id: target } : Object(target);
  if (typeof (itemId ?? id) !== "string") throw invalid("The first argument must be an item, an entry or an item's id");
  return { id: itemId ?? id, base: base ?? "", path: relativePath ?? "" };
}

function textOf(value: unknown, what: string): string {
  if (typeof value !== "string") throw invalid(`The ${what} must be a string`);
  return value;
}

const ENTRIES_A_TURN = 2000;

async function expandListing({ rows, ...folder }: CompactListing): Promise<Listing> {
  const entries: Entry[] = [];
  for (let at = 0; at < rows.length; at += ENTRIES_A_TURN) {
    if (at > 0) await eventLoopTurn();
    entries.push(...entriesOf(folder, rows.slice(at, at + ENTRIES_A_TURN)));
  }
  return { ...folder, entries };
}

export function fileApi(channel: Channel): FileBridge {
  const { call } = channel;
  const watchers = new Map<number, (change: Change) => void>();
  channel.on("fs.changed", ({ watch, change }) => watchers.get(watch)?.(change));

  const writing = (location: Location, content: string | Uint8Array, options?: WriteOptions): WriteArgs => ({
    ...location,
    content: upload(channel, content),
    atomic: options?.atomic ?? true,
    createIntermediates: options?.createIntermediates ?? false,
  });

  return {
    stat: async (target, path) => await call("fs.stat", locate(target, path)),
    list: async (target, path) => await expandListing(await call("fs.list", locate(target, path))),
    async readText(target, path, options) {
      const encoding = options?.encoding || undefined;
      const { content, ...entry } = await call("fs.readText", { ...locate(target, path), encoding });
      return { ...entry, text: await downloadText(channel, content) };
    },
    async readData(target, path) {
      const { content, ...entry } = await call("fs.readData", { ...locate(target, path), asText: true });
      const base64 = await downloadText(channel, content);
      return { ...entry, data: base64, base64 };
    },
    async readBytes(target, path) {
      const { content, ...entry } = await call("fs.readData", { ...locate(target, path), asText: false });
      return { ...entry, bytes: await downloadBytes(channel, content) };
    },
    async writeText(target, text, path, options) {
      const encoding = options?.encoding || "utf-8";
      return await call("fs.writeText", { ...writing(locate(target, path), textOf(text, "text"), options), encoding });
    },
    async writeData(target, base64, path, options) {
      // Accept line breaks and a data URL's prefix, which are common in a page's Base64.
      const bare = textOf(base64, "Base64 data").replace(/^data:[^,]*;base64,|\s+/g, "");
      return await call("fs.writeData", writing(locate(target, path), bare, options));
    },
    async writeBytes(target, source, path, options) {
      const bytes = bytesOf(source);
      if (!bytes) throw invalid("The bytes must be a Uint8Array, another view or an ArrayBuffer");
      return await call("fs.writeData", writing(locate(target, path), bytes, options));
    },
    async createDirectory(target, path, options) {
      const createIntermediates = options?.createIntermediates ?? false;
      return await call("fs.createDirectory", { ...locate(target, path), createIntermediates });
    },
    async remove(target, path, options) {
      return await call("fs.remove", { ...locate(target, path), recursive: options?.recursive ?? false });
    },
    async move(target, from, to, options) {
      const { createIntermediates = false, overwrite = false } = options ?? {};
      return await call("fs.move", { ...locate(target, from), to, createIntermediates, overwrite });
    },
    watch(target, listener, path) {
      checkListener(listener);
      const watch = newNumber();
      const ready = call("fs.watch", { ...locate(target, path), watch });
      watchers.set(watch, listener);
      return Object.assign(() => void (watchers.delete(watch) && call("fs.unwatch", { watch })), { ready });
    },
  };
}
