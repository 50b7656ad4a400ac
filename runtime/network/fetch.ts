/** `http.fetch`: requests without CORS, to the allowed hosts only. Redirects are followed here so that each is checked. */
import type { HttpRequest, HttpResponse } from "../../bridge/protocol/calls.ts";
import { MAX_REDIRECTS, REDIRECT_STATUSES } from "../../bridge/protocol/http_statuses.ts";
import { LIMITS } from "../../bridge/protocol/limits.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { concatBytes } from "../../common/bytes.ts";
import { isAllowedHost } from "../../common/manifest/hosts.ts";
import type { IncomingResponse } from "../../common/system/interface/network.ts";
import { network } from "../../common/system/mod.ts";
import type { ContentStore } from "../files/content.ts";

const CREDENTIAL_HEADERS = ["Authorization", "Cookie", "Proxy-Authorization"];
const BODY_HEADERS = ["Content-Encoding", "Content-Language", "Content-Length", "Content-Location", "Content-Type"];

interface Hop {
  url: URL;
  method: string;
  headers: Headers;
  body?: Uint8Array<ArrayBuffer>;
}

function redirected(hop: Hop, status: number, url: URL): Hop {
  const headers = new Headers(hop.headers);
  const becomesGet = status === 303 ? hop.method !== "HEAD" : status < 303 && hop.method === "POST";
  for (const name of [...url.origin === hop.url.origin ? [] : CREDENTIAL_HEADERS, ...becomesGet ? BODY_HEADERS : []]) {
    headers.delete(name);
  }
  return becomesGet ? { url, method: "GET", headers } : { ...hop, url, headers };
}

async function bodyOf({ read }: IncomingResponse, { onProgress }: Route): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let chunk = await read(); chunk; chunk = await read()) {
    onProgress?.();
    size += chunk.length;
    if (size > LIMITS.text) throw new BridgeError("too-large", "The response has more than 256 MiB");
    chunks.push(chunk);
  }
  return concatBytes(chunks);
}

interface Route {
  mode: HttpRequest["redirect"];
  mayReach(url: URL): boolean;
  /** The caller aborts it after a failure too, which closes the connection. */
  signal: AbortSignal;
  /** Hears of each part of the body. */
  onProgress?(): void;
}

type WholeResponse = Omit<HttpResponse, "body"> & { body: Uint8Array<ArrayBuffer> };

export async function follow(hop: Hop, route: Route): Promise<WholeResponse> {
  const { mode, mayReach, signal } = route;
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    const { url, ...init } = hop;
    if (!/^https?:$/.test(url.protocol) || !mayReach(url)) {
      throw new BridgeError("denied", `"${url.host || url.protocol}" is not allowed. Build the app with --allow-host`);
    }
    const response = await network.request(url, { ...init, signal });
    const { status, statusText, headers } = response;
    const location = REDIRECT_STATUSES.includes(status) && mode !== "manual" ? headers.get("Location") : null;
    if (location === null) {
      const body = await bodyOf(response, route);
      return { url: url.href, redirected: count > 0, status, statusText, headers: [...headers], body };
    }
    await response.cancel();
    if (mode === "error") throw new BridgeError("io", "The request was redirected");
    hop = redirected(hop, status, new URL(location, url));
  }
  throw new BridgeError("io", "The request was redirected too often");
}

export class HttpClient {
  readonly #running = new Map<number, AbortController>();

  constructor(private readonly hosts: string[], private readonly content: ContentStore) {}

  readonly fetch = async ({ request, url, method, headers, body, redirect }: HttpRequest): Promise<HttpResponse> => {
    const bytes = body && concatBytes(this.content.bytesOf(body));
    const controller = new AbortController();
    this.#running.set(request, controller);
    try {
      const first = { url: new URL(url), method, headers: new Headers(headers), body: bytes };
      const mayReach = (url: URL): boolean => isAllowedHost(this.hosts, url);
      const answer = await follow(first, { mode: redirect, mayReach, signal: controller.signal });
      return { ...answer, body: this.content.offer(answer.body) };
    } catch (error) {
      if (error instanceof BridgeError) throw error;
      const { message, cause } = error as Error;
      throw new BridgeError("io", `The request failed: ${(cause as Error | undefined)?.message ?? message}`);
    } finally {
      this.#running.delete(request);
      controller.abort();
    }
  };

  readonly abort = ({ request }: { request: number }): void => this.#running.get(request)?.abort();

  abortAll(): void {
    for (const controller of this.#running.values()) controller.abort();
  }
}
