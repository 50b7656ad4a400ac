/** Reads from the feed's host, which is not trusted: every reply is limited in length, in time and in where it leads. */
import { REDIRECT_STATUSES } from "../../bridge/protocol/http_statuses.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { isLoopback } from "../../common/manifest/updates.ts";
import type { IncomingResponse } from "../../common/system/interface/network.ts";
import { network } from "../../common/system/mod.ts";

const MAX_REDIRECTS = 5;
/** A reply that brings less than this within `stallMs` has stalled. One byte now and then does not keep it alive. */
const LEAST_PROGRESS = 16 * 1024;

export interface Host {
  /** The folder that holds the feed. */
  url: URL;
  /** Whether a redirect must stay on this host. */
  isSealed: boolean;
  stallMs: number;
}

/** From `start` up to, and without, `end`. */
export interface ByteRange {
  start: number;
  end: number;
}

function redirectTarget(host: Host, from: URL, location: string): URL {
  const to = URL.parse(location, from);
  const isLocal = to?.protocol === "http:" && isLoopback(to) && isLoopback(from);
  if (!to || !(to.protocol === "https:" || isLocal)) {
    throw new BridgeError("denied", `${from.host} redirects the update to an address that is not HTTPS`);
  }
  if (host.isSealed && to.origin !== host.url.origin) {
    throw new BridgeError("denied", `The update is redirected to ${to.host}, but this app reaches only ${from.host}`);
  }
  return to;
}

/** One reply, read from front to back. */
export class Reply implements Disposable {
  /** The part of the file that is still to come. A host that ignores `Range` sends all of it. */
  readonly left: ByteRange = { start: 0, end: Infinity };
  /** Where the redirects led. */
  address?: URL;
  readonly #abort = new AbortController();
  #readPart?: IncomingResponse["read"];
  #buffered: Uint8Array = new Uint8Array();
  #timer?: ReturnType<typeof setTimeout>;
  #sinceTimer = 0;

  private constructor(private readonly host: Host) {}

  /**
   * `address` is that of an earlier reply for the same file. Starting there spares GitHub two redirects for each range,
   * as electron-updater does. Such an address is signed and may expire within minutes, and then the host is asked again.
   */
  static async open(host: Host, name: string, range?: ByteRange, address?: URL): Promise<Reply> {
    const reply = new Reply(host);
    try {
      await reply.#request(name, range, address);
      return reply;
    } catch (error) {
      const failure = reply.#failure(error, `Cannot reach ${host.url.host}. Check the connection, and try again`);
      reply[Symbol.dispose]();
      throw failure;
    }
  }

  /** At most `length` bytes, and none at the end. */
  async readSome(length: number): Promise<Uint8Array> {
    while (this.#buffered.length === 0) {
      const next = await this.#readPart!().catch((error) => {
        throw this.#failure(error, `The download from ${this.host.url.host} was cut short. Try again`);
      });
      if (!next) return new Uint8Array();
      this.#buffered = next;
    }
    const bytes = this.#buffered.subarray(0, length);
    this.#buffered = this.#buffered.subarray(bytes.length);
    this.left.start += bytes.length;
    this.#sinceTimer += bytes.length;
    if (this.#sinceTimer >= LEAST_PROGRESS) this.#restartTimer();
    return bytes;
  }

  /** Passes over whatever comes before `offset`. */
  async readAt(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(length);
    this.#restartTimer();
    while (this.left.start < offset + length) {
      const at = this.left.start - offset;
      const part = await this.readSome(at < 0 ? -at : length - at);
      if (part.length === 0) {
        throw new BridgeError("io", `The download from ${this.host.url.host} was cut short. Try again`);
      }
      if (at >= 0) bytes.set(part, at);
    }
    // The time until the next read is the disk's, and not the host's.
    clearTimeout(this.#timer);
    return bytes;
  }

  [Symbol.dispose](): void {
    clearTimeout(this.#timer);
    this.#abort.abort();
  }

  #restartTimer(): void {
    clearTimeout(this.#timer);
    this.#sinceTimer = 0;
    this.#timer = setTimeout(() => this.#abort.abort(), this.host.stallMs);
  }

  #failure(error: unknown, message: string): BridgeError {
    if (error instanceof BridgeError) return error;
    const stalled = `The download from ${this.host.url.host} has stalled. Try again later`;
    return new BridgeError("io", this.#abort.signal.aborted ? stalled : message);
  }

  async #request(name: string, range?: ByteRange, address?: URL): Promise<void> {
    const headers = new Headers({ "Accept-Encoding": "identity" });
    if (range) headers.set("Range", `bytes=${range.start}-${range.end - 1}`);
    else headers.set("Cache-Control", "no-cache");
    let url = address ?? new URL(encodeURIComponent(name), this.host.url);
    for (let count = 0; count <= MAX_REDIRECTS; count++) {
      this.#restartTimer();
      const response = await network.request(url, { headers, signal: this.#abort.signal });
      if (address && response.status >= 400) {
        await response.cancel();
        return await this.#request(name, range);
      }
      this.address = url;
      const location = response.headers.get("Location");
      if (!REDIRECT_STATUSES.includes(response.status) || location === null) return this.#accept(response, name, range);
      await response.cancel();
      url = redirectTarget(this.host, url, location);
    }
    throw new BridgeError("io", `${this.host.url.host} redirects the update more than ${MAX_REDIRECTS} times`);
  }

  #accept({ status, headers, read }: IncomingResponse, name: string, range?: ByteRange): void {
    this.#readPart = read;
    if (status === 200) return;
    const start = /^bytes (\d+)-/.exec(headers.get("Content-Range") ?? "")?.[1];
    if (status !== 206 || !range || Number(start) !== range.start) {
      throw new BridgeError("io", `${this.host.url.host} answers ${status} for ${name}. Try again later`);
    }
    Object.assign(this.left, range);
  }
}
