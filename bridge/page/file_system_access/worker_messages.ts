/**
 * Messages about handles between a page and its worker. A worker has no bridge and no key, so it sends a signed handle
 * to the page, which calls the method for it.
 */
import type { DraftEdit } from "../../protocol/handle_calls.ts";
import type { Frame } from "../frame.ts";
import type { WritableOptions } from "./options.ts";

/** The page posts this just before the first message that holds a handle. */
export const HANDLES_FOLLOW = "htmltoapp:handles-follow";
/** A worker posts this when it gets its first handle, with the port for its requests. */
export const LINK_REQUEST = "htmltoapp:link";

/** The methods of a handle that the page calls just as the worker did. */
export const PLAIN_METHODS = [
  "getDirectoryHandle",
  "getFile",
  "getFileHandle",
  "getUniqueId",
  "isSameEntry",
  "queryPermission",
  "remove",
  "removeEntry",
  "resolve",
] as const;

export type LinkRequest =
  | { type: "call"; handle: object; method: typeof PLAIN_METHODS[number]; args: unknown[] }
  | { type: "move"; handle: object; args: unknown[] }
  | { type: "list"; handle: object }
  | { type: "openDraft"; handle: object; options: WritableOptions }
  | { type: "editDraft"; draft: number; edits: DraftEdit[]; close: boolean }
  | { type: "writePart"; draft: number; at: number; bytes: Uint8Array<ArrayBuffer> }
  | { type: "discardDraft"; draft: number }
  | { type: "workerClosing" };

/** Calls `listener` for each worker that this scope starts, before the site's own code has it. */
export function onNewWorker(scope: Frame, listener: (worker: Worker, address: string | URL) => void): void {
  scope.Worker = new Proxy(scope.Worker, {
    construct(target, args, newTarget): Worker {
      const worker = Reflect.construct(target, args, newTarget);
      listener(worker, args[0]);
      return worker;
    },
  });
  scope.Worker.prototype.constructor = scope.Worker;
}

/** The site's own listeners never hear the request. */
export function onLinkRequest(worker: Worker, listener: (port: MessagePort) => void): void {
  worker.addEventListener("message", (event) => {
    if (event.ports.length !== 1 || event.data !== LINK_REQUEST) return;
    event.stopImmediatePropagation();
    listener(event.ports[0]);
  }, true);
}
