/** Takes the long parts of a writable stream as the bodies of requests. A message would carry them as Base64. */
import { DRAFT_PART_SIZE, DRAFT_PARTS_ROUTE } from "../../bridge/protocol/handle_calls.ts";
import { BridgeError, type ReplyMessage } from "../../bridge/protocol/messages.ts";
import type { ResourceRequest } from "../shell/mod.ts";
import { textResponse } from "./responses.ts";
import type { Router } from "./router.ts";

export interface DraftPart {
  draft: number;
  at: number;
  buffer: ArrayBuffer;
}

interface Receiver {
  /**
   * Checked before the body is read. WebKitGTK crashes on a `Blob` body, which any frame can send:
   * https://github.com/wailsapp/wails/issues/5845
   */
  isFromPageScript(request: ResourceRequest): boolean;
  write(part: DraftPart, done: (problem: Error | void) => void): void;
}

function replyOf(problem: Error | void): ReplyMessage {
  if (!(problem instanceof Error)) return { result: null };
  return { error: { code: problem instanceof BridgeError ? problem.code : "io", message: problem.message } };
}

/** The path is `<draft>/<position>`. After any status but 200, the page sends its parts as messages. */
export function receiveDraftParts(router: Router, { isFromPageScript, write }: Receiver): void {
  router.reserveForPost(DRAFT_PARTS_ROUTE, (path, request, respond) => {
    if (!isFromPageScript(request)) return respond(textResponse(403, "Only the app's own pages may send this"));
    const [draft, at] = /^\d+\/\d+$/.test(path) ? path.split("/").map(Number) : [];
    const buffer = request.readBody?.(DRAFT_PART_SIZE);
    if (!Number.isSafeInteger(at) || buffer?.byteLength !== DRAFT_PART_SIZE) {
      return respond(textResponse(400, "Not a whole part of a stream"));
    }
    write({ draft, at, buffer }, (problem) => {
      respond(textResponse(200, JSON.stringify(replyOf(problem)), "application/json"));
    });
  });
}
