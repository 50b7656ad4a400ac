/** Puts the Worker's parts together. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { ITEMS_ROUTE } from "../../bridge/protocol/places.ts";
import { servedOriginOf } from "../../common/manifest/mod.ts";
import { fs } from "../../common/system/mod.ts";
import { streamEnded } from "../files/handle_jobs.ts";
import { DiskFilePaths } from "../files/disk_file_paths.ts";
import { Locks } from "../files/locks.ts";
import { atLocation } from "../files/mod.ts";
import type { Grant } from "../files/scope.ts";
import { currentResources } from "../process/app_folder.ts";
import { whenReady } from "../process/unix_socket.ts";
import type { DraftPart } from "../serving/draft_parts.ts";
import { itemRoute } from "../serving/item_server.ts";
import { Router, sharedHeaders } from "../serving/router.ts";
import { onDiskLookup } from "../serving/site_files.ts";
import { SiteServer } from "../serving/site_server.ts";
import type { NotificationShell, WorkerShell } from "../shell/mod.ts";
import { BackendRunner } from "../backend/worker/mod.ts";
import { answerForScheme } from "../backend/worker/requests.ts";
import { bodyJobs } from "../serving/worker_bodies.ts";
import { serveDecoded } from "../serving/decoding.ts";
import { startMediaServer } from "../loopback/media_server.ts";
import { OriginGuard } from "../loopback/origin_guard.ts";
import { originAnswer, startOriginServer } from "../loopback/origin_server.ts";
import { type PageWork, startPageWork } from "./page_work.ts";
import type { Emit, Handlers, WorkerContext } from "./protocol.ts";
import { relay } from "../network/protocol_relative.ts";
import { pollFiles } from "../serving/site_watch.ts";
import { updateJobs } from "./updates.ts";

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => made ??= make();
}

export function createHandlers(context: WorkerContext, shell: WorkerShell, emit: Emit): Handlers {
  const { manifest, webWorkerScript } = context;
  const grants = new Map<string, Grant>();
  const writer = { appId: manifest.id, copyAttributes: shell.copyAttributes };
  const diskFiles = new DiskFilePaths();
  const locks = new Locks();
  const backend = new BackendRunner(context, emit);
  const workByWindow = new Map<number, PageWork>();
  const notifications = once((): NotificationShell =>
    shell.notifications((id, event) => emit("notifications.event", { id, event }))
  );

  const originGuard = new OriginGuard(servedOriginOf(manifest));
  let isExiting = false;
  let mediaServerUrl: string | undefined;
  const watchSiteFile = pollFiles((path) => emit("siteChanged", path));

  const site = once(() => new SiteServer(manifest, currentResources(context), serveDecoded));
  function createRouter(base?: string, headers?: Record<string, string>): Router {
    const router = new Router(
      {
        serve: (path, request, respond) => site().serve(path, request, respond),
        redirectOf: (path, url) => site().redirectOf(path, url),
      },
      headers,
      base,
    );
    router.reserve(ITEMS_ROUTE, itemRoute(grants));
    return router;
  }

  function workOf(window: number): PageWork {
    // Pages run until the process ends, which must not happen in the middle of a write.
    if (isExiting) throw new BridgeError("io", `${manifest.name} is quitting`);
    const work = workByWindow.get(window) ??
      startPageWork(manifest, { grants, writer, locks, diskFiles }, (detail) => emit("fs.changed", { window, detail }));
    workByWindow.set(window, work);
    return work;
  }

  function writeDraftPart(part: DraftPart): void {
    const work = [...workByWindow.values()].find(({ handles }) => handles.hasDraft(part.draft));
    if (!work) throw streamEnded();
    work.handles.writePart(part);
    // This frees the memory now. The collector would let dozens of parts pile up.
    part.buffer.transfer(0);
  }

  return {
    catchUp(): void {
      isExiting = true;
      workByWindow.forEach((work) => work.stop());
    },
    pageJob: ({ window, method, args }) => workOf(window).perform(method, args),
    forgetDocument(window): void {
      workByWindow.get(window)?.stop();
      workByWindow.delete(window);
    },
    grant: (grant) => void grants.set(grant.id, grant),
    diskPathOf: (location) =>
      atLocation(grants, location, ({ diskPath }) => {
        // Throws if nothing is there.
        fs.lstat(diskPath);
        return diskPath;
      }, { keepLastLink: true }),
    exposeDiskFile: (location) => atLocation(grants, location, (place) => diskFiles.add(place)),
    writeDraftPart,
    ...bodyJobs(createRouter(), (request) => answerForScheme(backend, request)),
    startMediaServer: (secret) => mediaServerUrl ??= startMediaServer(manifest, secret, createRouter, backend),
    startOriginServer(listening): void {
      if (manifest.dev) onDiskLookup(watchSiteFile);
      const router = createRouter(servedOriginOf(manifest), sharedHeaders(manifest));
      const setup = { manifest, router, webWorkerScript, writeDraftPart, backend };
      // The gate of `serve` stands before all of it.
      if (shell.serveOrigin) shell.serveOrigin(originAnswer(setup));
      else startOriginServer(listening, setup, originGuard, shell);
    },
    noteShownDocuments: (shown) => void (originGuard.shown = shown),
    introduceBackend: (introduction) => void (backend.introduction = introduction),
    startBackend: () => backend.start().then(() => {}),
    prepareBackendForQuit: () => backend.prepareForQuit(),
    killBackend: (order) => backend.kill(order),
    watchBackend: () => backend.watch(),
    socketReady: ({ descriptor, direction }) => whenReady(descriptor, direction),
    relay: (request) => relay(request, manifest.network),
    notificationPermission: ({ request }) =>
      request ? notifications().requestPermission() : notifications().permission(),
    showNotification: (request) => notifications().show(request),
    closeNotification: (id) => notifications().close(id),
    ...updateJobs(context, emit),
    watchSiteFile,
  };
}
