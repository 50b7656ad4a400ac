/** Reads all the headers and the body of a request on the app's scheme. */
import { bindFunctions } from "../../ffi/calls.ts";
import { readToEnd } from "../../ffi/streams.ts";
import { buffer, i64, memoryAt, none, NULL, type Pointer, ptr, u64 } from "../../ffi/types.ts";
import { glib } from "../glib.ts";
import { bool, webkitSymbol } from "../libraries.ts";

const c = bindFunctions(webkitSymbol, {
  g_input_stream_read: [i64, ptr, buffer, u64, ptr, ptr],
  soup_message_headers_iter_init: [none, buffer, ptr],
  soup_message_headers_iter_next: [bool, buffer, buffer, buffer],
  webkit_uri_scheme_request_get_http_body: [ptr, ptr],
});

/** The size of `SoupMessageHeadersIter` in pointers. */
const ITERATOR_WORDS = 3;

export function listHeaders(fields: Pointer): [string, string][] {
  if (fields === NULL) return [];
  const iterator = new BigUint64Array(ITERATOR_WORDS);
  const name = new BigUint64Array(1);
  const value = new BigUint64Array(1);
  const headers: [string, string][] = [];
  c.soup_message_headers_iter_init(iterator, fields);
  while (c.soup_message_headers_iter_next(iterator, name, value)) {
    headers.push([memoryAt(name[0]).getCString(), memoryAt(value[0]).getCString()]);
  }
  return headers;
}

/** The stream reads from memory, and never waits. */
export function readBody(request: Pointer, maxLength: number): ArrayBuffer | undefined {
  const stream = c.webkit_uri_scheme_request_get_http_body(request);
  if (stream === NULL) return new ArrayBuffer(0);
  const body = readToEnd((part) => c.g_input_stream_read(stream, part, part.length, NULL, NULL), maxLength);
  glib.g_object_unref(stream);
  return body;
}
