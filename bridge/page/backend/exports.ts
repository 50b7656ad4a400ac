/** What a call to one of the back end's exports gives the page. */
import { BridgeError } from "../../protocol/messages.ts";
import type { BackendClient, Received } from "./client.ts";

/** Iterates over a back end's generator one value at a time, so that it runs no faster than the page reads. */
function streamOf(client: BackendClient, stream: string): AsyncIterableIterator<unknown> {
  let isOpen = true;
  return {
    async next(): Promise<IteratorResult<unknown>> {
      if (!isOpen) return { done: true, value: undefined };
      try {
        const { done = false, value } = await client.next(stream);
        if (done) isOpen = false;
        return { done, value };
      } catch (error) {
        isOpen = false;
        throw error;
      }
    },
    async return(value): Promise<IteratorResult<unknown>> {
      const wasOpen = isOpen;
      isOpen = false;
      if (wasOpen) await client.close(stream);
      return { done: true, value };
    },
    [Symbol.asyncIterator](): AsyncIterableIterator<unknown> {
      return this;
    },
  };
}

/** The page cannot know yet whether it has called a generator, so a result is a promise and an iterator too. */
export class CallResult extends Promise<unknown> {
  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  static of(client: BackendClient, received: Promise<Received>): CallResult {
    return new CallResult((resolve, reject) => {
      received.then(({ value, stream }) => resolve(stream === undefined ? value : streamOf(client, stream)), reject);
    });
  }

  async next(): Promise<IteratorResult<unknown>> {
    return await (await this.#iterator()).next();
  }

  async return(value?: unknown): Promise<IteratorResult<unknown>> {
    return await (await this.#iterator()).return!(value);
  }

  [Symbol.asyncIterator](): CallResult {
    return this;
  }

  async #iterator(): Promise<AsyncIterableIterator<unknown>> {
    const result = Object(await this);
    if (Symbol.asyncIterator in result) return result;
    throw new BridgeError("invalid-argument", "This export is not a generator. Use await in place of for await");
  }
}
