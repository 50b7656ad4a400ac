/** The calls behind Chrome's file handles and pickers. */
import { RESERVED_PATH } from "../../common/site/reserved_path.ts";
import type { Entry } from "../htmltoapp.d.ts";
import type { SignedHandle } from "./handle_signature.ts";
import type { Location } from "./places.ts";

export const WELL_KNOWN_FOLDERS = ["desktop", "documents", "downloads", "music", "pictures", "videos"] as const;
export type WellKnownFolder = typeof WELL_KNOWN_FOLDERS[number];

export const PICKER_ID = /^[\w-]{0,32}$/;

/** What the runtime fires on a page's window, as a user gesture, for `diskFile.prepare`. */
export const GESTURE_EVENT = "htmltoapp-internal-gesture";

/** Where the runtime serves the code that a site's workers run first. */
export const WEB_WORKER_PATH = `${RESERVED_PATH}worker.js`;
/** A worker with that script and this name writes files of the origin's private file system. */
export const PRIVATE_WRITER_NAME = "htmltoapp-private-writer";

/** Says where a picker starts. Pickers with the same `id` share the folder that was last chosen in. */
export interface PickerStart {
  id: string;
  startIn?: WellKnownFolder | Location;
}

/** A stream posts each run of this many bytes to this reserved route. All else goes as `drafts.edit`. */
export const DRAFT_PART_SIZE = 1024 * 1024;
export const DRAFT_PARTS_ROUTE = "drafts";
/** Carries the page state's `draftPartsKey`. */
export const DRAFT_KEY_HEADER = "HTMLtoApp-Draft-Key";

/** Writes Base64 `data` at a position, or sets the size. */
export type DraftEdit = { at: number; data: string } | { size: number };

/** Calls that the Worker answers. A draft is the content of a writable stream until that is closed. */
export interface HandleJobs {
  "drafts.open"(args: Location & { keepExistingData: boolean; exclusive: boolean }): number;
  /** With `close`, the draft then replaces its file. A failure ends the draft. */
  "drafts.edit"(args: { draft: number; edits: DraftEdit[]; close: boolean }): void;
  "drafts.discard"(args: { draft: number }): void;
  /** Unlike `fs.remove` and `fs.move`, these respect the locks of drafts. */
  "handles.remove"(args: Location & { recursive: boolean }): void;
  "handles.move"(args: { from: Location; to: Location }): Entry;
  /** What a `File` needs besides its content. */
  "handles.describe"(args: Location): { name: string; size: number; type: string; lastModified: number };
  "handles.uniqueId"(args: { kind: string; path: string }): string;
}

export interface HandleCalls extends HandleJobs {
  /** Fires `GESTURE_EVENT`, and then answers. A file input that opens between the next two calls gets this file. */
  "diskFile.prepare"(args: Location): void;
  "diskFile.opening"(args: null): void;
  /** Says whether an input has been given the file. */
  "diskFile.opened"(args: null): boolean;
  /** A handle in this item is being cloned. The random `key` signs its copies, which stay valid in later launches. */
  "handles.keep"(args: { id: string; key: string }): void;
  /** Gives the item that a copy names, if the user allows it. With `ask`, the user may be asked, for `write` too. */
  "handles.renew"(
    args: SignedHandle & { write: boolean; ask: boolean },
  ): { id: string; key: string } | "prompt" | "denied";
  /** The user has picked this folder. If an earlier launch stored it, they are asked whether to allow it for good. */
  "handles.folderPicked"(args: { id: string }): void;
}
