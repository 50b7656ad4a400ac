import { REQUEST_HEADERS } from "./requests.ts";
import { type Respond, textResponse } from "./responses.ts";
import type { Chunk, ResourceRequest, ResourceResponse, ResponseBody } from "../shell/mod.ts";
import type { WorkerClient } from "../worker/client.ts";
import type { SentChunk, ServedResponse } from "../worker/protocol.ts";

const chunkOf = ({ buffer, last }: SentChunk): Chunk => ({ bytes: new Uint8Array(buffer), last });

/** A body that the Worker reads. It stays one chunk ahead, so that reading and sending overlap. */
function remoteBody(worker: WorkerClient, first: ServedResponse): ResponseBody {
  const { body } = first;
  let ready: Chunk | Error | undefined = chunkOf(first);
  let waiting: ((chunk: Chunk | Error) => void) | undefined;
  let isOpen = !first.last;

  function pass(): void {
    const chunk = ready;
    const deliver = waiting;
    if (!chunk || !deliver) return;
    ready = undefined;
    waiting = undefined;
    if (isOpen) {
      worker.call("readBody", body, (next) => {
        if (next instanceof Error || next.last) isOpen = false;
        ready = next instanceof Error ? next : chunkOf(next);
        pass();
      });
    }
    deliver(chunk);
  }

  return {
    read(deliver): void {
      waiting = deliver;
      pass();
    },
    close(): void {
      if (isOpen) worker.tell("closeBody", body);
      isOpen = false;
    },
  };
}

export function remoteResponse(worker: WorkerClient, served: ServedResponse | Error): ResourceResponse {
  return served instanceof Error ? textResponse(500, served.message) : { ...served, body: remoteBody(worker, served) };
}

/** Has the Worker answer a request on the app's scheme. */
export function serveInWorker(worker: WorkerClient, { url, method, header }: ResourceRequest, respond: Respond): void {
  const headers = Object.fromEntries(REQUEST_HEADERS.map((name) => [name, header(name)]));
  worker.call("serve", { url, method, headers }, (served) => respond(remoteResponse(worker, served)));
}
