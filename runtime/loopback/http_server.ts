/** Puts a router on a loopback port. */
import { LOOPBACK } from "../../common/manifest/ports.ts";
import type { ClientAddress } from "../../common/system/interface/network.ts";
import { network } from "../../common/system/mod.ts";
import { logError } from "../process/log.ts";
import type { Router } from "../serving/router.ts";
import type { Chunk, ResourceRequest, ResourceResponse, ResponseBody } from "../shell/mod.ts";
import { nextChunk } from "../serving/worker_bodies.ts";

export function refusal(reason: string): Response {
  return new Response(reason, { status: 403 });
}

function streamOf(first: Chunk, body: ResponseBody): ReadableStream<Uint8Array> {
  return new ReadableStream({
    start: (controller) => controller.enqueue(first.bytes),
    async pull(controller): Promise<void> {
      const { bytes, last } = await nextChunk(body);
      controller.enqueue(bytes);
      if (last) controller.close();
    },
    cancel: () => body.close(),
  });
}

/** `content` is the request's body, where the caller has read it. */
export async function answerFrom(
  router: Pick<Router, "serve">,
  { url, method, headers: given }: Request,
  content?: ArrayBuffer,
): Promise<Response> {
  const request: ResourceRequest = {
    url,
    method,
    header: (name) => given.get(name) ?? undefined,
    readBody: (maxLength) => content && content.byteLength <= maxLength ? content : undefined,
  };
  const { status, headers, body } = await new Promise<ResourceResponse>((resolve) => router.serve(request, resolve));
  const first = await nextChunk(body);
  if (!first.last) return new Response(streamOf(first, body), { status, headers });
  return new Response(first.bytes.length ? first.bytes as Uint8Array<ArrayBuffer> : null, { status, headers });
}

/** Port 0 stands for any that is free. Returns the server's host and port. */
export function listen(
  port: number,
  answer: (request: Request, client: () => ClientAddress) => Response | Promise<Response>,
): string {
  function onError(error: unknown): Response {
    logError(error);
    return new Response("The app could not read this file", { status: 500 });
  }
  function checkedAnswer(request: Request, client: () => ClientAddress): Response | Promise<Response> {
    // A web page elsewhere can point a name of its own at this port, but cannot then send this Host.
    if (request.headers.get("Host") !== host) return refusal(`This server answers only as ${host}`);
    return answer(request, client);
  }
  const host: string = `${LOOPBACK}:${network.serve({ port, answer: checkedAnswer, onError })}`;
  return host;
}
