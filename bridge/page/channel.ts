/** The page's end of the bridge. It takes what it needs before the page's own scripts can replace anything. */
import { LIMITS } from "../protocol/limits.ts";
import {
  ANSWER_AS_ERROR,
  type AnswerOf,
  type ArgsOf,
  BridgeError,
  type CallMessage,
  type DetailOf,
  type EventName,
  MESSAGE_HANDLER,
  type Method,
  type PageEvent,
  type PageStart,
  type PageState,
  type ReplyMessage,
  type ResultOf,
} from "../protocol/messages.ts";
import { keepPageFor } from "./files/saving.ts";

/** The calls that change files, and those with which a file handle gets ready to. Each may be one step of a longer save. */
const SAVING_METHODS = new Set<Method>([
  "content.stage",
  "drafts.edit",
  "drafts.open",
  "fs.createDirectory",
  "fs.move",
  "fs.remove",
  "fs.writeData",
  "fs.writeText",
  "handles.move",
  "handles.remove",
  "handles.renew",
  "items.mayWrite",
]);

interface MessageHandler {
  postMessage(json: string): Promise<string>;
}

declare const webkit: { messageHandlers: Record<string, MessageHandler> };

export interface Channel {
  readonly state: PageState;
  call<M extends Method>(method: M, args: ArgsOf<M>): Promise<ResultOf<M>>;
  on<E extends EventName>(name: E, listener: (detail: DetailOf<E>) => AnswerOf<E> | Promise<AnswerOf<E>>): void;
  /**
   * Adds a listener for when an outdated `state` has been replaced. `restored` means that the page came back from the
   * history.
   */
  onCatchUp(listener: (restored: boolean) => void): void;
}

export function invalid(message: string): BridgeError {
  return new BridgeError("invalid-argument", message);
}

export function openChannel(start: PageStart): Channel {
  const handler = webkit.messageHandlers[MESSAGE_HANDLER];
  const post = handler.postMessage.bind(handler);
  const { parse, stringify } = JSON;
  const { random } = Math;
  const listeners = new Map<EventName, (detail: never) => unknown>();
  const catchUpListeners: ((restored: boolean) => void)[] = [];
  let { state, revision } = start;

  async function call<M extends Method>(method: M, args: ArgsOf<M>): Promise<ResultOf<M>> {
    const message: CallMessage = { token: start.token, method, args };
    let json: string;
    try {
      json = stringify(message);
    } catch (error) {
      throw invalid(`The arguments are not plain data: ${(error as Error).message}`);
    }
    if (json.length > LIMITS.message) throw new BridgeError("too-large", `The arguments of ${method} are too large`);
    const posted = post(json);
    let answer: string;
    try {
      answer = await (SAVING_METHODS.has(method) ? keepPageFor(posted) : posted);
    } catch (error) {
      const { message } = error as Error;
      if (!message.startsWith(ANSWER_AS_ERROR)) throw error;
      answer = message.slice(ANSWER_AS_ERROR.length);
    }
    const reply: ReplyMessage = parse(answer);
    if ("error" in reply) throw new BridgeError(reply.error.code, reply.error.message);
    return reply.result as ResultOf<M>;
  }

  async function deliver({ name, detail, question }: PageEvent): Promise<void> {
    let answer: unknown;
    try {
      answer = await listeners.get(name)?.(detail as never);
    } finally {
      if (question !== undefined) await call("page.answer", { question, answer });
    }
  }

  async function connect(restored: boolean): Promise<void> {
    const document = String(random());
    const greeting = call("page.hello", { document, revision });
    let listening = call("page.listen", { document });
    const current = await greeting;
    if (current) {
      ({ state, revision } = current);
      for (const listener of catchUpListeners) listener(restored);
    }
    for (let events; (events = await listening);) {
      listening = call("page.listen", { document });
      events.forEach(deliver);
    }
  }

  connect(false);
  addEventListener("pageshow", (event) => event.persisted && connect(true));
  return {
    get state(): PageState {
      return state;
    },
    call,
    on: (name, listener) => void listeners.set(name, listener),
    onCatchUp: (listener) => void catchUpListeners.push(listener),
  };
}
