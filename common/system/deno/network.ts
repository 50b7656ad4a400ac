import { LOOPBACK } from "../../manifest/ports.ts";
import type { IncomingResponse, Network } from "../interface/network.ts";

export const network: Network = {
  async request(url, request): Promise<IncomingResponse> {
    const { status, statusText, headers, body } = await fetch(url, { ...request, redirect: "manual" });
    const reader = body?.getReader();
    // In Deno 2.9, the signal that `fetch` was given does nothing once the `Response` has been garbage collected.
    // Cancelling fails if the stream has failed already.
    request.signal.addEventListener("abort", () => reader?.cancel().catch(() => {}));
    return {
      status,
      statusText,
      headers,
      async read(): Promise<Uint8Array | undefined> {
        const next = await reader?.read();
        request.signal.throwIfAborted();
        return next?.value;
      },
      cancel: async () => await reader?.cancel(),
    };
  },
  serve({ port, answer, onError }): number {
    const options = { hostname: LOOPBACK, port, onListen(): void {}, onError };
    return Deno.serve(options, (request, info) => answer(request, () => info.remoteAddr)).addr.port;
  },
  isPortFree(port): boolean {
    try {
      Deno.listen({ hostname: LOOPBACK, port }).close();
      return true;
    } catch {
      return false;
    }
  },
};
