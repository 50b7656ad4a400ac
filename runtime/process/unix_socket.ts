/** A Unix socket for a thread whose event loop stands still. The numbers here are the same on macOS and Linux. */
import type { RawFunction } from "../../common/system/interface/ffi.ts";
import { thisSystem } from "../../common/system/operating_systems.ts";

const AF_UNIX = 1;
const SOCK_STREAM = 1;
const POLL_EVENTS = { read: 1, write: 4 } as const;
/** In `struct sockaddr_un`, the path follows the family, or on macOS one byte each of length and family. */
const PATH_OFFSET = 2;

/** In bytes, with its NUL. Linux allows four more. */
export const MAX_SOCKET_PATH = 104;
/** A socket that is ready to write has room for this much: the low-water mark on macOS. More might block. */
export const MAX_WRITE = 2048;

export type Direction = keyof typeof POLL_EVENTS;

const { libc, socketAddressHeader } = thisSystem();
let pollOnAnotherThread: RawFunction | undefined;

/** `struct pollfd`: an int and two shorts, in little-endian order. */
function pollRequest(descriptor: number, direction: Direction): Int32Array<ArrayBuffer> {
  return Int32Array.of(descriptor, POLL_EVENTS[direction]);
}

/** Also settles when the other end has closed. */
export async function whenReady(descriptor: number, direction: Direction): Promise<void> {
  pollOnAnotherThread ??= libc.bindFast("poll", { nonblocking: true });
  await pollOnAnotherThread(pollRequest(descriptor, direction), 1n, -1);
}

export class UnixSocket {
  readonly #poll = libc.bindFast("poll");
  readonly #read = libc.bindFast("read");
  readonly #write = libc.bindFast("write");
  /** Made once, since a new typed array costs more than the system call that it is for. */
  readonly #pollRequests: Record<Direction, Int32Array<ArrayBuffer>>;

  private constructor(readonly descriptor: number) {
    this.#pollRequests = { read: pollRequest(descriptor, "read"), write: pollRequest(descriptor, "write") };
  }

  /** Nothing if nobody listens there. */
  static connect(path: string): UnixSocket | undefined {
    const address = new Uint8Array(PATH_OFFSET + MAX_SOCKET_PATH);
    address.set(socketAddressHeader(AF_UNIX, address.length));
    address.set(new TextEncoder().encode(path), PATH_OFFSET);
    const descriptor = libc.call("socket", AF_UNIX, SOCK_STREAM, 0);
    if (descriptor < 0) return undefined;
    if (libc.call("connect", descriptor, address, address.length) === 0) return new UnixSocket(descriptor);
    libc.call("close", descriptor);
  }

  /** Reading and writing do not block after this has said yes. */
  isReady(direction: Direction, waitMs = 0): boolean {
    return Number(this.#poll(this.#pollRequests[direction], 1n, waitMs)) > 0;
  }

  /** Gives the number of bytes, as does `write`. Less than 1 means that the other end has gone. */
  read(into: Uint8Array<ArrayBuffer>): number {
    return Number(this.#read(this.descriptor, into, BigInt(into.length)));
  }

  write(bytes: Uint8Array<ArrayBuffer>): number {
    return Number(this.#write(this.descriptor, bytes, BigInt(Math.min(bytes.length, MAX_WRITE))));
  }

  close(): void {
    libc.call("close", this.descriptor);
  }
}
