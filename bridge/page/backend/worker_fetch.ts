/** A scheme handler gets no `Blob` body, so a worker's `fetch` reads the body first, and says that it has. */
import type { Frame } from "../frame.ts";
import type { readRequestBody } from "../request_bodies.ts";

/**
 * This function is sent to workers as source text, so it must be self-contained. `runtime/backend/window/requests.ts`
 * reads its mark.
 */
export function sendBodiesAsBytes(scope: Frame, appOrigin: string, readBody: typeof readRequestBody): void {
  const nativeFetch = scope.fetch.bind(scope);
  scope.fetch = async (input, init) => {
    const isRequest = input instanceof scope.Request;
    const method = init?.method ?? (isRequest ? input.method : "GET");
    const { href } = new URL(isRequest ? input.url : input, scope.location.href);
    if (/^(GET|HEAD)$/i.test(method) || !href.startsWith(`${appOrigin}/`)) return await nativeFetch(input, init);
    const request = new scope.Request(input, init);
    const headers = new scope.Headers(request.headers);
    const { bytes, contentType } = await readBody(scope, request, init?.body);
    if (contentType) headers.set("Content-Type", contentType);
    headers.set("X-Htmltoapp-Body", "bytes");
    return await nativeFetch(href, { method, headers, signal: request.signal, body: bytes });
  };
}
