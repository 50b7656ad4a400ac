/** Takes the HTTP requests that the app's Worker passes on: payloads, and those for the default export. */
import { PAYLOADS_PATH } from "../../../common/manifest/backend.ts";
import { WorkUnderWay } from "../../../common/system/work_under_way.ts";
import { answerRoute, type BackendModule } from "./exports.ts";
import type { PayloadStore } from "./large_values.ts";
import { type BackendSetup, SECRET_HEADER, SOCKETS, URL_HEADER } from "../protocol.ts";

async function exchangePayload(payloads: PayloadStore, path: string, request: Request): Promise<Response> {
  const [verb, id] = path.slice(PAYLOADS_PATH.length).split("/");
  try {
    if (verb === "take") return new Response(payloads.take(id));
    payloads.put(id, await request.arrayBuffer());
    return new Response("");
  } catch (error) {
    return new Response((error as Error).message, { status: 410 });
  }
}

/** The request as the page made it. */
function originalOf(url: URL, { method, headers: given, body }: Request, signal: AbortSignal): Request {
  const headers = new Headers(given);
  headers.delete(SECRET_HEADER);
  headers.delete(URL_HEADER);
  headers.set("Host", url.host);
  return new Request(url, { method, headers, body, signal });
}

/** Returns a function that ends the responses which are still being sent, as if their pages had gone. */
export function serveHttp(
  { socketFolder, secret }: BackendSetup,
  module: Promise<BackendModule>,
  payloads: PayloadStore,
  work: WorkUnderWay,
): () => Promise<void> {
  const responses = new WorkUnderWay();
  const closing = new AbortController();
  const options = { path: `${socketFolder}/${SOCKETS.http}`, signal: closing.signal, onListen(): void {} };
  Deno.serve(options, (request, { completed }) => {
    if (request.headers.get(SECRET_HEADER) !== secret) return new Response(null, { status: 403 });
    const url = new URL(request.headers.get(URL_HEADER)!);
    if (url.pathname.startsWith(PAYLOADS_PATH)) return exchangePayload(payloads, url.pathname, request);
    const aborting = new AbortController();
    responses.track(completed).catch(() => aborting.abort());
    return work.track(module.then((loaded) => answerRoute(loaded, originalOf(url, request, aborting.signal))));
  });
  return async () => {
    if (!responses.isBusy) return;
    closing.abort();
    await responses.whenIdle();
  };
}
