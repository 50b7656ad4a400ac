/**
 * What passes between an app and its back end's process.
 *
 * The app's Worker starts the process, writes `BackendSetup` to its standard input and keeps that open. The process
 * listens on two Unix sockets in a private folder. The app's main thread connects to one, and they exchange lines of
 * JSON. The Worker sends HTTP requests to the other. Both must show the secret.
 */
import type { BackendCalls, InlineValue, Outcome } from "../../bridge/backend/calls.ts";
import type { AppInfo } from "../../bridge/htmltoapp.d.ts";
import type { DetailOf } from "../../bridge/protocol/messages.ts";
import type { BackendSettings } from "../../common/manifest/backend.ts";

export interface BackendSetup {
  app: AppInfo;
  dataFolder: string;
  /** The path of the author's bundle. */
  module: string;
  permissions: BackendSettings["permissions"];
  socketFolder: string;
  secret: string;
}

const LINE_FEED = 10;

export const SOCKETS = { calls: "calls", http: "http" } as const;

/** What the Worker adds to each HTTP request. */
export const SECRET_HEADER = "X-Htmltoapp-Secret";
export const URL_HEADER = "X-Htmltoapp-Url";

/** When the back end stops, this is the time limit for each stage: calls under way, ending streams, and `onStop`. */
export const STOP_STAGE_MS = 5000;

/** A line of standard output that starts with the secret is one of these. */
export type Status = { isListening: true } | { endReason: string };

export type PageRequest = {
  [Method in keyof BackendCalls]: { type: Method; id: number; window: number } & Parameters<BackendCalls[Method]>[0];
}[keyof BackendCalls];

export type ToBackend =
  | PageRequest
  | { type: "documentGone"; window: number }
  | { type: "fileReply"; id: number; json: string }
  | { type: "fileChanged"; detail: DetailOf<"fs.changed"> }
  | { type: "stop" };

export type FromBackend =
  | { type: "outcome"; id: number; outcome: Outcome }
  | { type: "event"; name: string; detail: InlineValue }
  | { type: "fileCall"; id: number; json: string };

/** Returns a function that takes bytes as they come, and gives the lines that they complete. */
export function lineSplitter(): (bytes: Uint8Array) => string[] {
  // A streaming decoder costs several times as much, and is needed only where a read ends inside a line.
  const whole = new TextDecoder();
  const streaming = new TextDecoder();
  let begun: string | undefined;
  return (bytes) => {
    const endsLine = bytes.at(-1) === LINE_FEED;
    const text = begun === undefined && endsLine ? whole.decode(bytes) : streaming.decode(bytes, { stream: true });
    const lines = text.split("\n");
    lines[0] = (begun ?? "") + lines[0];
    const rest = lines.pop();
    begun = endsLine ? undefined : rest;
    return lines;
  };
}
