/** The origin at which an app's pages are served. Web storage is keyed by it. */
import { type AppManifest, servedOriginOf } from "../../common/manifest/mod.ts";
import { sha256 } from "../bytes/hashing.ts";
import { InputError } from "../reporting/errors.ts";
import type { Options } from "./schema.ts";

/** Default ports lie above those of dev servers, and below the ephemeral ports of macOS and Linux. */
const DERIVED_PORTS = { first: 20000, count: 12000 } as const;

/** The default port of an app. This rule must never change, since another port has other web storage. */
export function derivedPort(id: string): number {
  return DERIVED_PORTS.first + sha256(id).readUInt32BE() % DERIVED_PORTS.count;
}

export function httpSettings({ origin, port }: Options, id: string): AppManifest["http"] {
  if (origin === "http") return { port: port ?? derivedPort(id) };
  if (port !== undefined && origin === undefined) {
    throw new InputError("A port is set, but only an app with --origin http has one. Add that, or remove the port.");
  }
}

/** Returns a warning if the new app will not find the web storage of the app that it replaces. */
export function changedOriginWarning(earlier: AppManifest, next: AppManifest): string | undefined {
  const before = servedOriginOf(earlier);
  if (earlier.id !== next.id || before === servedOriginOf(next)) return undefined;
  const flags = earlier.http ? `--origin http --port ${earlier.http.port}` : "--origin scheme";
  return `The app that this replaces lived at ${before}, and the new one lives at ${servedOriginOf(next)}. ` +
    `It will not see what the page stored there. To keep that, build with ${flags}.`;
}
