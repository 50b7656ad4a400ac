/** Answers WebKitGTK's requests on the app's scheme. */
import { SCHEME } from "../../../common/manifest/mod.ts";
import { nativeCallback } from "../../ffi/calls.ts";
import { none, NULL, type Pointer, ptr } from "../../ffi/types.ts";
import { logError } from "../../process/log.ts";
import { logFailedBody } from "../../serving/responses.ts";
import type { Chunk, ResourceResponse, ResponseBody, WebViewEvents } from "../../shell/mod.ts";
import { glib, memoryStream, whenWritable } from "../glib.ts";
import { webkit } from "../webkit.ts";
import { listHeaders, readBody } from "./request_content.ts";

const SOUP_MESSAGE_HEADERS_RESPONSE = 1;
const UNKNOWN_LENGTH = -1;
const G_IO_ERROR_FAILED = 0;
const AF_UNIX = 1;
const SOCK_STREAM = 1;
const SOCK_NONBLOCK = 0o4000;
const SOCK_CLOEXEC = 0o2000000;

/**
 * Feeds a long body through a socket, at the pace that WebKit reads. WebKit closes its end when it loses interest.
 * A pipe would ask for more after each of WebKit's small reads, and a socket only once it is mostly empty.
 */
function socketStream(first: Chunk, body: ResponseBody): Pointer {
  const ends = new Int32Array(2);
  if (glib.socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, ends)) {
    throw new Error("Too many files are open");
  }
  const [readEnd, writeEnd] = ends;

  function finish(): void {
    glib.close(writeEnd);
    body.close();
  }
  function feed(chunk: Chunk | Error): void {
    if (chunk instanceof Error) {
      logFailedBody(chunk);
      return finish();
    }
    whenWritable(writeEnd, (readerGone) => {
      if (readerGone) return finish();
      const written = Math.max(0, glib.write(writeEnd, chunk.bytes, chunk.bytes.length));
      if (written < chunk.bytes.length) feed({ ...chunk, bytes: chunk.bytes.subarray(written) });
      else if (chunk.last) finish();
      else body.read(feed);
    });
  }
  feed(first);
  return glib.g_unix_input_stream_new(readEnd, true);
}

function succeed(request: Pointer, { status, headers, body }: ResourceResponse, first: Chunk): void {
  const stream = first.last ? memoryStream(first.bytes) : socketStream(first, body);
  if (first.last) body.close();
  const response = webkit.webkit_uri_scheme_response_new(stream, Number(headers["Content-Length"] ?? UNKNOWN_LENGTH));
  const fields = webkit.soup_message_headers_new(SOUP_MESSAGE_HEADERS_RESPONSE);
  for (const [name, value] of Object.entries(headers)) webkit.soup_message_headers_append(fields, name, value);
  // The response takes the headers over.
  webkit.webkit_uri_scheme_response_set_http_headers(response, fields);
  webkit.webkit_uri_scheme_response_set_content_type(response, headers["Content-Type"]);
  webkit.webkit_uri_scheme_response_set_status(response, status, null);
  webkit.webkit_uri_scheme_request_finish_with_response(request, response);
  glib.g_object_unref(response);
  glib.g_object_unref(stream);
}

function finishWithError(request: Pointer, message: string): void {
  const error = glib.g_error_new_literal(glib.g_io_error_quark(), G_IO_ERROR_FAILED, message);
  webkit.webkit_uri_scheme_request_finish_error(request, error);
  glib.g_error_free(error);
}

function fail(request: Pointer, body: ResponseBody, problem: unknown): void {
  logError(problem);
  body.close();
  finishWithError(request, String(problem));
}

export function registerScheme(context: Pointer, eventsByView: ReadonlyMap<Pointer, WebViewEvents>): void {
  const onRequest = nativeCallback([none, ptr], (request) => {
    const events = eventsByView.get(webkit.webkit_uri_scheme_request_get_web_view(request));
    if (!events) return finishWithError(request, "The window has closed");
    glib.g_object_ref(request);
    const fields = webkit.webkit_uri_scheme_request_get_http_headers(request);
    events.request({
      url: webkit.webkit_uri_scheme_request_get_uri(request)!,
      method: webkit.webkit_uri_scheme_request_get_http_method(request) ?? "GET",
      header: (name) => fields === NULL ? undefined : webkit.soup_message_headers_get_one(fields, name) ?? undefined,
      allHeaders: () => listHeaders(fields),
      readBody: (maxLength) => readBody(request, maxLength),
    }, (response) =>
      response.body.read((first) => {
        try {
          if (first instanceof Error) throw first;
          succeed(request, response, first);
        } catch (error) {
          fail(request, response.body, error);
        }
        glib.g_object_unref(request);
      }));
  });
  webkit.webkit_web_context_register_uri_scheme(context, SCHEME, onRequest, NULL, NULL);
  const security = webkit.webkit_web_context_get_security_manager(context);
  webkit.webkit_security_manager_register_uri_scheme_as_secure(security, SCHEME);
  webkit.webkit_security_manager_register_uri_scheme_as_cors_enabled(security, SCHEME);
}
