/** The main thread's handle on the Worker, which starts with the first job and so stays off the launch path. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { RESOURCES } from "../../common/manifest/mod.ts";
import type { Thread } from "../../common/system/interface/threads.ts";
import { engine, threads } from "../../common/system/mod.ts";
import { currentResources } from "../process/app_folder.ts";
import { fileUrlOf } from "../process/file_url.ts";
import { logError } from "../process/log.ts";
import type { ApplicationShell, Cancel } from "../shell/mod.ts";
import {
  bufferToTransfer,
  type JobArgs,
  type JobName,
  type JobRequest,
  type JobResult,
  type Report,
  WORKER_NAME,
  type WorkerContext,
  type WorkerEvents,
  type WorkerSetup,
} from "./protocol.ts";

/** How often a Worker that owes an answer is checked for life. */
const CHECK_MS = 1000;

type EventReport = Extract<Report, { event: unknown }>;

export class WorkerClient {
  readonly #pending = new Map<number, (result: never) => void>();
  readonly #waiting = new Map<number, () => void>();
  readonly #listeners = new Map<keyof WorkerEvents, (detail: never) => void>();
  readonly #repeatedRequests = new Map<string, JobRequest>();
  /** The event that a listener is handling now, then those that have come since. */
  readonly #events: EventReport[] = [];
  #thread?: Thread<JobRequest, Report>;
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
    return this.#thread !== undefined;
  }

  /** Jobs start in the order of their calls. */
  call<J extends JobName>(job: J, args: JobArgs<J>, done: (result: JobResult<J> | Error) => void): void {
    const id = this.#nextId++;
    this.#startedThread().send({ id, job, args }, bufferToTransfer(args));
    this.#expect(id, done);
  }

  /** As `call`, for a page's job that is usually over at once. `done` may run before this returns. */
  callQuick(args: JobArgs<"pageJob">, done: (result: JobResult<"pageJob"> | Error) => void): void {
    // Under `serve` a page's messages pass through the Worker, so it must never stand waiting.
    if (this.#pending.size > 0 || this.context.manifest.serve) return this.call("pageJob", args, done);
    const id = this.#nextId++;
    const report = this.#startedThread().sendAndWait({ id, job: "pageJob", args });
    this.#expect(id, done);
    if (report) this.#deliver(report);
  }

  /** As `call`, for a job that may take for ever. It does not have the Worker checked, which would wake an idle app. */
  wait<J extends JobName>(job: J, args: JobArgs<J>, done: () => void): void {
    const id = this.#nextId++;
    this.#startedThread().send({ id, job, args }, bufferToTransfer(args));
    this.#waiting.set(id, done);
  }

  /** For a job that concerns only a Worker that is running, and has no result. */
  tell<J extends JobName>(job: J, args: JobArgs<J>): void {
    this.#thread?.send({ job, args }, bufferToTransfer(args));
  }

  /** Tells this Worker, and each one that starts later. A later call with the same `key` takes this one's place. */
  tellEveryWorker<J extends JobName>(key: string, job: J, args: JobArgs<J>): void {
    this.#repeatedRequests.set(key, { job, args });
    this.tell(job, args);
  }

  on<Name extends keyof WorkerEvents>(name: Name, listener: (detail: WorkerEvents[Name]) => void): void {
    this.#listeners.set(name, listener);
  }

  /** Hears that a Worker was found to have ended, which happens only while it owes an answer. */
  onEnded(listener: () => void): void {
    this.#ended = listener;
  }

  /** Delivers what the Worker has reported. A listener may run the run loop, and so enter this again. */
  drain(): void {
    for (let report = this.#thread?.receive(); report; report = this.#thread?.receive()) {
      this.#deliver(report);
    }
  }

  #expect(id: number, done: (result: never) => void): void {
    this.#pending.set(id, done);
    this.#cancelCheck ??= this.application.after(CHECK_MS, () => this.#check());
  }

  #deliver(report: Report): void {
    if ("event" in report) return this.#emit(report);
    const result = "error" in report ? new BridgeError(report.error.code, report.error.message) : report.result;
    try {
      this.#settle(report.id, result);
    } catch (error) {
      logError(error);
    }
  }

  /**
   * An event waits until the listener of the one before has returned, so that a page gets them in order. Results do not
   * wait: each stands alone, and a page must go on being served under a modal dialog.
   */
  #emit(report: EventReport): void {
    this.#events.push(report);
    if (this.#events.length > 1) return;
    while (this.#events.length > 0) {
      const { event, detail } = this.#events[0];
      try {
        this.#listeners.get(event)?.(detail as never);
      } catch (error) {
        logError(error);
      }
      this.#events.shift();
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
    if (engine.hasEmbeddedScript() || resources === this.context.resources) return this.url;
    return fileUrlOf(`${resources}/${RESOURCES.runtime}`);
  }

  #startedThread(): Thread<JobRequest, Report> {
    if (this.#thread) return this.#thread;
    const setup: WorkerSetup = { ...this.context, wakeAddress: this.#wakeAddress ??= this.application.wakeAddress() };
    this.#thread = threads.start(this.#scriptUrl(), { name: WORKER_NAME, setup, isMonitored: true });
    for (const request of this.#repeatedRequests.values()) this.#thread.send(request);
    return this.#thread;
  }

  /** The next job starts another Worker. */
  #check(): void {
    this.#cancelCheck = undefined;
    this.drain();
    if (this.#pending.size === 0) return;
    if (this.#thread!.isAlive()) {
      this.#cancelCheck ??= this.application.after(CHECK_MS, () => this.#check());
      return;
    }
    logError("The background thread has ended. Starting another for the next job.");
    this.#thread!.close();
    this.#thread = undefined;
    for (const id of [...this.#pending.keys(), ...this.#waiting.keys()]) {
      this.#settle(id, new BridgeError("io", "The background thread ended. Try again"));
    }
    this.#ended?.();
  }
}
