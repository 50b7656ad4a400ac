/**
 * Posts the large parts of a writable stream as binary. As Base64 in messages, they leave several times their size in
 * garbage.
 */
import { RESERVED_PATH } from "../../../common/site/reserved_path.ts";
import { DRAFT_KEY_HEADER, DRAFT_PARTS_ROUTE } from "../../protocol/handle_calls.ts";
import { BridgeError, type ReplyMessage } from "../../protocol/messages.ts";

/**
 * Saved before the page's scripts can replace it. Unlike `fetch`, it frees its copy of a body as soon as it is done.
 */
const Request = XMLHttpRequest;
const { open, send, setRequestHeader } = Request.prototype;

/** The key for posting parts. Undefined where the runtime does not serve the origin, and after a request has failed. */
let key: string | undefined;

export function enableDraftParts(givenKey: string | undefined): void {
  key = givenKey;
}

function replyTo(request: XMLHttpRequest): ReplyMessage | undefined {
  const reply = request.status === 200 ? Object(request.response) : {};
  return "result" in reply || "error" in reply ? reply : undefined;
}

/** False if the part has to go as a message, as under a Content-Security-Policy that forbids connections. */
export async function postDraftPart(draft: number, at: number, bytes: Uint8Array<ArrayBuffer>): Promise<boolean> {
  if (key === undefined) return false;
  const request = new Request();
  open.call(request, "POST", `${origin}${RESERVED_PATH}${DRAFT_PARTS_ROUTE}/${draft}/${at}`, true);
  setRequestHeader.call(request, DRAFT_KEY_HEADER, key);
  request.responseType = "json";
  await new Promise((resolve) => {
    request.onloadend = resolve;
    send.call(request, bytes);
  });
  const reply = replyTo(request);
  if (reply && "error" in reply) throw new BridgeError(reply.error.code, reply.error.message);
  if (!reply) key = undefined;
  return reply !== undefined;
}
