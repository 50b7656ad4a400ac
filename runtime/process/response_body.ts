/** Gives the body's next part, or nothing at its end. */
export type ReadPart = () => Promise<Uint8Array | undefined>;

/**
 * Reads a fetched body until `signal` aborts, which closes the connection and fails the read. The signal that `fetch`
 * was given is not enough: in Deno 2.9 it was observed to do nothing once the `Response` has been garbage collected.
 */
export function bodyReader({ body }: Response, signal: AbortSignal): ReadPart {
  const reader = body?.getReader();
  // Cancelling fails if the stream has failed already.
  signal.addEventListener("abort", () => reader?.cancel().catch(() => {}));
  return async () => {
    const next = await reader?.read();
    signal.throwIfAborted();
    return next?.value;
  };
}
