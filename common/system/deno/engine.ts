/** Gives stock Deno and a compiled one the same footing: see docs/engines.md. */
import { eventLoopTurn } from "../event_loop.ts";
import type { Engine } from "../interface/engine.ts";

/** Deno reads these at each `Deno.serve`. The first would move a server off the loopback address. */
const SERVER_SETTINGS = ["DENO_SERVE_ADDRESS", "DENO_SERVE_AUTOMATIC_COMPRESSION"];
/** Set by what starts a stock engine. A browser or an editor that the app opens must not inherit them. */
const SET_FOR_STOCK = ["DENO_DISABLE_NODE_SHIM", "DENO_NO_PACKAGE_JSON", "DENO_NO_UPDATE_CHECK"];

export const engine: Engine = {
  // The environment has no lock in C, so it is changed before the toolkit starts threads.
  prepare(): void {
    const names = Deno.build.standalone ? SERVER_SETTINGS : [...SERVER_SETTINGS, ...SET_FOR_STOCK];
    for (const name of names) Deno.env.delete(name);
  },
  // Deno saves V8's code cache in a turn of its event loop. Nothing slow may be awaited here: after half a second of
  // turns, stock Deno listens for SIGUSR1.
  saveCodeCache: eventLoopTurn,
  hasEmbeddedScript: () => Deno.build.standalone,
  scriptUrl: () => import.meta.url,
  scriptFolder: () => import.meta.dirname!,
  importScript: (url) => import(url),
  builtInModule: (id) => globalThis.process.getBuiltinModule(id),
  inspect: (value) => Deno.inspect(value),
};
