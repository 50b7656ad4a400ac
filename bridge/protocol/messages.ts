/**
 * What passes between a page and the runtime, always as JSON text.
 *
 * The page makes calls. It also keeps one `page.listen` call open, which the runtime answers when it has events. So
 * no value is ever evaluated in the page, and only a page that knows its window's token hears anything.
 */
import type { ErrorCode } from "../htmltoapp.d.ts";
import type { Calls, Events, PageEvent, PageState, PageUpdate } from "./calls.ts";

export type { ErrorCode, PageEvent, PageState };

/** The name under `webkit.messageHandlers`. */
export const MESSAGE_HANDLER = "htmltoapp";
/** Starts the message of a rejection that stands for an answer. `runtime/linux/app/messages.ts` has the reason. */
export const ANSWER_AS_ERROR = "htmltoapp-answer:";
/** The key, for `Symbol.for`, of the main frame's function that sets up a frame of the same origin. */
export const FRAME_HOOK = "htmltoapp.frame";

export class BridgeError extends Error {
  constructor(readonly code: ErrorCode, message: string) {
    super(message);
  }
}

/** What the start script is given. */
export interface PageStart extends PageUpdate {
  token: string;
}

export type Method = keyof Calls;
export type ArgsOf<M extends Method> = Parameters<Calls[M]>[0];
export type ResultOf<M extends Method> = ReturnType<Calls[M]>;
export type EventName = keyof Events;
export type DetailOf<E extends EventName> = Parameters<Events[E]>[0];
export type AnswerOf<E extends EventName> = ReturnType<Events[E]>;

export interface CallMessage {
  token: string;
  method: Method;
  args: unknown;
}

export type ReplyMessage = { result?: unknown } | { error: { code: ErrorCode; message: string } };
