/** Answers WKWebView's requests on the app's scheme. */
import { readToEnd } from "../../ffi/streams.ts";
import { NULL, type Pointer } from "../../ffi/types.ts";
import { logFailedBody } from "../../serving/responses.ts";
import type { Chunk, ResourceRequest, ResourceResponse, WebViewEvents } from "../../shell/mod.ts";
import {
  NSError,
  NSHTTPURLResponse,
  NSInputStream,
  NSObject,
  NSURLRequest,
  urlText,
} from "../declarations/foundation.ts";
import { URL_ERRORS, WKURLSchemeHandler, WKURLSchemeTask } from "../declarations/webkit.ts";
import { implement } from "../objc/delegates.ts";
import { after } from "../timers.ts";

/** The tasks that may still be answered. Each is retained while it is here, so no other can have its address. */
const live = new Map<Pointer, SchemeTask>();

/**
 * A body comes as a stream if it has several parts, or if the page has read `XMLHttpRequest.upload`. See `setHTTPBody`
 * in https://github.com/WebKit/WebKit/blob/main/Source/WebCore/platform/network/cf/FormDataStreamCFNet.cpp
 */
function readBody(request: Pointer, maxLength: number): ArrayBuffer | undefined {
  const whole = NSURLRequest.HTTPBody(request);
  if (whole) return whole.length <= maxLength ? whole.buffer : undefined;
  const stream = NSURLRequest.HTTPBodyStream(request);
  if (stream === NULL) return new ArrayBuffer(0);
  NSInputStream.open(stream);
  const body = readToEnd((part) => NSInputStream["read:maxLength:"](stream, part, part.length), maxLength);
  NSInputStream.close(stream);
  return body;
}

/** WebKit raises an exception, which JavaScript cannot catch, on any reply to a task that is stopped or finished. */
class SchemeTask {
  constructor(private readonly task: Pointer) {
    live.set(NSObject.retain(task), this);
  }

  get #isLive(): boolean {
    return live.get(this.task) === this;
  }

  request(): ResourceRequest {
    const request = WKURLSchemeTask.request(this.task);
    const fields = Object.entries(NSURLRequest.allHTTPHeaderFields(request));
    return {
      url: urlText(NSURLRequest.URL(request)),
      method: NSURLRequest.HTTPMethod(request) || "GET",
      header: (name) => fields.find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1],
      allHeaders: () => fields,
      readBody: (maxLength) => readBody(request, maxLength),
    };
  }

  respond({ status, headers, body }: ResourceResponse): void {
    if (!this.#isLive) return body.close();
    const url = NSURLRequest.URL(WKURLSchemeTask.request(this.task));
    const init = NSHTTPURLResponse["initWithURL:statusCode:HTTPVersion:headerFields:"];
    const response = init(NSHTTPURLResponse["+alloc"](), url, status, "HTTP/1.1", headers);
    WKURLSchemeTask["didReceiveResponse:"](this.task, response);
    NSObject.release(response);

    const pump = (): void =>
      body.read((chunk) => {
        if (this.#send(chunk)) after(0, pump);
        else body.close();
      });
    pump();
  }

  end(): void {
    if (!this.#isLive) return;
    live.delete(this.task);
    NSObject.release(this.task);
  }

  /** True if more is wanted. */
  #send(chunk: Chunk | Error): boolean {
    if (!this.#isLive) return false;
    if (chunk instanceof Error) {
      logFailedBody(chunk);
      const code = URL_ERRORS.NSURLErrorCannotOpenFile;
      const error = NSError["+errorWithDomain:code:userInfo:"]("NSURLErrorDomain", code, NULL);
      WKURLSchemeTask["didFailWithError:"](this.task, error);
    } else {
      if (chunk.bytes.length) WKURLSchemeTask["didReceiveData:"](this.task, chunk.bytes);
      if (!chunk.last) return true;
      if (this.#isLive) WKURLSchemeTask.didFinish(this.task);
    }
    this.end();
    return false;
  }
}

export function createSchemeHandler(eventsByView: ReadonlyMap<Pointer, WebViewEvents>): Pointer {
  return implement("SchemeHandler", WKURLSchemeHandler, {
    "webView:startURLSchemeTask:": (view, started) => {
      // WebKit stops the tasks of a view that has closed.
      const events = eventsByView.get(view);
      if (!events) return;
      const task = new SchemeTask(started);
      events.request(task.request(), (response) => task.respond(response));
    },
    "webView:stopURLSchemeTask:": (_, stopped) => live.get(stopped)?.end(),
  });
}
