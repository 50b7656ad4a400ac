/** Sends values to the back end and receives its outcomes, streams and events, each in its order. */
import { BACKEND_KEY, PAYLOADS_PATH } from "../../../common/manifest/backend.ts";
import type { BackendState, InlineValue, Outcome, SentValue } from "../../backend/calls.ts";
import { packPayload, unpackPayload } from "../../backend/large_values.ts";
import { decodeValue, type EncodedValue, encodeValue, errorFrom, sizeOf } from "../../backend/values.ts";
import { LIMITS, PART_SIZE } from "../../protocol/limits.ts";
import { BridgeError } from "../../protocol/messages.ts";
import type { Channel } from "../channel.ts";
import { fromBase64, newNumber, toBase64 } from "../files/content.ts";
import { keepPageFor } from "../files/saving.ts";

export interface Received {
  value: unknown;
  stream?: string;
  done?: boolean;
}

type MakeCall = (sent: SentValue) => Promise<Outcome>;

/** A call that waits until its own payload, or an earlier call's, has been uploaded. */
interface WaitingCall {
  isReady: boolean;
  make(): void;
}

export function newId(): string {
  return `${newNumber()}-${newNumber()}`;
}

function encodeInline({ json, binaries }: EncodedValue): InlineValue {
  return binaries.length === 0 ? { json } : { json, binaries: binaries.map(toBase64) };
}

function decodeInline({ json, binaries = [] }: InlineValue): unknown {
  return decodeValue({ json, binaries: binaries.map(fromBase64) });
}

export class BackendClient {
  /** Saved before the page's scripts can replace it. */
  readonly #fetch = fetch.bind(self);
  readonly #waitingCalls: WaitingCall[] = [];
  /** An unloading page runs no further tasks, and its requests are cancelled. */
  #isUnloading = false;
  /** The runtime has sent `pagehide` itself, and waits only briefly unless it hears of a save. */
  #isClosing = false;
  #lastEvent = 0;
  #waitingForEvents: { serial: number; proceed(): void }[] = [];

  constructor(
    private readonly channel: Channel,
    private readonly state: BackendState,
    onEvent: (name: string, detail: unknown) => void,
  ) {
    channel.on("backend.event", ({ serial, name, detail }) => {
      onEvent(name, decodeInline(detail));
      this.#lastEvent = serial;
      const waiting = this.#waitingForEvents;
      this.#waitingForEvents = waiting.filter((each) => each.serial > serial);
      for (const each of waiting) {
        if (each.serial <= serial) each.proceed();
      }
    });
    addEventListener("pagehide", ({ isTrusted }) => {
      this.#isUnloading = isTrusted;
      this.#isClosing = !isTrusted;
      this.#makeCalls();
    }, true);
    addEventListener("pageshow", () => this.#isUnloading = false, true);
  }

  /** Encodes `value` and passes it to `makeCall`. Small values avoid `await`, which adds to each call's time. */
  send(value: unknown, makeCall: MakeCall): Promise<Received> {
    // A large value takes long to encode.
    if (this.#isClosing) keepPageFor(Promise.resolve());
    let encoded: EncodedValue;
    try {
      encoded = encodeValue(value);
    } catch (error) {
      return Promise.reject(error);
    }
    if (sizeOf(encoded) > LIMITS.backendInline) {
      return this.#sendPayload(packPayload(encoded), makeCall).then(this.#receive);
    }
    const sent = encodeInline(encoded);
    return this.#inTurn(() => makeCall(sent)).then(this.#receive);
  }

  next(stream: string): Promise<Received> {
    return this.channel.call("backend.next", { stream }).then(this.#receive);
  }

  close(stream: string): Promise<void> {
    return this.#inTurn(() => this.channel.call("backend.close", { stream }));
  }

  #inTurn<T>(call: () => Promise<T>): Promise<T> {
    if (this.#waitingCalls.length === 0) return call();
    return new Promise((resolve) => this.#waitingCalls.push({ isReady: true, make: () => resolve(call()) }));
  }

  #makeCalls(): void {
    const waiting = this.#waitingCalls;
    while (waiting.length > 0 && (waiting[0].isReady || this.#isUnloading)) waiting.shift()!.make();
  }

  #sendPayload(bytes: Uint8Array<ArrayBuffer>, makeCall: MakeCall): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      const payload = newId();
      const call: WaitingCall = { isReady: false, make: () => resolve(makeCall(this.#sendInMessages(bytes))) };
      this.#waitingCalls.push(call);
      if (this.#isUnloading) return this.#makeCalls();
      const posting = this.#post(payload, bytes).then(async (response) => {
        const problem = response.ok ? undefined : new BridgeError("backend-stopped", await response.text());
        call.make = () => problem ? reject(problem) : resolve(makeCall({ payload }));
      });
      // WebKit cancels a page's requests as soon as it begins to load the next. The payload then goes in messages.
      keepPageFor(posting).catch(() => {}).then(() => {
        call.isReady = true;
        this.#makeCalls();
      });
    });
  }

  /** Sends a payload as bridge messages. That is slower than a request, but complete when this returns. */
  #sendInMessages(bytes: Uint8Array): SentValue {
    const payload = newId();
    for (let at = 0; at < bytes.length; at += PART_SIZE) {
      const base64 = toBase64(bytes.subarray(at, at + PART_SIZE));
      // A part that is lost fails the call that needs it.
      this.channel.call("backend.putPart", { payload, length: bytes.length, at, base64 }).catch(() => {});
    }
    return { payload };
  }

  readonly #receive = (outcome: Outcome): Received | Promise<Received> => {
    const { value, error, stream, done, afterEvent = 0 } = outcome;
    if (afterEvent > this.#lastEvent) {
      const heard = new Promise<void>((proceed) => this.#waitingForEvents.push({ serial: afterEvent, proceed }));
      return heard.then(() => this.#receive(outcome));
    }
    if (error) throw errorFrom(error);
    if (!value || "json" in value) return { value: value && decodeInline(value), stream, done };
    return this.#take(value.payload).then((encoded) => ({ value: decodeValue(encoded), stream, done }));
  };

  /** Uploads a payload, or without a body downloads one. Both use POST, since a service worker might cache a GET. */
  #post(payload: string, body?: Uint8Array<ArrayBuffer>): Promise<Response> {
    const { origin, key } = this.state;
    const url = `${origin}${PAYLOADS_PATH}${body ? "put" : "take"}/${payload}?${BACKEND_KEY}=${key}`;
    return this.#fetch(url, { method: "POST", body });
  }

  async #take(payload: string): Promise<EncodedValue> {
    const response = await this.#post(payload).catch(() => {
      throw new BridgeError(
        "io",
        "A value of more than 1 MiB could not be fetched. If the page has a Content-Security-Policy, it needs connect-src 'self'",
      );
    });
    if (!response.ok) throw new BridgeError("backend-stopped", await response.text());
    try {
      return unpackPayload(await response.arrayBuffer());
    } catch {
      // A body that is cut short fails to load, or on Linux at the app's scheme just ends.
      throw new BridgeError("backend-stopped", "The back end stopped before it had sent all of this value");
    }
  }
}
