/**
 * User scripts do not run in workers. So the page announces each new worker, and the runtime puts an import before its
 * script.
 */
import { ORIGIN } from "../../common/manifest/mod.ts";
import type { PageState } from "../protocol/messages.ts";
import { webAddressOf } from "../protocol/web_address.ts";
import { markArchiveRequests } from "./workarounds/compressed_files.ts";
import { sendBodiesAsBytes } from "./backend/worker_fetch.ts";
import { cacheOwnAddresses } from "./workarounds/caches.ts";
import type { Channel } from "./channel.ts";
import type { FramePatch } from "./frame.ts";
import { fixProtocolRelativeUrls } from "./workarounds/protocol_relative.ts";
import { readRequestBody } from "./request_bodies.ts";

/** The patches that both frames and workers get. */
export const SCOPE_PATCHES = [fixProtocolRelativeUrls, markArchiveRequests, cacheOwnAddresses];

function workerPrelude({ backend }: PageState): string {
  const appOrigin = JSON.stringify(ORIGIN);
  const calls = SCOPE_PATCHES.map((patch) => `(${patch})(self, ${appOrigin}, ${webAddressOf});`);
  if (backend?.routes.length) calls.push(`(${sendBodiesAsBytes})(self, ${appOrigin}, ${readRequestBody});`);
  return calls.join("\n");
}

export function announceWorkers({ call, state }: Channel): FramePatch {
  return (frame) => {
    function announce(address: string | URL, options?: WorkerOptions): void {
      let url: string;
      try {
        url = new URL(address, frame.document.baseURI).href;
      } catch {
        // The constructor throws its own error.
        return;
      }
      if (!url.startsWith(`${ORIGIN}/`)) return;
      call("page.workerStarting", { url, isModule: options?.type === "module", prelude: workerPrelude(state) });
    }

    frame.Worker = new Proxy(frame.Worker, {
      construct(target, args, newTarget): Worker {
        announce(args[0], args[1]);
        return Reflect.construct(target, args, newTarget);
      },
    });
    frame.Worker.prototype.constructor = frame.Worker;
  };
}
