/** Makes a worker that the page has announced load the page's prelude first, and the code for handles. */
import * as v from "valibot";
import { WEB_WORKER_PATH } from "../../bridge/protocol/handle_calls.ts";
import { ORIGIN } from "../../common/manifest/mod.ts";
import { type Respond, textResponse } from "../serving/responses.ts";
import { respondPrefixed } from "../serving/script_prefix.ts";
import type { ResourceRequest } from "../shell/mod.ts";
import type { WindowContext } from "./context.ts";

const PRELUDE_URL = ORIGIN + WEB_WORKER_PATH;
/** How long an announcement holds. A later request for the same file is not the worker's. */
const LIFETIME_MS = 2000;

const Announcement = v.object({ url: v.string(), isModule: v.boolean(), prelude: v.string() });

export interface WorkerScripts {
  /** Serves any request, and edits those that are a worker's. */
  serve(request: ResourceRequest, respond: Respond): void;
}

const withoutFragment = (url: string): string => url.replace(/#.*/, "");

export function setUpWorkerScripts({ app: { router, webWorkerScript }, page }: WindowContext): WorkerScripts {
  /** Its request comes before the next announcement, unless it shares a load that is under way. */
  let announced: v.InferOutput<typeof Announcement> | undefined;
  let announcedAt = 0;
  let prelude = "";
  page.handle("page.workerStarting", Announcement, (given) => {
    announced = given;
    announcedAt = performance.now();
    prelude = given.prelude;
  });

  function serve(request: ResourceRequest, respond: Respond): void {
    if (request.url === PRELUDE_URL) return respond(textResponse(200, prelude + webWorkerScript, "text/javascript"));
    const isFresh = performance.now() - announcedAt < LIFETIME_MS;
    if (!announced || !isFresh || withoutFragment(announced.url) !== withoutFragment(request.url)) {
      return router.serve(request, respond);
    }
    const load = announced.isModule ? `import "${PRELUDE_URL}";` : `try { importScripts("${PRELUDE_URL}"); } catch {}`;
    announced = undefined;
    router.serve(request, (response) => respondPrefixed(response, load, respond));
  }

  return { serve };
}
