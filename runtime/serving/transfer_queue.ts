/**
 * Bounds the long responses that are under way at once. Each holds a file, and on Linux both ends of a socket, so a
 * page that fetches hundreds of large files would otherwise use up the process's descriptors.
 */
import type { ResourceRequest, ResourceResponse } from "../shell/mod.ts";
import { CHUNK_SIZE, type Respond } from "./responses.ts";

/** At three descriptors each, these fit beside the toolkit's own under the lowest usual limit, which is 256. */
export const MAX_TRANSFERS = 32;

type Answer = (request: ResourceRequest, respond: Respond) => void;

/** A short body is read and closed in one turn, and so never has to wait. */
function isLong(request: ResourceRequest, { headers }: ResourceResponse): boolean {
  return request.method !== "HEAD" && Number(headers["Content-Length"]) > CHUNK_SIZE;
}

/**
 * Use this only where the reader never pauses, as on a webview's custom scheme. A paused reader would hold its slot.
 */
export class TransferQueue {
  readonly #waiting: { request: ResourceRequest; respond: Respond }[] = [];
  #running = 0;
  #isAdmitting = false;

  /** `answer` is asked a second time about a request that had to wait. */
  constructor(private readonly answer: Answer) {}

  serve(request: ResourceRequest, respond: Respond): void {
    this.answer(request, (response) => {
      if (!isLong(request, response)) return respond(response);
      if (this.#running < MAX_TRANSFERS) {
        this.#running++;
        return this.#transfer(response, respond);
      }
      // A request holds nothing open while it waits.
      response.body.close();
      this.#waiting.push({ request, respond });
    });
  }

  /** Delivers a response that has a slot. The slot is freed when the body is closed. */
  #transfer(response: ResourceResponse, respond: Respond): void {
    let isOpen = true;
    const close = (): void => {
      if (!isOpen) return;
      isOpen = false;
      response.body.close();
      this.#running--;
      this.#admitWaiting();
    };
    try {
      respond({ ...response, body: { read: (deliver) => response.body.read(deliver), close } });
    } catch (error) {
      close();
      throw error;
    }
  }

  #admitWaiting(): void {
    // A request that the page has given up is closed at once, and thousands of those in a row must not nest.
    if (this.#isAdmitting) return;
    this.#isAdmitting = true;
    try {
      while (this.#running < MAX_TRANSFERS && this.#waiting.length > 0) {
        const { request, respond } = this.#waiting.shift()!;
        this.#running++;
        this.answer(request, (response) => this.#transfer(response, respond));
      }
    } finally {
      this.#isAdmitting = false;
    }
  }
}
