/**
 * A short cut beside a port, for one direction. It hands a small message to a thread that stands waiting for it, which
 * costs less than waking that thread's event loop. Both ends count the port's messages, so that none is overtaken.
 */

/** In UTF-16 code units. A longer message takes the port. */
const CAPACITY = 2048;
/** `awaited` is the number of the message that the receiver is waiting for, or `NONE`. */
const HEADER = { awaited: 0, length: 1 } as const;
const HEADER_BYTES = 2 * Int32Array.BYTES_PER_ELEMENT;
const NONE = 0;
const HIGHEST_NUMBER = 2 ** 31 - 1;

export function mailboxMemory(): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + CAPACITY * Uint16Array.BYTES_PER_ELEMENT);
}

/** The sender and the receiver each make one, on the same memory. A `Message` must survive JSON. */
export class Mailbox<Message> {
  readonly #header: Int32Array;
  readonly #text: Uint16Array;
  #nextNumber = 1;

  constructor(readonly memory: SharedArrayBuffer) {
    this.#header = new Int32Array(memory, 0, 2);
    this.#text = new Uint16Array(memory, HEADER_BYTES);
  }

  /** Each end calls this for every message that goes through the port. */
  countMessage(): void {
    this.#nextNumber = this.#nextNumber % HIGHEST_NUMBER + 1;
  }

  /** For the sender. If this gives false, the message has to take the port. */
  offer(message: Message): boolean {
    const number = this.#nextNumber;
    if (Atomics.load(this.#header, HEADER.awaited) !== number) return false;
    const json = JSON.stringify(message);
    if (json.length > CAPACITY) return false;
    for (let index = 0; index < json.length; index++) this.#text[index] = json.charCodeAt(index);
    this.#header[HEADER.length] = json.length;
    if (!this.#close(number)) return false;
    Atomics.notify(this.#header, HEADER.awaited);
    this.countMessage();
    return true;
  }

  /** For the receiver, which must then call `take`. */
  open(): void {
    Atomics.store(this.#header, HEADER.awaited, this.#nextNumber);
  }

  /** Keeps the thread awake for a message that is about to come. Waking it would take as long again. */
  spin(milliseconds: number): void {
    const end = performance.now() + milliseconds;
    while (Atomics.load(this.#header, HEADER.awaited) !== NONE) {
      if (performance.now() >= end) return;
    }
  }

  /** Blocks the thread until a message has been handed over, or the time is up. */
  take(milliseconds: number): Message | undefined {
    const number = this.#nextNumber;
    Atomics.wait(this.#header, HEADER.awaited, number, milliseconds);
    if (this.#close(number)) return undefined;
    this.countMessage();
    const codeUnits = this.#text.subarray(0, this.#header[HEADER.length]);
    return JSON.parse(Reflect.apply(String.fromCharCode, null, codeUnits));
  }

  /** Only one end succeeds: the sender as it hands over, or the receiver as it gives up. */
  #close(number: number): boolean {
    return Atomics.compareExchange(this.#header, HEADER.awaited, number, NONE) === number;
  }
}
