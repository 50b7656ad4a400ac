/** The calls that pages make: their handlers, each behind a schema, and the one answer that every message gets. */
import type * as v from "valibot";
import { LIMITS } from "../../bridge/protocol/limits.ts";
import {
  type ArgsOf,
  BridgeError,
  type Method,
  type ReplyMessage,
  type ResultOf,
} from "../../bridge/protocol/messages.ts";
import { checked } from "../guards/arguments.ts";
import { logError } from "../process/log.ts";

/** A result that the Worker has already turned into JSON. */
export class EncodedResult {
  constructor(readonly json: string) {}
}

export type Reply<T> = (result: T | EncodedResult | Error) => void;
export type Schema<M extends Method> = v.GenericSchema<unknown, ArgsOf<M>>;

export interface Call {
  token: string;
  method: string;
  args?: unknown;
}

function parseOrNothing(json: string): Partial<Call> | null | undefined {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Checks a message by hand, since a schema would be a large part of a simple call's time. */
function parseCall(json: string | undefined): Call {
  if (json && json.length > LIMITS.message) throw new BridgeError("too-large", "The message is too large");
  const call = parseOrNothing(json ?? "");
  if (typeof call?.token === "string" && typeof call.method === "string") return call as Call;
  throw new BridgeError("invalid-argument", "Not a call");
}

function replyMessage(result: unknown): ReplyMessage {
  if (result instanceof BridgeError) return { error: { code: result.code, message: result.message } };
  if (!(result instanceof Error)) return { result };
  logError(result);
  return { error: { code: "io", message: result.message } };
}

/** Answers a message exactly once, whatever it holds and whatever `route` does. */
export function answerMessage(
  json: string | undefined,
  send: (json: string) => void,
  route: (call: Call, reply: Reply<unknown>) => void,
): void {
  let answered = false;
  const reply = (result: unknown): void => {
    if (answered) return;
    answered = true;
    send(result instanceof EncodedResult ? `{"result":${result.json}}` : JSON.stringify(replyMessage(result)));
  };
  try {
    route(parseCall(json), reply);
  } catch (error) {
    reply(error);
  }
}

/** Each handler is told its `Caller`, where one table serves several. */
export class CallTable<Caller = void> {
  readonly #handlers = new Map<string, (args: unknown, reply: Reply<unknown>, caller: Caller) => void>();

  handle<M extends Method>(
    method: M,
    schema: Schema<M>,
    handler: (args: ArgsOf<M>, caller: Caller) => ResultOf<M>,
  ): void {
    this.handleLater(method, schema, (args, reply, caller) => reply(handler(args, caller)));
  }

  handleLater<M extends Method>(
    method: M,
    schema: Schema<M>,
    handler: (args: ArgsOf<M>, reply: Reply<ResultOf<M>>, caller: Caller) => void,
  ): void {
    this.#handlers.set(method, (args, reply, caller) => handler(checked(schema, args), reply, caller));
  }

  /** False if the method is not in this table. */
  dispatch({ method, args }: Call, reply: Reply<unknown>, caller: Caller): boolean {
    const handler = this.#handlers.get(method);
    handler?.(args, reply, caller);
    return handler !== undefined;
  }
}
