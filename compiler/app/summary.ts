import { join } from "node:path";
import type { BackendSettings } from "../../common/manifest/backend.ts";
import { type AppManifest, type OpenWith, type Permission, servedOriginOf } from "../../common/manifest/mod.ts";
import { listFiles } from "../host/folders.ts";

export interface AppFolder {
  path: string;
  manifest: AppManifest;
}

/** The fields that `build --json` and `inspect --json` share. Paths are absolute. */
export interface AppSummary extends OpenWith {
  app: string;
  executable: string;
  name: string;
  id: string;
  version: string;
  target: string;
  engine: AppManifest["engine"];
  entry: string;
  /** Where its pages live. An app whose port is taken at its first launch moves to the next. */
  origin: string;
  /** The path at which the site is served. */
  base: string;
  crossOriginIsolated: boolean;
  permissions: Permission[];
  externalSource: boolean;
  /** `permissions` are written as for `--backend-allow`. */
  backend?: { name: string; routes: string[]; permissions: string[] };
  quickLook?: AppManifest["quickLook"];
  updates?: AppManifest["updates"];
  /** In bytes. */
  size: number;
}

function summarizeBackend({ name, routes, permissions }: BackendSettings): AppSummary["backend"] {
  const words = Object.entries(permissions).map(([kind, values]) =>
    values === true ? kind : `${kind}=${values.join()}`
  );
  return { name, routes: routes.map((route) => `${route}/`), permissions: words };
}

export function summarize({ path, manifest }: AppFolder): AppSummary {
  const { name, id, version, target, engine, entry, openWith, permissions, backend } = manifest;
  return {
    app: path,
    executable: join(path, manifest.executable),
    name,
    id,
    version,
    target,
    engine,
    entry,
    origin: servedOriginOf(manifest),
    base: manifest.base ?? "/",
    crossOriginIsolated: manifest.crossOriginIsolated,
    ...openWith,
    permissions,
    externalSource: manifest.site.kind !== "archive",
    backend: backend && summarizeBackend(backend),
    quickLook: manifest.quickLook,
    updates: manifest.updates,
    size: listFiles(path).reduce((sum, file) => sum + Deno.lstatSync(join(path, file)).size, 0),
  };
}
