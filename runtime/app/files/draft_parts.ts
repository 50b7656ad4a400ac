/** Hands the parts of writable streams that pages post on the app's scheme to the Worker. */
import { DRAFT_KEY_HEADER } from "../../../bridge/protocol/handle_calls.ts";
import { receiveDraftParts } from "../../serving/draft_parts.ts";
import type { AppContext } from "../context.ts";

export function setUpDraftParts({ pages, router, worker }: AppContext): void {
  const draftPartsKey = crypto.randomUUID();
  pages.setState({ draftPartsKey });
  receiveDraftParts(router, {
    isFromPageScript: (request) => request.header(DRAFT_KEY_HEADER) === draftPartsKey,
    write: (part, done) => worker.call("writeDraftPart", part, done),
  });
}
