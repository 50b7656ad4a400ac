/**
 * Messages that arrive once and in order, over sockets that come and go. Each is kept until the other end has confirmed
 * it, and a new socket starts with those that it has not.
 */

interface Header {
  serial: number;
  /** The last serial that the sender has received. */
  received: number;
  message: object;
}

/** Saved before the page's scripts can replace them. */
const { parse, stringify } = JSON;

/** A frame is a line of JSON, and then the message's `json`, which may be long and so is not escaped again. */
export class Link<Sent extends { type: string; json?: string }> {
  #unconfirmed: { serial: number; frame: string }[] = [];
  #sent = 0;
  #received = 0;
  #write?: (frame: string) => void;

  send({ json = "", ...message }: Sent): void {
    this.#sent++;
    const header: Header = { serial: this.#sent, received: this.#received, message };
    const frame = `${stringify(header)}\n${json}`;
    this.#unconfirmed.push({ serial: this.#sent, frame });
    this.#write?.(frame);
  }

  /** Returns the frame's message, or undefined for a duplicate. */
  receive(frame: string): object | undefined {
    const end = frame.indexOf("\n");
    const { serial, received, message }: Header = parse(frame.slice(0, end));
    const firstOpen = this.#unconfirmed.findIndex((each) => each.serial > received);
    this.#unconfirmed.splice(0, firstOpen < 0 ? this.#unconfirmed.length : firstOpen);
    if (serial !== this.#received + 1) return undefined;
    this.#received = serial;
    return { ...message, json: frame.slice(end + 1) };
  }

  connect(write: (frame: string) => void): void {
    this.#write = write;
    for (const { frame } of this.#unconfirmed) write(frame);
  }

  disconnect(): void {
    this.#write = undefined;
  }
}
