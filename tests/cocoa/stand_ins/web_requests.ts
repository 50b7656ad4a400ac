/** Scheme tasks, as strict as WKURLSchemeTask.mm. */
import { Buffer } from "node:buffer";
import { accessors, define, make, own, stateOf } from "../host/define.ts";
import { bytesOf, isKindOf, items, send, tell, text, withBytes } from "../host/objc.ts";
import { require } from "../host/violation.ts";
import { web } from "./webkit.ts";

function reply({ result }, selector, needsResponse = true) {
  require(!result.stopped, `${selector} was sent to a stopped task`);
  require(!result.ended, `${selector} was sent to a finished task`);
  require(!needsResponse || result.status, `${selector} was sent before a response`);
  return result;
}

define("SchemeTask", {
  ...accessors("request"),
  "didReceiveResponse:"(state, response) {
    const result = reply(state, "didReceiveResponse:", false);
    const fields = send(response, "allHeaderFields");
    require(result.chunks.length === 0, "A response was sent after data");
    require(isKindOf(response, "NSHTTPURLResponse"), "Only an HTTP response has a status");
    result.status = send(response, "statusCode");
    for (const key of items(send(fields, "allKeys"))) {
      result.headers[text(key).toLowerCase()] = text(send(fields, "objectForKey:", key));
    }
  },
  "didReceiveData:"(state, data) {
    reply(state, "didReceiveData:").chunks.push(bytesOf(data));
    state.result.onData?.();
  },
  "didFinish": (state) => end(state, reply(state, "didFinish"), "finished"),
  "didFailWithError:": (state) => end(state, reply(state, "didFailWithError:", false), "failed"),
  "dealloc": ({ result }) => void (result.freed = true),
}, { protocol: "WKURLSchemeTask" });

/** WebKit lets go of a task once it has ended, by the time that the call which ended it returns. */
function end(state, result, how) {
  result.ended = how;
  state.view.requests.delete(result);
  send(state.object, "autorelease");
}

/**
 * `isStreamed` is for the body of an XMLHttpRequest whose `upload` has been read, and for one of several parts. WebKit
 * gives those as a stream only (`setHTTPBody` in FormDataStreamCFNet.cpp).
 */
export function urlRequest(url, { method = "GET", headers = {}, body, isStreamed = false } = {}) {
  const request = send("NSMutableURLRequest", "requestWithURL:", send("NSURL", "URLWithString:", url));
  send(request, "setHTTPMethod:", method);
  if (body) {
    const data = withBytes(body, (memory) => send("NSData", "dataWithBytes:length:", memory, body.length));
    if (isStreamed) send(request, "setHTTPBodyStream:", send("NSInputStream", "inputStreamWithData:", data));
    else send(request, "setHTTPBody:", data);
  }
  for (const [name, value] of Object.entries(headers)) send(request, "setValue:forHTTPHeaderField:", value, name);
  return request;
}

/** Starts a request as the page would. The result fills as the shell answers. */
export function startRequest(url, { onData, ...options } = {}) {
  const { view } = web;
  const handler = view.configuration.schemes.htmltoapp;
  const task = send(make("SchemeTask"), "retain");
  const result = {
    headers: {},
    chunks: [],
    onData: onData && (() => onData(result)),
    body: () => Buffer.concat(result.chunks),
    stop() {
      result.stopped = true;
      view.requests.delete(result);
      tell(handler, "WKURLSchemeHandler", "webView:stopURLSchemeTask:", view.object, task);
      send(task, "autorelease");
    },
  };
  const absolute = url.startsWith("/") ? `htmltoapp://localhost${url}` : url;
  Object.assign(stateOf(task), { view, result, request: own(stateOf(task), urlRequest(absolute, options)) });
  view.requests.add(result);
  tell(handler, "WKURLSchemeHandler", "webView:startURLSchemeTask:", view.object, task);
  return result;
}
