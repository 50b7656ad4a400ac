/** The main thread's handle on the Worker, which starts with the first job and so stays off the launch path. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { RESOURCES } from "../../common/manifest/mod.ts";
import { currentResources } from "../process/app_folder.ts";
import { fileUrlOf } from "../process/file_url.ts";
import { logError } from "../process/log.ts";
import type { ApplicationShell, Cancel } from "../shell/mod.ts";
import { WorkerConnection } from "./connection.ts";
import type { JobArgs, JobName, JobRequest, JobResult, News, Report, WorkerContext } from "./protocol.ts";

/** How often a Worker that owes an answer is checked for life. */
const CHECK_MS = 1000;

type NewsReport = Extract<Report, { news: unknown }>;

export class WorkerClient {
  readonly #pending = new Map<number, (result: never) => void>();
  readonly #waiting = new Map<number, () => void>();
  readonly #listeners = new Map<keyof News, (detail: never) => void>();
  readonly #standing = new Map<string, JobRequest>();
  /** The news that a listener is hearing now, then the news that has come since. */
  readonly #news: NewsReport[] = [];
  #connection?: WorkerConnection;
  #wakeAddress?: bigint;
  #cancelCheck?: Cancel;
  #nextId = 0;
  #ended?: () => void;

  constructor(
    private readonly url: string,
    private readonly context: WorkerContext,
    private readonly application: ApplicationShell,
  ) {}

  get isRunning(): boolean {
    return this.#connection !== undefined;
  }

  /** Jobs start in the order of their calls. */
  call<J extends JobName>(job: J, args: JobArgs<J>, done: (result: JobResult<J> | Error) => void): void {
    const id = this.#nextId++;
    this.#connect().send({ id, job, args });
    this.#expect(id, done);
  }

  /** As `call`, for a page's job that is usually over at once. `done` may run before this returns. */
  callQuick(args: JobArgs<"pageJob">, done: (result: JobResult<"pageJob"> | Error) => void): void {
    // Under `serve` a page's messages pass through the Worker, so it must never stand waiting.
    if (this.#pending.size > 0 || this.context.manifest.serve) return this.call("pageJob", args, done);
    const id = this.#nextId++;
    const report = this.#connect().sendQuick({ id, job: "pageJob", args, isQuick: true });
    this.#expect(id, done);
    if (report) this.#handOut(report);
  }

  /** As `call`, for a job that may take for ever. It does not have the Worker checked, which would wake an idle app. */
  wait<J extends JobName>(job: J, args: JobArgs<J>, done: () => void): void {
    const id = this.#nextId++;
    this.#connect().send({ id, job, args });
    this.#waiting.set(id, done);
  }

  /** For a job that concerns only a Worker that is running, and has no result. */
  tell<J extends JobName>(job: J, args: JobArgs<J>): void {
    this.#connection?.send({ job, args });
  }

  /** Tells this Worker, and each one that starts later. A later call with the same `key` takes this one's place. */
  keepInformed<J extends JobName>(key: string, job: J, args: JobArgs<J>): void {
    this.#standing.set(key, { job, args });
    this.tell(job, args);
  }

  on<Name extends keyof News>(name: Name, listener: (detail: News[Name]) => void): void {
    this.#listeners.set(name, listener);
  }

  /** Hears that a Worker was found to have ended, which happens only while it owes an answer. */
  onEnded(listener: () => void): void {
    this.#ended = listener;
  }

  /** Hands out what the Worker has reported. A listener may run the run loop, and so enter this again. */
  drain(): void {
    for (let report = this.#connection?.receive(); report; report = this.#connection?.receive()) {
      this.#handOut(report);
    }
  }

  #expect(id: number, done: (result: never) => void): void {
    this.#pending.set(id, done);
    this.#cancelCheck ??= this.application.after(CHECK_MS, () => this.#check());
  }

  #handOut(report: Report): void {
    if ("news" in report) return this.#announce(report);
    const result = "error" in report ? new BridgeError(report.error.code, report.error.message) : report.result;
    try {
      this.#settle(report.id, result);
    } catch (error) {
      logError(error);
    }
  }

  /**
   * News waits until the listener of the news before it has returned, so that a page hears it in order. Results do not
   * wait: each stands alone, and a page must go on being served under a modal dialog.
   */
  #announce(report: NewsReport): void {
    this.#news.push(report);
    if (this.#news.length > 1) return;
    while (this.#news.length > 0) {
      const { news, detail } = this.#news[0];
      try {
        this.#listeners.get(news)?.(detail as never);
      } catch (error) {
        logError(error);
      }
      this.#news.shift();
    }
  }

  #settle(id: number, result: unknown): void {
    const done = this.#pending.get(id) ?? this.#waiting.get(id);
    this.#pending.delete(id);
    this.#waiting.delete(id);
    done?.(result as never);
  }

  /** A stock engine reads the script from disk, where an update may have moved it. */
  #scriptUrl(): string {
    const resources = currentResources(this.context);
    if (Deno.build.standalone || resources === this.context.resources) return this.url;
    return fileUrlOf(`${resources}/${RESOURCES.runtime}`);
  }

  #connect(): WorkerConnection {
    if (this.#connection) return this.#connection;
    this.#connection = new WorkerConnection(
      this.#scriptUrl(),
      this.context,
      this.#wakeAddress ??= this.application.wakeAddress(),
    );
    for (const request of this.#standing.values()) this.#connection.send(request);
    return this.#connection;
  }

  /** The next job starts another Worker. */
  #check(): void {
    this.#cancelCheck = undefined;
    this.drain();
    if (this.#pending.size === 0) return;
    if (this.#connection!.isAlive()) {
      this.#cancelCheck ??= this.application.after(CHECK_MS, () => this.#check());
      return;
    }
    logError("The background thread has ended. Starting another for the next job.");
    this.#connection!.close();
    this.#connection = undefined;
    for (const id of [...this.#pending.keys(), ...this.#waiting.keys()]) {
      this.#settle(id, new BridgeError("io", "The background thread ended. Try again"));
    }
    this.#ended?.();
  }
}
