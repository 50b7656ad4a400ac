/** One Worker, and the ways to reach it from a thread whose event loop stands still. */
import type * as threads from "node:worker_threads";
import { Mailbox, mailboxMemory } from "./mailbox.ts";
import { type JobRequest, post, type Report, WORKER_NAME, type WorkerContext, type WorkerSetup } from "./protocol.ts";

/** A Worker that has not started by now never will. */
const START_LIMIT_MS = 30_000;
/** The longest that the main thread stands still for a quick job. A slow disk holds up only the Worker. */
const QUICK_JOB_MS = 0.5;
const SPIN_MS = 0.1;

/** No `error` event reaches the main thread. But a Worker's files close when it ends, and so its lock goes. */
function openLifeline(): { path: string; file: Deno.FsFile } | undefined {
  try {
    const path = Deno.makeTempFileSync({ prefix: "htmltoapp-worker-" });
    return { path, file: Deno.openSync(path) };
  } catch {
    return undefined;
  }
}

export class WorkerConnection {
  // An import of any `node:` module would slow every launch.
  readonly #threads: typeof threads = globalThis.process.getBuiltinModule("node:worker_threads");
  readonly #lifeline = openLifeline();
  readonly #createdAt = performance.now();
  readonly #port: MessagePort;
  readonly #requests = new Mailbox<JobRequest>(mailboxMemory());
  readonly #reports = new Mailbox<Report>(mailboxMemory());
  #hasStarted = false;

  constructor(url: string, context: WorkerContext, wakeAddress: bigint) {
    const { port1, port2 } = new MessageChannel();
    const mailboxes = { requests: this.#requests.memory, reports: this.#reports.memory };
    const setup: WorkerSetup = { ...context, port: port2, mailboxes, wakeAddress, lifeline: this.#lifeline?.path };
    new Worker(url, { type: "module", name: WORKER_NAME }).postMessage(setup, [port2]);
    this.#port = port1;
  }

  send(request: JobRequest): void {
    post(this.#port, request, request.args);
    this.#requests.countMessage();
  }

  /** Gives the next report if that comes at once. Otherwise it arrives as any other. */
  sendQuick(request: JobRequest): Report | undefined {
    this.#reports.open();
    if (!this.#requests.offer(request)) this.send(request);
    this.#reports.spin(SPIN_MS);
    return this.#reports.take(QUICK_JOB_MS - SPIN_MS);
  }

  receive(): Report | undefined {
    const report = this.#threads.receiveMessageOnPort(this.#port as unknown as threads.MessagePort)?.message;
    if (report === undefined) return undefined;
    this.#hasStarted = true;
    this.#reports.countMessage();
    return report;
  }

  isAlive(): boolean {
    return this.#hasStarted
      ? !this.#lifeline?.file.tryLockSync(true)
      : performance.now() - this.#createdAt < START_LIMIT_MS;
  }

  close(): void {
    this.#port.close();
    this.#lifeline?.file.close();
  }
}
