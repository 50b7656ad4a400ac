import type { Api } from "../htmltoapp.d.ts";
import { STATUSES_WITHOUT_BODY } from "../protocol/http_statuses.ts";
import { type Channel, invalid } from "./channel.ts";
import { downloadBytes, newNumber, upload } from "./files/content.ts";
import type { Frame } from "./frame.ts";
import { readRequestBody } from "./request_bodies.ts";

function parse(input: string | URL | Request, init?: RequestInit): { request: Request; headers: Headers } {
  try {
    const request = new Request(input, init);
    const headers = new Headers(request.headers);
    // A Request drops the headers that a browser reserves, such as Cookie and User-Agent.
    new Headers(init?.headers).forEach((value, name) => headers.set(name, value));
    return { request, headers };
  } catch (error) {
    throw invalid((error as Error).message);
  }
}

export function httpApi(channel: Channel): Api["http"] {
  return {
    async fetch(input, init): Promise<Response> {
      const { request, headers } = parse(input, init);
      const { url, method, redirect, signal } = request;
      const number = newNumber();
      const sent = /^(GET|HEAD)$/.test(method) ? undefined : await readRequestBody(self as Frame, request, init?.body);
      if (sent?.contentType) headers.set("Content-Type", sent.contentType);
      const aborted = (): unknown => signal.reason ?? new DOMException("The request was aborted", "AbortError");
      if (signal.aborted) throw aborted();
      signal.addEventListener("abort", () => channel.call("http.abort", { request: number }));

      const args = {
        request: number,
        url,
        method,
        redirect,
        headers: [...headers],
        body: sent && upload(channel, sent.bytes),
      };
      const { body, url: finalUrl, redirected, ...fields } = await channel.call("http.fetch", args).catch((error) => {
        throw signal.aborted ? aborted() : error;
      });
      const content = await downloadBytes(channel, body);
      const response = new Response(STATUSES_WITHOUT_BODY.includes(fields.status) ? null : content, fields);
      // A Response drops Set-Cookie from its own headers.
      return Object.defineProperties(response, {
        url: { value: finalUrl },
        redirected: { value: redirected },
        headers: { value: new Headers(fields.headers) },
      });
    },
  };
}
