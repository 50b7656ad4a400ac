/** The Worker's side. Here, unlike on the main thread, promises and timers run. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { loadLibrariesFrom } from "../../common/libraries/mod.ts";
import type { AppManifest } from "../../common/manifest/mod.ts";
import type { MainThread } from "../../common/system/interface/threads.ts";
import { threads } from "../../common/system/mod.ts";
import { userFolders } from "../../common/system/user_folders.ts";
import { currentResources } from "../process/app_folder.ts";
import { logError, openLog } from "../process/log.ts";
import type { WorkerShell } from "../shell/mod.ts";
import { createHandlers } from "./jobs.ts";
import {
  bufferToTransfer,
  type Handlers,
  type JobRequest,
  type Report,
  WORKER_NAME,
  type WorkerSetup,
} from "./protocol.ts";

export function isWorker(): boolean {
  return threads.currentName() === WORKER_NAME;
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

function reportSender(main: MainThread<Report, JobRequest>, shell: WorkerShell): (report: Report) => void {
  return (report) => {
    const result = "result" in report ? report.result : undefined;
    if (typeof result === "string" && main.handOver(report)) return;
    main.send(report, bufferToTransfer(result));
    shell.wake();
  };
}

export function serveWorker(
  createShell: (wakeAddress: bigint, manifest: AppManifest, resources: string) => WorkerShell,
): void {
  threads.onUncaughtError(logError);
  threads.onStart<WorkerSetup, Report, JobRequest>((setup, main) => {
    const { manifest, resources } = setup;
    openLog(userFolders(manifest.id).logs);
    loadLibrariesFrom(() => currentResources(setup));
    const shell = createShell(setup.wakeAddress, manifest, resources);
    const send = reportSender(main, shell);
    const handlers = createHandlers(setup, shell, (event, detail) => send({ event, detail }));
    send({ event: "started", detail: null });
    main.listen((request) => perform(handlers, request, send));
  });
}
