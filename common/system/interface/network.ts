/** An HTTP client with TLS, and a server on the loopback address. Only `isPortFree` is for the main thread. */

export interface OutgoingRequest {
  method?: string;
  headers: Headers;
  body?: Uint8Array<ArrayBuffer>;
  /** Closes the connection, and fails the request or the read that is under way. */
  signal: AbortSignal;
}

export interface IncomingResponse {
  status: number;
  statusText: string;
  headers: Headers;
  /** Gives the body's next part, with its `Content-Encoding` undone, or nothing at its end. */
  read(): Promise<Uint8Array | undefined>;
  /** Drops the body. */
  cancel(): Promise<void>;
}

/** The other end of a connection to the server. */
export interface ClientAddress {
  hostname: string;
  port: number;
}

export interface LoopbackServer {
  /** 0 stands for any that is free. */
  port: number;
  answer(request: Request, client: () => ClientAddress): Response | Promise<Response>;
  /** Answers in place of an `answer` that has failed. */
  onError(error: unknown): Response;
}

export interface Network {
  /** Follows no redirect, and keeps no cookie. */
  request(url: URL, request: OutgoingRequest): Promise<IncomingResponse>;
  /** Serves until the thread ends, and gives the port. Fails with `EADDRINUSE` if that is taken. */
  serve(server: LoopbackServer): number;
  isPortFree(port: number): boolean;
}
