/** `HTMLtoApp.backend` and `onBackendEvent`. Every app has them, so this imports nothing that talks to a back end. */
import type { Api } from "../../htmltoapp.d.ts";
import { BridgeError } from "../../protocol/messages.ts";
import type { FramePatch } from "../frame.ts";
import { Listeners } from "../listeners.ts";

export interface PageBackend {
  api: Pick<Api, "backend" | "onBackendEvent">;
  patches: FramePatch[];
}

export type ListenersByName = Map<string, Listeners<[unknown]>>;

type Call = (path: string[], args: unknown[]) => unknown;

/** `await` and `JSON.stringify` probe for these names, so they must not look like exports. */
const NEVER_EXPORTS = ["then", "toJSON"];

/** A proxy on which any property path is callable. The back end decides whether that export exists. */
function exportsProxy(call: Call, path: string[] = []): unknown {
  const members = new Map<string, unknown>();
  return new Proxy(path.length === 0 ? {} : () => {}, {
    get(_, name): unknown {
      if (typeof name === "symbol" || NEVER_EXPORTS.includes(name)) return undefined;
      if (!members.has(name)) members.set(name, exportsProxy(call, [...path, name]));
      return members.get(name);
    },
    apply: (_target, _receiver, args) => call(path, args),
  });
}

export function backendApi(callExport: Call, listenersByName: ListenersByName): PageBackend["api"] {
  return {
    backend: exportsProxy(callExport) as Api["backend"],
    onBackendEvent(name, listener) {
      const listeners = listenersByName.get(String(name)) ?? new Listeners();
      listenersByName.set(String(name), listeners);
      return listeners.add(listener as (detail: unknown) => void);
    },
  };
}

export function absentBackend(): PageBackend {
  const refuse = (): Promise<never> =>
    Promise.reject(new BridgeError("unsupported", "This app has no back end. Build it with --backend"));
  return { api: backendApi(refuse, new Map()), patches: [] };
}
