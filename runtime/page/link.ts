/** The runtime's end of the bridge to one window's page: its calls, its events, and what its documents start with. */
import * as v from "valibot";
import type { DetailOf, EventName, PageEvent, PageState } from "../../bridge/protocol/messages.ts";
import type { ApplicationShell, Cancel, WebViewShell } from "../shell/mod.ts";
import { CallTable, type Reply } from "./calls.ts";

/** How long a page may take to answer. Each time that runs out, `shouldExtend` may grant the same time again. */
export interface AnswerTimeout {
  milliseconds: number;
  shouldExtend?(): boolean;
}

const Hello = v.object({ document: v.string(), revision: v.number() });
const Listen = v.object({ document: v.string() });
const Answer = v.object({ question: v.number(), answer: v.optional(v.unknown()) });

export class PageLink extends CallTable {
  /** Only the start script in this window's main frame has it. A shell need not know which frame sent a message. */
  readonly token = crypto.randomUUID();
  readonly #questions = new Map<number, (answer: unknown) => void>();
  readonly #startListeners: (() => void)[] = [];
  readonly #goneListeners: (() => void)[] = [];
  readonly #state: Partial<PageState> = {};
  #revision = 0;
  #started = false;
  #nextQuestion = 0;
  /** The document that said hello last, the events that it has not fetched, and its open `page.listen`. */
  #document?: { id: string; queue: PageEvent[]; listening?: Reply<PageEvent[] | null> };

  constructor(private readonly application: ApplicationShell, private readonly webView: WebViewShell) {
    super();
    this.handle("page.hello", Hello, ({ document, revision }) => {
      this.forgetDocument();
      this.#document = { id: document, queue: [] };
      for (const listener of this.#startListeners) listener();
      return revision === this.#revision ? null : { revision: this.#revision, state: this.#state as PageState };
    });
    this.handleLater("page.listen", Listen, ({ document }, reply) => {
      if (this.#document?.id !== document || this.#document.listening) return reply(null);
      this.#document.listening = reply;
      this.#deliver();
    });
    this.handle("page.answer", Answer, ({ question, answer }) => this.#questions.get(question)?.(answer));
  }

  /** Tells the current page, if there is one. */
  emit<E extends EventName>(name: E, detail: DetailOf<E>): void {
    this.#document?.queue.push({ name, detail });
    this.#deliver();
  }

  /** `done` gets the page's unchecked answer, or nothing if the page is absent, goes away or takes too long. */
  ask<E extends EventName>(
    name: E,
    detail: DetailOf<E>,
    timeout: AnswerTimeout,
    done: (answer: unknown) => void,
  ): void {
    if (!this.#document) return done(undefined);
    const question = this.#nextQuestion++;
    const settle = (answer?: unknown): void => {
      this.#questions.delete(question);
      cancelTimeout();
      done(answer);
    };
    const wait = (): Cancel => this.application.after(timeout.milliseconds, timeOut);
    const timeOut = (): void => {
      if (timeout.shouldExtend?.()) cancelTimeout = wait();
      else settle();
    };
    let cancelTimeout = wait();
    this.#questions.set(question, settle);
    this.#document.queue.push({ name, detail, question });
    this.#deliver();
  }

  /** Changes what later documents know as they start. */
  setState(changes: Partial<PageState>): void {
    Object.assign(this.#state, changes);
    this.#revision++;
    if (this.#started) this.#publishStart();
  }

  /** Call once every capability has set its state. */
  start(): void {
    this.#started = true;
    this.#publishStart();
  }

  onDocumentStarted(listener: () => void): void {
    this.#startListeners.push(listener);
  }

  /** Hears that a document has given way to another, or has crashed. */
  onDocumentGone(listener: () => void): void {
    this.#goneListeners.push(listener);
  }

  forgetDocument(): void {
    const gone = this.#document;
    if (!gone) return;
    this.#document = undefined;
    gone.listening?.(null);
    for (const settle of [...this.#questions.values()]) settle(undefined);
    for (const listener of this.#goneListeners) listener();
  }

  #deliver(): void {
    const document = this.#document;
    const reply = document?.listening;
    if (!reply || document.queue.length === 0) return;
    document.listening = undefined;
    reply(document.queue.splice(0));
  }

  #publishStart(): void {
    this.webView.setPageStart({ token: this.token, revision: this.#revision, state: this.#state as PageState });
  }
}
