/** The files in an app's resources folder, which every platform has. */
import { type AppManifest, RESOURCES } from "../../common/manifest/mod.ts";
import type { Engine } from "../app/engine.ts";
import { NOTICES_FILE } from "../app/files.ts";
import type { StagedApp } from "../app/staged_app.ts";
import {
  backendHostBundle,
  installerBundle,
  libraryBundles,
  pageScriptBundle,
  updaterBundle,
} from "../engine/runtime_bundle.ts";
import { systemOf } from "../host/targets.ts";
import { pngsInIcns } from "../icon/icns.ts";
import { appNotices } from "../notices/mod.ts";
import type { Plan } from "../plan/mod.ts";
import { platformOf } from "../platforms/mod.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { writeSiteArchive } from "../site/archive.ts";

/** The width and height of the PNG that a Linux window and a menu bar item show. */
const ICON_SIDE = 256;

/** Contents by file name. The site is not among them, since it may not fit in memory. */
export type Resources = Map<string, Uint8Array | string>;

export async function gatherResources(
  { target, backend, updates, quickLook }: Plan,
  manifest: AppManifest,
  engine: Engine,
  icns: Uint8Array,
): Promise<Resources> {
  const resources: Resources = await libraryBundles();
  resources.set(RESOURCES.manifest, `${JSON.stringify(manifest, null, 2)}\n`);
  resources.set(RESOURCES.icon, pngsInIcns(icns).get(ICON_SIDE)!);
  resources.set(NOTICES_FILE, await appNotices(systemOf(target), { hasQuickLook: quickLook !== undefined }));
  resources.set(RESOURCES.pageScript, await pageScriptBundle({ hasBackend: backend !== undefined }));
  if (engine.kind === "stock") resources.set(RESOURCES.runtime, engine.runtime);
  if (platformOf(target).hasInstaller) resources.set(RESOURCES.installer, await installerBundle());
  if (updates) resources.set(RESOURCES.updater, await updaterBundle());
  if (backend) {
    resources.set(RESOURCES.backend, backend.script);
    resources.set(RESOURCES.backendHost, await backendHostBundle());
  }
  return resources;
}

/** Also packs the site, unless the app reads that from where it lies. */
export async function writeResources(
  app: StagedApp,
  plan: Plan,
  resources: Resources,
  reporter: Reporter,
): Promise<void> {
  for (const [name, content] of resources) app.writeResource(name, content);
  if (plan.externalSource) return;
  const onProgress = (done: number): void => reporter.progress("Packing the site", done);
  await app.createResource(RESOURCES.site, (path) => writeSiteArchive(path, plan.site.files, { onProgress }));
}
