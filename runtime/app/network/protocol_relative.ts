/**
 * Answers the loads of `//host/path`, which a page on the app's scheme asks of the runtime. What the host sends keeps an
 * origin of its own, under the webview's usual rules, and never becomes a document.
 */
import { CHUNK_SIZE, type Respond, textResponse } from "../../serving/responses.ts";
import type { ResourceRequest, ResourceResponse, ResponseBody } from "../../shell/mod.ts";
import type { RelayedResponse } from "../../network/protocol_relative.ts";
import type { AppContext } from "../context.ts";

/** A webview makes no preflight on a custom scheme, so only what needs none is passed on. */
const RELAYED_METHODS = ["GET", "HEAD"];
const REQUEST_HEADERS = ["Accept", "Accept-Language", "Origin", "Range", "User-Agent"];
const RESPONSE_HEADERS = [
  "Accept-Ranges",
  "Access-Control-Allow-Credentials",
  "Access-Control-Allow-Origin",
  "Access-Control-Expose-Headers",
  "Cache-Control",
  "Content-Range",
  "Content-Type",
  "Cross-Origin-Resource-Policy",
  "Expires",
  "Last-Modified",
  "X-Content-Type-Options",
];

export interface ProtocolRelativeLoads {
  /** A page that sends its frame on to `target`, where it has that host's real origin. */
  forward(target: URL): ResourceResponse;
  relay(target: URL, request: ResourceRequest, respond: Respond): void;
}

function forward({ href }: URL): ResourceResponse {
  const address = href.replace(/[&"<]/g, (character) => `&#${character.charCodeAt(0)};`);
  return textResponse(200, `<!doctype html><meta http-equiv="refresh" content="0;url=${address}">`, "text/html");
}

function headersAmong(names: string[], valueOf: (name: string) => string | null | undefined): [string, string][] {
  return names.flatMap((name) => {
    const value = valueOf(name);
    return value ? [[name, value]] : [];
  });
}

function bodyOf(bytes: Uint8Array): ResponseBody {
  let offset = 0;
  return {
    read(deliver): void {
      const chunk = bytes.subarray(offset, offset + CHUNK_SIZE);
      offset += chunk.length;
      deliver({ bytes: chunk, last: offset === bytes.length });
    },
    close(): void {},
  };
}

function responseOf({ status, headers, buffer }: RelayedResponse): ResourceResponse {
  const given = new Headers(headers);
  return {
    status,
    headers: {
      "Content-Type": "application/octet-stream",
      ...Object.fromEntries(headersAmong(RESPONSE_HEADERS, (name) => given.get(name))),
      "Content-Length": String(buffer.byteLength),
      // In case a webview shows it after all.
      "Content-Security-Policy": "sandbox",
    },
    body: bodyOf(new Uint8Array(buffer)),
  };
}

export function setUpProtocolRelativeLoads({ worker }: AppContext): ProtocolRelativeLoads {
  function relay(target: URL, request: ResourceRequest, respond: Respond): void {
    const { method } = request;
    if (!RELAYED_METHODS.includes(method)) return respond(textResponse(405, `Send this to ${target.href}`));
    const headers = headersAmong(REQUEST_HEADERS, (name) => request.header(name));
    worker.call("relay", { url: target.href, method, headers }, (result) => {
      respond(result instanceof Error ? textResponse(502, result.message) : responseOf(result));
    });
  }

  return { forward, relay };
}
