/** Performs what pages ask for, and keeps each document's open streams. */
import type { Outcome, RouteRequest, RouteResponse, SentValue } from "../../../bridge/backend/calls.ts";
import { fieldsOf } from "../../../bridge/backend/values.ts";
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import { atMost, type WorkUnderWay } from "../../../common/system/work_under_way.ts";
import { answerRoute, type BackendModule, callExport } from "./exports.ts";
import type { PayloadStore } from "./large_values.ts";
import type { PageRequest } from "../protocol.ts";

/** A generator can be ended only at a `yield`. One that is waiting for something gets this long to reach the next. */
const NEXT_YIELD_MS = 500;

interface Stream {
  next(): IteratorResult<unknown> | Promise<IteratorResult<unknown>>;
  return?(): unknown;
}

/** The streams of one document. */
class Streams {
  readonly #open = new Map<string, Stream>();
  /** The step that each is working on. */
  readonly #steps = new Map<string, Promise<unknown>>();
  #isGone = false;

  constructor(private readonly endings: WorkUnderWay) {}

  add(id: string, stream: Stream): void {
    this.#open.set(id, stream);
    if (this.#isGone) this.close(id);
  }

  async next(id: string): Promise<IteratorResult<unknown>> {
    const stream = this.#open.get(id);
    if (!stream) throw new BridgeError("backend-stopped", "This stream has ended, or the back end has started anew");
    const step = Promise.try(() => stream.next());
    this.#steps.set(id, step);
    try {
      return await step;
    } finally {
      this.#steps.delete(id);
    }
  }

  forget(id: string): void {
    this.#open.delete(id);
  }

  close(id: string): void {
    const stream = this.#open.get(id);
    this.forget(id);
    if (!stream) return;
    const ending = Promise.try(() => stream.return?.()).catch(console.error);
    const yielding = atMost(NEXT_YIELD_MS, Promise.allSettled([this.#steps.get(id)]));
    this.endings.track(yielding.then((hasYielded) => hasYielded && ending));
  }

  closeAll(): void {
    this.#isGone = true;
    for (const id of [...this.#open.keys()]) this.close(id);
  }
}

function streamOf(result: unknown): Stream | undefined {
  const iterate = (result as AsyncIterable<unknown> | null | undefined)?.[Symbol.asyncIterator];
  if (iterate) return iterate.call(result);
  return Object.prototype.toString.call(result) === "[object Generator]" ? result as Stream : undefined;
}

export class PageRequests {
  readonly #streamsByWindow = new Map<number, Streams>();

  constructor(
    private readonly module: Promise<BackendModule>,
    private readonly payloads: PayloadStore,
    private readonly work: WorkUnderWay,
    /** Counts the streams that are running their `finally` or their `cancel`. */
    private readonly endings: WorkUnderWay,
  ) {}

  async perform(request: PageRequest): Promise<Outcome> {
    const streams = this.#streamsByWindow.get(request.window) ?? new Streams(this.endings);
    this.#streamsByWindow.set(request.window, streams);
    try {
      switch (request.type) {
        case "backend.call":
          return await this.work.track(this.#call(streams, request.path, request.args));
        case "backend.fetch":
          return await this.work.track(this.#fetch(streams, request.stream, request.request));
        case "backend.next":
          return await this.#next(streams, request.stream);
        case "backend.close":
          streams.close(request.stream);
          return {};
        case "backend.putPart":
          this.payloads.putPart(request);
          return {};
      }
    } catch (error) {
      // The page gets no stack, which would show the source's names.
      if (!(error instanceof BridgeError)) console.error(error);
      return { error: fieldsOf(error) };
    }
  }

  forgetDocument(window: number): void {
    this.#streamsByWindow.get(window)?.closeAll();
    this.#streamsByWindow.delete(window);
  }

  closeStreams(): void {
    for (const streams of this.#streamsByWindow.values()) streams.closeAll();
  }

  async #call(streams: Streams, path: string[], sent: SentValue): Promise<Outcome> {
    const args = this.payloads.receive(sent) as unknown[];
    const result = await callExport(await this.module, path, args);
    const stream = streamOf(result);
    if (!stream) return { value: this.payloads.send(result) };
    const id = crypto.randomUUID();
    streams.add(id, stream);
    return { stream: id };
  }

  async #fetch(streams: Streams, id: string, sent: SentValue): Promise<Outcome> {
    const { url, ...init } = this.payloads.receive(sent) as RouteRequest;
    const aborting = new AbortController();
    streams.add(id, { next: () => ({ done: true, value: undefined }), return: () => aborting.abort() });
    const request = new Request(url, { ...init, signal: aborting.signal });
    const { status, statusText, headers, body } = await answerRoute(await this.module, request);
    const head: RouteResponse = { status, statusText, headers: [...headers] };
    if (!body || request.method === "HEAD" || aborting.signal.aborted) {
      streams.forget(id);
      await body?.cancel();
      return { value: this.payloads.send(head) };
    }
    const reader = body.getReader();
    function cancel(): Promise<void> {
      aborting.abort();
      return reader.cancel();
    }
    streams.add(id, { next: () => reader.read() as Promise<IteratorResult<unknown>>, return: cancel });
    return { value: this.payloads.send(head), stream: id };
  }

  async #next(streams: Streams, id: string): Promise<Outcome> {
    let step: IteratorResult<unknown>;
    try {
      step = await streams.next(id);
    } catch (error) {
      streams.forget(id);
      throw error;
    }
    if (step.done) streams.forget(id);
    try {
      return { value: this.payloads.send(step.value), done: step.done };
    } catch (error) {
      streams.close(id);
      throw error;
    }
  }
}
