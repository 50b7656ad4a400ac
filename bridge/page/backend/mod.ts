/** The page's side of the back end: its exports, its events and its routes. */
import { BACKEND_KEY, isBackendRoute } from "../../../common/manifest/backend.ts";
import { ORIGIN } from "../../../common/manifest/mod.ts";
import type { BackendState } from "../../backend/calls.ts";
import type { Channel } from "../channel.ts";
import type { Frame, FramePatch } from "../frame.ts";
import { absentBackend, backendApi, type ListenersByName, type PageBackend } from "./api.ts";
import { BackendClient } from "./client.ts";
import { CallResult } from "./exports.ts";
import { bridgeFetch } from "./fetch.ts";
import { markRequests } from "./marks.ts";
import { awaitFetchUploads, awaitXhrUploads } from "./uploads.ts";

function routePatches(channel: Channel, state: BackendState, client: BackendClient): FramePatch[] {
  function routeOf(frame: Frame, address: unknown): string | undefined {
    let url: URL;
    try {
      url = new URL(String(address), frame.document.baseURI);
    } catch {
      return undefined;
    }
    const isRoute = url.href.startsWith(`${origin}/`) && isBackendRoute(state, url.pathname);
    return isRoute ? url.pathname + url.search : undefined;
  }

  function awaitUploads(frame: Frame): void {
    awaitXhrUploads(frame, routeOf);
    if (state.origin !== ORIGIN) awaitFetchUploads(frame, routeOf);
  }

  if (state.routes.length === 0) return [];
  // Under `serve`, a request has the server's own cookie.
  if (channel.state.app.platform === "browser") return [awaitUploads];
  if (state.origin === ORIGIN) {
    return [
      (frame) => bridgeFetch(frame, channel, client, routeOf),
      (frame) => markRequests(frame, state, routeOf),
      awaitUploads,
    ];
  }
  for (const route of state.routes) {
    document.cookie = `${BACKEND_KEY}=${state.key}; Path=${route || "/"}; SameSite=Strict`;
  }
  return [awaitUploads];
}

export function connectBackend(channel: Channel): PageBackend {
  const state = channel.state.backend;
  if (!state) return absentBackend();
  const listenersByName: ListenersByName = new Map();
  const client = new BackendClient(channel, state, (name, detail) => listenersByName.get(name)?.tell(detail));

  function callExport(path: string[], values: unknown[]): CallResult {
    const received = client.send(values, (args) => channel.call("backend.call", { path, args }));
    return CallResult.of(client, received);
  }

  return { api: backendApi(callExport, listenersByName), patches: routePatches(channel, state, client) };
}
