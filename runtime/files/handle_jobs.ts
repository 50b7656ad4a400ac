/** What Chrome's file handles need beyond the file bridge, as the Worker runs it for one page. */
import type { Location } from "../../bridge/protocol/calls.ts";
import type { HandleJobs } from "../../bridge/protocol/handle_calls.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { nameOf } from "../../common/paths.ts";
import { fs } from "../../common/system/mod.ts";
import { logError } from "../process/log.ts";
import { mimeTypeOf } from "../serving/content_type.ts";
import type { DraftPart } from "../serving/draft_parts.ts";
import { move, remove } from "./changing.ts";
import { Draft } from "./draft.ts";
import { explained } from "./errors.ts";
import type { Locks } from "./locks.ts";
import { atLocation, type FileContext } from "./mod.ts";
import { checkIsFile, entryOf } from "./reading.ts";
import type { Resolved } from "./scope.ts";

export interface HandleContext extends Omit<FileContext, "content"> {
  locks: Locks;
}

/** In the form of a version 4 UUID, as Chrome's is. */
async function uniqueIdOf(text: string): Promise<string> {
  const bytes = new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text)), 0, 16);
  bytes[6] = bytes[6] & 0x0f | 0x40;
  bytes[8] = bytes[8] & 0x3f | 0x80;
  return bytes.toHex().replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

function describe(place: Resolved): ReturnType<HandleJobs["handles.describe"]> {
  checkIsFile(place);
  const { name, size, modified } = entryOf(place);
  const type = mimeTypeOf(name) ?? "";
  return { name, size, type: type === "application/octet-stream" ? "" : type, lastModified: Date.parse(modified) };
}

export function streamEnded(): BridgeError {
  return new BridgeError("io", "The stream is no longer open. Nothing was saved");
}

export class HandleWork {
  readonly #drafts = new Map<number, { draft: Draft; location: Location }>();

  constructor(private readonly context: HandleContext) {}

  readonly jobs = {
    "drafts.open": (args) => this.#openDraft(args),
    "drafts.edit": (args) => this.#editDraft(args),
    "drafts.discard": ({ draft }) => this.#endDraft(draft),
    "handles.describe": (location) => atLocation(this.context.grants, location, describe),
    "handles.remove": (args) => this.#remove(args),
    "handles.move": (args) => this.#move(args),
  } satisfies Omit<HandleJobs, "handles.uniqueId">;

  readonly uniqueId = ({ kind, path }: { kind: string; path: string }): Promise<string> =>
    uniqueIdOf(JSON.stringify([this.context.writer.appId, kind, path]));

  hasDraft(number: number): boolean {
    return this.#drafts.has(number);
  }

  writePart({ draft: number, at, buffer }: DraftPart): void {
    this.#changeDraft(number, (draft) => draft.write(at, new Uint8Array(buffer)));
  }

  discardDrafts(): void {
    for (const number of [...this.#drafts.keys()]) this.#endDraft(number);
  }

  #changing<T>(location: Location, options: { keepLastLink: boolean }, action: (place: Resolved) => T): T {
    const { grants } = this.context;
    if (grants.get(location.id)?.writable === false) throw new BridgeError("denied", "The user did not allow changes");
    return atLocation(grants, location, action, options);
  }

  #openDraft(args: Parameters<HandleJobs["drafts.open"]>[0]): number {
    const { locks, writer } = this.context;
    return this.#changing(args, { keepLastLink: false }, ({ diskPath }) => {
      // Random, so that a stream from before a restart of the Worker finds no other's draft.
      const number = Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);
      const draft = new Draft(locks.take(diskPath, args), writer);
      this.#drafts.set(number, { draft, location: args });
      try {
        draft.create(args);
      } catch (error) {
        this.#endDraft(number);
        throw error;
      }
      return number;
    });
  }

  #editDraft({ draft: number, edits, close }: Parameters<HandleJobs["drafts.edit"]>[0]): void {
    this.#changeDraft(number, (draft, place) => {
      draft.edit(edits);
      if (!close) return;
      draft.replaceTarget();
      this.context.watches.noteOwnChange(place);
    });
    if (close) this.#endDraft(number);
  }

  /** A failure ends the draft. */
  #changeDraft(number: number, change: (draft: Draft, place: Resolved) => void): void {
    const found = this.#drafts.get(number);
    if (!found) throw streamEnded();
    const { draft, location } = found;
    try {
      this.#changing(location, { keepLastLink: false }, (place) => {
        if (place.diskPath !== draft.lock.diskPath) {
          throw new BridgeError("not-found", `"${nameOf(draft.lock.diskPath)}" has moved. Nothing was saved`);
        }
        change(draft, place);
      });
    } catch (error) {
      this.#endDraft(number);
      throw error;
    }
  }

  #endDraft(number: number): void {
    const draft = this.#drafts.get(number)?.draft;
    if (!draft) return;
    this.#drafts.delete(number);
    this.context.locks.release(draft.lock);
    try {
      explained(nameOf(draft.lock.diskPath), () => draft.discard());
    } catch (error) {
      logError(error);
    }
  }

  #remove(args: Parameters<HandleJobs["handles.remove"]>[0]): void {
    const { locks, watches } = this.context;
    this.#changing(args, { keepLastLink: true }, (place) => {
      locks.checkFree(place.diskPath);
      remove(place, args.recursive);
      watches.noteOwnChange(place);
    });
  }

  #move(args: Parameters<HandleJobs["handles.move"]>[0]): ReturnType<HandleJobs["handles.move"]> {
    const { locks, watches, writer } = this.context;
    const from = this.#changing(args.from, { keepLastLink: true }, (place) => {
      fs.lstat(place.diskPath);
      return place;
    });
    return this.#changing(args.to, { keepLastLink: true }, (to) => {
      locks.checkFree(from.diskPath);
      locks.checkFree(to.diskPath);
      this.context.diskFiles?.checkMove(from.diskPath, to.diskPath);
      const entry = move(from, to, { createIntermediates: false, overwrite: true, writer });
      watches.noteOwnChange(from);
      watches.noteOwnChange(to);
      return entry;
    });
  }
}
