/** What the page in one window has under way in the Worker: long content, drafts, watches and HTTP requests. */
import type { DetailOf } from "../../bridge/protocol/messages.ts";
import type { AppManifest } from "../../common/manifest/mod.ts";
import { ContentStore } from "../files/content.ts";
import { type HandleContext, HandleWork } from "../files/handle_jobs.ts";
import { fileCalls } from "../files/mod.ts";
import { Watches } from "../files/watching.ts";
import { HttpClient } from "../network/fetch.ts";
import type { PageJobs } from "./protocol.ts";

export interface PageWork {
  /** Gives the result as JSON. */
  perform(method: keyof PageJobs, args: unknown): string | Promise<string>;
  handles: HandleWork;
  stop(): void;
}

function encode(value: unknown): string {
  return JSON.stringify(value) ?? "null";
}

export function startPageWork(
  manifest: AppManifest,
  shared: Omit<HandleContext, "watches">,
  fileChanged: (detail: DetailOf<"fs.changed">) => void,
): PageWork {
  const content = new ContentStore();
  const watches = new Watches((watch, change) => fileChanged({ watch, change }));
  const http = new HttpClient(manifest.network.hosts, content);
  const handles = new HandleWork({ ...shared, watches });
  const jobs = {
    ...fileCalls({ ...shared, content, watches }),
    ...handles.jobs,
    "handles.uniqueId": handles.uniqueId,
    "http.fetch": http.fetch,
    "http.abort": http.abort,
  };
  return {
    perform(method, args): string | Promise<string> {
      const result = jobs[method](args as never);
      return result instanceof Promise ? result.then(encode) : encode(result);
    },
    handles,
    stop(): void {
      watches.stopAll();
      handles.discardDrafts();
      http.abortAll();
    },
  };
}
