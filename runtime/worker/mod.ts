/** The Worker's side. Here, unlike on the main thread, promises and timers run. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { loadLibrariesFrom } from "../../common/libraries/mod.ts";
import type { AppManifest } from "../../common/manifest/mod.ts";
import { userFolders } from "../../common/system/user_folders.ts";
import { currentResources } from "../process/app_folder.ts";
import { logError, openLog } from "../process/log.ts";
import type { WorkerShell } from "../shell/mod.ts";
import { createHandlers } from "./jobs.ts";
import { Mailbox } from "./mailbox.ts";
import { type Handlers, type JobRequest, post, type Report, WORKER_NAME, type WorkerSetup } from "./protocol.ts";

/** How long the Worker stands waiting after a quick job, in case the page is asking in a loop. */
const NEXT_QUICK_JOB_MS = 1;
/** After this long with quick jobs, its event loop gets a turn. */
const QUICK_RUN_MS = 10;

/** Kept here so that it is never collected, which would release its lock. */
let lifeline: Deno.FsFile | undefined;

export function isWorker(): boolean {
  return "WorkerGlobalScope" in globalThis && (self as { name?: string }).name === WORKER_NAME;
}

function perform(handlers: Handlers, { id, job, args }: JobRequest, send: (report: Report) => void): void {
  const succeed = (result: unknown): void => void (id !== undefined && send({ id, result }));
  function fail(error: unknown): void {
    if (!(error instanceof BridgeError)) logError(error);
    const { code = "io", message } = error instanceof BridgeError ? error : { message: String(error) };
    if (id !== undefined) send({ id, error: { code, message } });
  }
  try {
    const result = handlers[job](args as never);
    if (result instanceof Promise) result.then(succeed, fail);
    else succeed(result);
  } catch (error) {
    fail(error);
  }
}

function receiveRequests({ port, mailboxes }: WorkerSetup, handle: (request: JobRequest) => void): void {
  const requests = new Mailbox<JobRequest>(mailboxes.requests);
  port.onmessage = ({ data }: MessageEvent<JobRequest>) => {
    requests.countMessage();
    handle(data);
    if (!data.isQuick) return;
    const end = performance.now() + QUICK_RUN_MS;
    while (performance.now() < end) {
      requests.open();
      const next = requests.take(NEXT_QUICK_JOB_MS);
      if (!next) return;
      handle(next);
    }
  };
}

function reportSender({ port, mailboxes }: WorkerSetup, shell: WorkerShell): (report: Report) => void {
  const reports = new Mailbox<Report>(mailboxes.reports);
  return (report) => {
    const result = "result" in report ? report.result : undefined;
    if (typeof result === "string" && reports.offer(report)) return;
    post(port, report, result);
    reports.countMessage();
    shell.wake();
  };
}

export function serveWorker(
  createShell: (wakeAddress: bigint, manifest: AppManifest, resources: string) => WorkerShell,
): void {
  // An uncaught error would end the Worker.
  for (const type of ["error", "unhandledrejection"]) {
    addEventListener(type, (event) => {
      event.preventDefault();
      logError(event instanceof ErrorEvent ? event.error : (event as PromiseRejectionEvent).reason);
    });
  }
  addEventListener("message", (event) => {
    const setup: WorkerSetup = (event as MessageEvent).data;
    const { manifest, resources } = setup;
    openLog(userFolders(manifest.id).logs);
    loadLibrariesFrom(() => currentResources(setup));
    if (setup.lifeline) {
      lifeline = Deno.openSync(setup.lifeline);
      lifeline.lockSync(true);
      Deno.removeSync(setup.lifeline);
    }
    const shell = createShell(setup.wakeAddress, manifest, resources);
    const send = reportSender(setup, shell);
    const handlers = createHandlers(setup, shell, (news, detail) => send({ news, detail }));
    send({ news: "started", detail: null });
    receiveRequests(setup, (request) => perform(handlers, request, send));
  }, { once: true });
}
