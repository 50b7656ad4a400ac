/** Reads what a request is to send. WebKit's own `Request` cannot give back a form that holds a file, nor a stream. */
import type { Frame } from "./frame.ts";

export interface RequestBody {
  bytes: Uint8Array<ArrayBuffer>;
  /** Set for a form, whose boundary is not the one in the request's header. */
  contentType?: string;
}

/**
 * `given` is the `body` that `request` was made with. This function is sent to workers as source text, so it must be
 * self-contained.
 */
export async function readRequestBody(scope: Frame, request: Request | Response, given: unknown): Promise<RequestBody> {
  const kind = Object.prototype.toString.call(given);
  // Reading takes a later task, and a page that sends this in `pagehide` has none.
  if (typeof given === "string" || kind === "[object URLSearchParams]") {
    return { bytes: new TextEncoder().encode(String(given)) };
  }
  if (kind !== "[object FormData]") {
    const source = kind === "[object ReadableStream]" ? new scope.Response(given as ReadableStream) : request;
    return { bytes: new Uint8Array(await source.arrayBuffer()) };
  }
  const boundary = `----FormBoundary${scope.crypto.getRandomValues(new Uint32Array(4)).join("")}`;
  const quoted = (name: string): string => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const parts: BlobPart[] = [];
  for (const [name, value] of given as FormData) {
    parts.push(`--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}`);
    if (typeof value === "string") {
      parts.push("\r\n\r\n", value.replace(/\r\n?|\n/g, "\r\n"), "\r\n");
    } else {
      const type = value.type || "application/octet-stream";
      parts.push(`; filename=${quoted(value.name)}\r\nContent-Type: ${type}\r\n\r\n`, value, "\r\n");
    }
  }
  const bytes = new Uint8Array(await new scope.Blob([...parts, `--${boundary}--\r\n`]).arrayBuffer());
  return { bytes, contentType: `multipart/form-data; boundary=${boundary}` };
}
