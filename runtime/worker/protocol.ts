/** What passes between the main thread and the one Worker, which does whatever may take long. */
import type { AppInfo, Update, UpdateProgress } from "../../bridge/htmltoapp.d.ts";
import type { Calls, FileCalls, Location, NotificationPermission } from "../../bridge/protocol/calls.ts";
import type { HandleJobs } from "../../bridge/protocol/handle_calls.ts";
import type { DetailOf, ErrorCode } from "../../bridge/protocol/messages.ts";
import type { AppManifest } from "../../common/manifest/mod.ts";
import type { Grant } from "../files/scope.ts";
import type { Direction } from "../process/unix_socket.ts";
import type { DraftPart } from "../serving/draft_parts.ts";
import type { NotificationRequest } from "../shell/mod.ts";
import type { Installed } from "../updater/main.ts";
import type { RelayedResponse, RelayRequest } from "../network/protocol_relative.ts";
import type { ShownDocuments } from "../loopback/origin_guard.ts";

export const WORKER_NAME = "htmltoapp-worker";

export interface WorkerContext {
  manifest: AppManifest;
  /** It changes when an update takes the app's place. */
  resources: string;
  webWorkerScript: string;
}

export interface WorkerSetup extends WorkerContext {
  wakeAddress: bigint;
}

/** A page's calls that the main thread only checks and passes on. */
export type PageJobs = FileCalls & HandleJobs & Pick<Calls, "http.fetch" | "http.abort">;

/** As a buffer, which is handed over and not copied. `receiveMessageOnPort` would also look at every byte of a view. */
export interface SentChunk {
  buffer: ArrayBuffer;
  last: boolean;
}

/** With its first chunk. */
export interface ServedResponse extends SentChunk {
  status: number;
  headers: Record<string, string>;
  /** Names the rest of the body, unless that chunk is the last. */
  body: number;
}

/** A load on the app's scheme, for the back end. Its buffer is handed over. */
export interface SchemeRequest {
  url: string;
  method: string;
  headers: string[][];
  buffer?: ArrayBuffer;
}

/** Each job, as a function from its argument to its result. */
export interface Jobs {
  /** Before the app exits. Follows every earlier job that waits for nothing but the disk, and discards open drafts. */
  catchUp(args: null): void;
  /** Gives the result as JSON. */
  pageJob(call: { window: number; method: keyof PageJobs; args: unknown }): string;
  /** Drops what the last document in a window had under way. */
  forgetDocument(window: number): void;
  grant(grant: Grant): void;
  diskPathOf(location: Location): string;
  /** Gives the path of a file that WebKit is to read by itself. */
  exposeDiskFile(location: Location): string;
  /** Its buffer is handed over. */
  writeDraftPart(part: DraftPart): void;

  serve(request: { url: string; method: string; headers: Record<string, string | undefined> }): ServedResponse;
  readBody(body: number): SentChunk;
  closeBody(body: number): void;
  /** Saves what a URL of the app's own scheme gives, or a route of its back end. */
  saveUrl(args: { url: string; isRoute: boolean; path: string }): void;
  /** Gives the URL that stands in for the app's origin. */
  startMediaServer(secret: string): string;
  /** Serves the app's HTTP origin. Opened items go only to a request with the cookie `itemsKey`. */
  startOriginServer(args: { port: number; itemsKey: string }): void;
  noteShownDocuments(shown: ShownDocuments): void;
  /** Fetches what a page has asked for by a protocol-relative address. */
  relay(request: RelayRequest): RelayedResponse;

  introduceBackend(args: { key: string; platform: AppInfo["platform"] }): void;
  /** Answers once `backend.listening` has been told. */
  startBackend(args: null): void;
  /** Answers once `backend.ended` has been told. Without a reason, the back end is taken to be ending by itself. */
  killBackend(args: { secret?: string; reason?: string }): void;
  /** Waits a while for the back end to answer the requests that may change something. It is not started after that. */
  prepareBackendForQuit(args: null): void;
  serveBackend(request: SchemeRequest): ServedResponse;
  /** Sends `backend.rebuilt` from now on. */
  watchBackend(args: null): void;
  socketReady(args: { descriptor: number; direction: Direction }): void;

  notificationPermission(args: { request: boolean }): NotificationPermission;
  showNotification(request: NotificationRequest): void;
  closeNotification(id: string): void;

  checkForUpdate(args: null): Update | null;
  installUpdate(args: null): Installed;
  clearUpdateLeftovers(args: null): void;

  /** Sends `siteChanged` from now on whenever this file changes. */
  watchSiteFile(path: string): void;
}

/** What the Worker reports without being asked. */
export interface WorkerEvents {
  "started": null;
  "fs.changed": { window: number; detail: DetailOf<"fs.changed"> };
  "notifications.event": DetailOf<"notifications.event">;
  "siteChanged": string;
  "backend.listening": { path: string; secret: string };
  /** With the message for pages. */
  "backend.ended": string;
  "backend.rebuilt": null;
  "updates.progress": UpdateProgress;
}

export type Emit = <Name extends keyof WorkerEvents>(event: Name, detail: WorkerEvents[Name]) => void;

export type JobName = keyof Jobs;
export type JobArgs<J extends JobName> = Parameters<Jobs[J]>[0];
export type JobResult<J extends JobName> = ReturnType<Jobs[J]>;

/** What does each job. */
export type Handlers = { [J in JobName]: (args: JobArgs<J>) => JobResult<J> | Promise<JobResult<J>> };

export interface JobRequest {
  /** Absent where no report is wanted. */
  id?: number;
  job: JobName;
  args: unknown;
}

export type Report =
  | { id: number; result: unknown }
  | { id: number; error: { code: ErrorCode; message: string } }
  | { event: keyof WorkerEvents; detail: unknown };

/** The `buffer` of a job's argument or result is handed over, and not copied. */
export function bufferToTransfer(content: unknown): ArrayBuffer | undefined {
  const buffer = (content as Partial<SentChunk> | undefined)?.buffer;
  return buffer instanceof ArrayBuffer ? buffer : undefined;
}
