/** With `--origin http`: the app's port, and the Worker's server there. Web storage is tied to the port. */
import * as v from "valibot";
import type { AppManifest } from "../../../common/manifest/mod.ts";
import { BLOCKED_PORTS, PORT_RANGE } from "../../../common/manifest/ports.ts";
import { RESERVED_PATH } from "../../../common/site/reserved_path.ts";
import { network } from "../../../common/system/mod.ts";
import type { AppContext } from "../context.ts";
import { readStored } from "../store.ts";

const Port = v.pipe(v.number(), v.integer(), v.minValue(PORT_RANGE.min), v.maxValue(PORT_RANGE.max));
/** Maps each port that a build of this app has asked for to the port that it got. */
const TakenPorts = v.record(v.string(), Port);
/** If this many ports in a row fail, the cause is something other than ports in use. */
const PORTS_TO_TRY = 100;

export interface HttpOrigin {
  /** Calls `proceed` once the port is the app's. A page from another program's server must never load. */
  whenServing(proceed: () => void): void;
}

function isFree(port: number): boolean {
  return port <= PORT_RANGE.max && !BLOCKED_PORTS.includes(port) && network.isPortFree(port);
}

function nextFreePort(first: number): number {
  return Array.from({ length: PORTS_TO_TRY }, (_, step) => first + step).find(isFree) ?? first;
}

/**
 * Puts the app's own port in the manifest. It writes nothing, since this process may turn out to be a second launch.
 */
export function withOwnPort(built: AppManifest, dataFolder: string): AppManifest {
  if (!built.http || built.serve) return built;
  const builtPort = built.http.port;
  const port = readStored(dataFolder, "ports", TakenPorts)?.[builtPort] ?? nextFreePort(builtPort);
  return { ...built, http: { port, builtPort } };
}

export function setUpHttpOrigin(context: AppContext): HttpOrigin {
  const { manifest: { http, serve }, shell, pages, store, worker, fail } = context;
  if (!http) return { whenServing: (proceed) => proceed() };
  const { port, builtPort = port } = http;
  // Only the app's own webview has this cookie, and no page of the site lies on its path. `serve` has its own.
  const itemsKey = `htmltoapp-items=${crypto.randomUUID()}`;
  if (!serve) pages.setState({ itemsCookie: `${itemsKey}; Path=${RESERVED_PATH}; SameSite=Strict` });

  function rememberPort(): void {
    const taken = store.read("ports", TakenPorts) ?? {};
    if (taken[builtPort] === port) return;
    store.save("ports", () => ({ ...taken, [builtPort]: port }));
    store.flush();
  }

  function startServer(proceed: () => void): void {
    worker.call("startOriginServer", { port, itemsKey }, (problem) => {
      if (problem instanceof Error) fail(problem);
      if (!serve) rememberPort();
      proceed();
    });
  }

  worker.onEnded(() => startServer(() => {}));
  // Starting a Worker holds this thread up, so it waits until the first window's process is starting too.
  return { whenServing: (proceed) => void shell.application.after(0, () => startServer(proceed)) };
}
