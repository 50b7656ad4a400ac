/** The calls that a page makes to the back end, and what it gets back. */
import type { BackendRoutes } from "../../common/manifest/backend.ts";

/** An encoded value, with its binaries in Base64. `values.ts` has the format. */
export interface InlineValue {
  json: string;
  binaries?: string[];
}

export interface ErrorFields {
  name: string;
  message: string;
  code?: string | number;
}

/** A value inside a message, or the id of the payload that holds it. */
export type SentValue = InlineValue | { payload: string };

export interface Outcome {
  value?: SentValue;
  error?: ErrorFields;
  /** The id of the stream from which further values can be read. */
  stream?: string;
  /** The stream has ended. */
  done?: boolean;
  /** The serial of the last event sent before this result. The page must receive that event first. */
  afterEvent?: number;
}

export interface RouteRequest {
  url: string;
  method: string;
  headers: [string, string][];
  body?: Uint8Array<ArrayBuffer>;
}

export interface RouteResponse {
  status: number;
  statusText: string;
  headers: [string, string][];
}

/** `base64` holds the bytes from `at` on, of a payload that has `length` in all. */
export interface PayloadPart {
  payload: string;
  length: number;
  at: number;
  base64: string;
}

export interface BackendCalls {
  "backend.call"(args: { path: string[]; args: SentValue }): Outcome;
  /** Sends a `RouteRequest` and gives a `RouteResponse`. The page names the body's stream, so that it can abort early. */
  "backend.fetch"(args: { stream: string; request: SentValue }): Outcome;
  "backend.next"(args: { stream: string }): Outcome;
  "backend.close"(args: { stream: string }): void;
  /** Uploads a payload in messages, since an unloading page cannot post a request. */
  "backend.putPart"(args: PayloadPart): void;
}

/** Calls that take a path on disk. Only the back end may make them. */
export interface PathCalls {
  "backend.openPath"(path: string): void;
  "backend.revealPath"(path: string): void;
}

export interface BackendEvent {
  serial: number;
  name: string;
  detail: InlineValue;
}

/** What a page knows of the back end. */
export interface BackendState extends BackendRoutes {
  /** A secret of this launch. See `BACKEND_KEY`. */
  key: string;
  /** Where the runtime takes requests. Under `dev` with a server it is not the page's origin. */
  origin: string;
}

/** What the back end sees in place of the app's scheme, which many libraries would not take for a web address. */
export const STAND_IN_ORIGIN = "http://localhost";
