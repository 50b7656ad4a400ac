/** Finds what a page may call among a module's exports. */
import { BridgeError } from "../../../bridge/protocol/messages.ts";

export type BackendModule = Record<string, unknown>;

/** The runtime calls these, and a page cannot. */
const RUNTIME_EXPORTS = ["default", "onStart", "onStop"];
/** Names that a page may never call, even as an object's own properties. */
const FORBIDDEN_NAMES = ["__proto__", "constructor", "prototype"];

/** Only what an object lists as its own: nothing inherited, and nothing that hangs on a function. */
function memberOf(owner: unknown, name: string): unknown {
  if (typeof owner !== "object" || owner === null || FORBIDDEN_NAMES.includes(name)) return undefined;
  return Object.prototype.propertyIsEnumerable.call(owner, name) ? Reflect.get(owner, name) : undefined;
}

export function callExport(module: BackendModule, path: string[], args: unknown[]): unknown {
  const owner = path.slice(0, -1).reduce<unknown>(memberOf, module);
  const target = RUNTIME_EXPORTS.includes(path[0]) ? undefined : memberOf(owner, path.at(-1)!);
  if (typeof target !== "function") {
    throw new BridgeError("not-found", `The back end exports no function "${path.join(".")}" that a page can call`);
  }
  return Reflect.apply(target, owner, args);
}

export async function runHook(module: BackendModule, name: "onStart" | "onStop"): Promise<void> {
  const hook = module[name];
  if (typeof hook === "function") await hook();
}

/** Calls the default export. Like a server, it logs an error and answers with status 500. */
export async function answerRoute(module: BackendModule, request: Request): Promise<Response> {
  try {
    const handler = module.default as { fetch?(request: Request): unknown } | undefined;
    if (typeof handler?.fetch !== "function") throw new TypeError("The default export has no fetch(request) method");
    const response = await handler.fetch(request);
    if (response instanceof Response && response.type !== "error") return response;
    throw new TypeError(`The default export's fetch gave no Response for ${request.method} ${request.url}`);
  } catch (error) {
    if (!request.signal.aborted) console.error(error);
    return new Response("Internal Server Error", { status: 500 });
  }
}
