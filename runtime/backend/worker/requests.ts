/** The ways in which a webview's or a browser's own loads reach the back end: over HTTP, and from the app's scheme. */
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import type { AppManifest } from "../../../common/manifest/mod.ts";
import { sharedHeaders } from "../../serving/router.ts";
import type { ResourceResponse, ResponseBody } from "../../shell/mod.ts";
import type { SchemeRequest } from "../../worker/protocol.ts";
import type { BackendRunner } from "./mod.ts";

/** Answers a request that is known to be the app's own. */
export async function answerOverHttp(
  manifest: AppManifest,
  backend: BackendRunner,
  request: Request,
): Promise<Response> {
  const response = await backend.answer(request);
  for (const [name, value] of Object.entries(sharedHeaders(manifest))) response.headers.set(name, value);
  return response;
}

function pulledBody(stream: ReadableStream<Uint8Array> | null): ResponseBody {
  const reader = stream?.getReader();
  return {
    read(deliver): void {
      if (!reader) return deliver({ bytes: new Uint8Array(), last: true });
      reader.read().then(
        ({ value, done }) => deliver({ bytes: value ?? new Uint8Array(), last: done }),
        () => deliver(new BridgeError("backend-stopped", "The back end stopped before it had sent all of it")),
      );
    },
    close: () => void reader?.cancel().catch(() => {}),
  };
}

export async function answerForScheme(backend: BackendRunner, request: SchemeRequest): Promise<ResourceResponse> {
  const { url, method, buffer } = request;
  const response = await backend.answer(new Request(url, { method, headers: request.headers, body: buffer }));
  const headers: Record<string, string> = { "Content-Type": "application/octet-stream" };
  for (const [name, value] of response.headers) {
    headers[name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase())] = value;
  }
  return { status: response.status, headers, body: pulledBody(response.body) };
}
