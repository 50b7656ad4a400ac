/** The scoped file bridge, as the Worker runs it. Each call runs to its end, so calls take effect in their order. */
import type { Entry } from "../../bridge/htmltoapp.d.ts";
import type { FileCalls, Location, WriteArgs } from "../../bridge/protocol/calls.ts";
import { LIMITS } from "../../bridge/protocol/limits.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { nameOf } from "../../common/paths.ts";
import { fs } from "../../common/system/mod.ts";
import { mimeTypeOf } from "../serving/content_type.ts";
import { createDirectory, makeParents, move, remove } from "./changing.ts";
import type { ContentStore } from "./content.ts";
import { explained } from "./errors.ts";
import type { DiskFilePaths } from "./disk_file_paths.ts";
import { entryOf, listFolder, readWhole } from "./reading.ts";
import { type Grant, resolve, type Resolved } from "./scope.ts";
import { decodeFile, encodeFile } from "./text.ts";
import type { Watches } from "./watching.ts";
import { writeFile, type Writer } from "./writing.ts";

export interface FileContext {
  grants: ReadonlyMap<string, Grant>;
  content: ContentStore;
  watches: Watches;
  writer: Writer;
  /** Absent where WebKit is never given a path to read. */
  diskFiles?: DiskFilePaths;
}

/** Runs `action` on the place that a page has named, and turns the system's errors into the bridge's. */
export function atLocation<T>(
  grants: FileContext["grants"],
  location: Location,
  action: (place: Resolved) => T,
  options?: { keepLastLink: boolean },
): T {
  const grant = grants.get(location.id);
  if (!grant) throw new BridgeError("out-of-scope", "No opened item has this id");
  return explained(
    location.path || location.base || nameOf(grant.path),
    () => action(resolve(grant, location, options)),
  );
}

export function fileCalls({ grants, content, watches, writer, diskFiles }: FileContext): FileCalls {
  const reading = <T>(location: Location, action: (place: Resolved) => T): T => atLocation(grants, location, action);

  function changing(location: Location, keepLastLink: boolean, action: (place: Resolved) => Entry): Entry {
    if (grants.get(location.id)?.writable === false) {
      throw new BridgeError("read-only", "This app is a viewer. Build it with the editor role to change opened files");
    }
    return atLocation(grants, location, (place) => {
      const entry = action(place);
      watches.noteOwnChange(place);
      return entry;
    }, { keepLastLink });
  }

  const write = (args: WriteArgs, chunks: Uint8Array[]): Entry =>
    changing(args, false, (place) => {
      if (place.grant.isDirectory && place.diskPath === place.grant.root) {
        throw new BridgeError("invalid-argument", "The opened item is a folder. Name a file in it");
      }
      if (args.createIntermediates) makeParents(place);
      writeFile(place.diskPath, chunks, args.atomic, writer);
      return entryOf(place);
    });

  return {
    "fs.stat": (location) => reading(location, entryOf),
    "fs.list": (location) => reading(location, listFolder),
    "fs.readText": (args) =>
      reading(args, (place) => {
        const { text, encoding } = decodeFile(readWhole(place, LIMITS.text), args.encoding);
        return { ...entryOf(place), encoding, content: content.offer(text) };
      }),
    "fs.readData": (args) =>
      reading(args, (place) => {
        const bytes = readWhole(place, args.asText ? LIMITS.text : LIMITS.bytes);
        const entry = entryOf(place);
        return {
          ...entry,
          mimeType: mimeTypeOf(entry.name) ?? "application/octet-stream",
          content: content.offer(bytes),
        };
      }),
    "fs.writeText"(args) {
      const { bytes, encoding } = encodeFile(content.textOf(args.content), args.encoding);
      return { ...write(args, [bytes]), encoding };
    },
    "fs.writeData": (args) => write(args, content.bytesOf(args.content)),
    "fs.createDirectory": (args) => changing(args, false, (place) => createDirectory(place, args.createIntermediates)),
    "fs.remove": (args) => changing(args, true, (place) => remove(place, args.recursive)),
    "fs.move": (args) =>
      changing(args, true, (from) => {
        const to = resolve(from.grant, { base: args.base, path: args.to }, { keepLastLink: true });
        fs.lstat(from.diskPath);
        diskFiles?.checkMove(from.diskPath, to.diskPath);
        const entry = explained(args.to, () => move(from, to, { ...args, writer }));
        watches.noteOwnChange(to);
        return entry;
      }),
    "fs.watch": (args) => reading(args, (place) => watches.start(args.watch, place)),
    "fs.unwatch": ({ watch }) => watches.stop(watch),
    "content.stage": ({ staged, part }) => content.stage(staged, part),
    "content.take": ({ held }) => content.take(held),
  };
}
