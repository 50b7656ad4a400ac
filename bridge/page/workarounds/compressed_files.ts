/**
 * Marks `fetch("a.js.gz")` as wanting the compressed file. On a custom scheme it looks like a script element's request,
 * which gets the decoded script.
 */
import type { Frame } from "../frame.ts";

/**
 * This function is sent to workers as source text, so it must be self-contained. `serving/requests.ts` reads its mark.
 */
export function markArchiveRequests(scope: Frame): void {
  const MARK = "application/octet-stream";

  function isCompressedScript(address: unknown): boolean {
    return /^[^?#]*\.m?js\.(gz|br)([?#]|$)/i.test(String(address));
  }

  // In a worker, `fetch` is a property of a prototype.
  let fetchOwner = scope;
  while (!Object.getOwnPropertyDescriptor(fetchOwner, "fetch")) fetchOwner = Object.getPrototypeOf(fetchOwner);
  fetchOwner.fetch = new Proxy(fetchOwner.fetch, {
    apply(target, receiver, args: Parameters<typeof fetch>): Promise<Response> {
      const [input, options] = args;
      const isRequest = input instanceof scope.Request;
      if (!isCompressedScript(isRequest ? input.url : input)) return Reflect.apply(target, receiver, args);
      const headers = new scope.Headers(options?.headers ?? (isRequest ? input.headers : undefined));
      headers.append("Accept", MARK);
      return Reflect.apply(target, receiver, [input, { ...options, headers }]);
    },
  });

  const { prototype } = scope.XMLHttpRequest;
  prototype.open = new Proxy(prototype.open, {
    apply(target, request: XMLHttpRequest, args): void {
      Reflect.apply(target, request, args);
      if (isCompressedScript(args[1])) request.setRequestHeader("Accept", MARK);
    },
  });
}
