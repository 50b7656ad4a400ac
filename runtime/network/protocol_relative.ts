/** Fetches a protocol-relative address for the webview, which follows no redirect from a custom scheme. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { isAllowedHost } from "../../common/manifest/hosts.ts";
import type { NetworkSettings } from "../../common/manifest/mod.ts";
import { follow } from "./fetch.ts";

/** A page cannot cancel a relayed load, so a host that sends nothing for this long is given up. */
const STALL_MS = 60_000;

export interface RelayRequest {
  url: string;
  method: string;
  headers: [string, string][];
}

export interface RelayedResponse {
  status: number;
  headers: [string, string][];
  buffer: ArrayBuffer;
}

/** The body comes whole, since a shell must know its length first. */
export async function relay(
  request: RelayRequest,
  { sealed, hosts }: NetworkSettings,
  stallMs: number = STALL_MS,
): Promise<RelayedResponse> {
  const first = { url: new URL(request.url), method: request.method, headers: new Headers(request.headers) };
  const mayReach = (url: URL): boolean => !sealed || isAllowedHost(hosts, url);
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  function restartTimer(): void {
    clearTimeout(timer);
    timer = setTimeout(() => controller.abort(new Error(`${first.url.host} has stopped answering`)), stallMs);
  }
  restartTimer();
  try {
    const route = { mode: "follow", mayReach, signal: controller.signal, onProgress: restartTimer } as const;
    const { status, headers, body } = await follow(first, route);
    return { status, headers, buffer: body.buffer };
  } catch (error) {
    // A host that is out of reach is no fault of the app's, and stays out of its log.
    throw new BridgeError("io", (error as Error).message);
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}
