/** What the author's code finds in its global scope. */
import process from "node:process";
import { encodeValue, sizeOf } from "../../../bridge/backend/values.ts";
import type { BackendApi } from "../../../bridge/htmltoapp.d.ts";
import type { Channel } from "../../../bridge/page/channel.ts";
import { fileApi } from "../../../bridge/page/files/fs.ts";
import { LIMITS } from "../../../bridge/protocol/limits.ts";
import { BridgeError, type DetailOf, type ReplyMessage } from "../../../bridge/protocol/messages.ts";
import type { AppConnection } from "./app_connection.ts";
import { inlined } from "./large_values.ts";
import type { BackendSetup } from "../protocol.ts";

/** Receives the app's file events. */
export interface FileEvents {
  settle(id: number, json: string): void;
  changed(detail: DetailOf<"fs.changed">): void;
}

/** Defines `HTMLtoApp`. Its `fs` is the page's code, over another channel. */
export function provideApi({ app, dataFolder }: BackendSetup, connection: AppConnection): FileEvents {
  const waiting = new Map<number, (json: string) => void>();
  let nextId = 0;
  let onChange: FileEvents["changed"];

  async function call(method: string, args: unknown): Promise<unknown> {
    const id = nextId++;
    connection.send({ type: "fileCall", id, json: JSON.stringify({ token: "", method, args }) });
    const reply: ReplyMessage = JSON.parse(await new Promise((resolve) => waiting.set(id, resolve)));
    waiting.delete(id);
    if ("error" in reply) throw new BridgeError(reply.error.code, reply.error.message);
    return reply.result;
  }

  function on(_: "fs.changed", listener: FileEvents["changed"]): void {
    onChange = listener;
  }

  function emit(name: string, detail?: unknown): void {
    const encoded = encodeValue(detail);
    if (sizeOf(encoded) > LIMITS.backendInline) {
      throw new BridgeError("too-large", "An event's detail has more than 1 MiB. Let the page ask for it with a call");
    }
    connection.send({ type: "event", name: String(name), detail: inlined(encoded) });
  }

  async function openPath(path: string): Promise<void> {
    await call("backend.openPath", path);
  }

  async function revealPath(path: string): Promise<void> {
    await call("backend.revealPath", path);
  }

  const api: BackendApi = {
    app: { ...app, dataFolder, openPath, revealPath },
    emit,
    fs: fileApi({ call, on } as unknown as Channel),
  };
  Object.assign(globalThis, { HTMLtoApp: api, HTMLToApp: api });
  return { settle: (id, json) => waiting.get(id)?.(json), changed: (detail) => onChange(detail) };
}

/** What bundled CommonJS packages expect. */
export function provideNodeGlobals({ permissions, module }: BackendSetup, variables: Record<string, string>): void {
  function require(name: string): unknown {
    const builtin = process.getBuiltinModule(name);
    if (builtin) return builtin;
    const error = new Error(`Cannot find module "${name}". Only what the back end imports by a fixed name is bundled`);
    throw Object.assign(error, { code: "MODULE_NOT_FOUND" });
  }
  Object.assign(globalThis, { require, __filename: module, __dirname: module.replace(/\/[^/]*$/, "") });
  // Many packages read `process.env` as they load. So it holds only the allowed variables, and never throws.
  if (permissions.env !== true) Object.defineProperty(process, "env", { value: variables, writable: true });
}

/** Makes the exit functions end the process. In a Worker they would silently end only the thread. */
export function redirectExits(exited: (code: number) => void): void {
  function exit(code = 0): void {
    exited(code);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  }
  Object.assign(Deno, { exit });
  Object.assign(process, { exit });
  Object.defineProperty(globalThis, "close", { value: () => exit() });
}
