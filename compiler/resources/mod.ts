/** The files in an app's resources folder, which is the same on both systems. */
import { type AppManifest, RESOURCES } from "../../common/manifest/mod.ts";
import type { Engine } from "../app/engine.ts";
import { DATA_MODE, preparePath, writeAppFile } from "../app/files.ts";
import { NOTICES_FILE, RESOURCES_FOLDER } from "../app/layout.ts";
import {
  backendHostBundle,
  installerBundle,
  libraryBundles,
  pageScriptBundle,
  updaterBundle,
} from "../engine/runtime_bundle.ts";
import { osOf } from "../host/targets.ts";
import { pngsInIcns } from "../icon/icns.ts";
import { appNotices } from "../notices/mod.ts";
import type { Reporter } from "../reporting/reporter.ts";
import type { Settings } from "../settings/mod.ts";
import { writeSiteArchive } from "../site/archive.ts";

/** Of the PNG that a Linux window, and a menu bar item, show. */
const ICON_SIDE = 256;

/** Contents by file name. The site is not among them, since it may not fit in memory. */
export type Resources = Map<string, Uint8Array | string>;

export async function gatherResources(
  { target, backend, updates, quickLook }: Settings,
  manifest: AppManifest,
  engine: Engine,
  icns: Uint8Array,
): Promise<Resources> {
  const os = osOf(target);
  const resources: Resources = await libraryBundles();
  resources.set(RESOURCES.manifest, `${JSON.stringify(manifest, null, 2)}\n`);
  resources.set(RESOURCES.icon, pngsInIcns(icns).get(ICON_SIDE)!);
  resources.set(NOTICES_FILE, await appNotices(os, { hasQuickLook: quickLook !== undefined }));
  resources.set(RESOURCES.pageScript, await pageScriptBundle({ hasBackend: backend !== undefined }));
  if (engine.kind === "stock") resources.set(RESOURCES.runtime, engine.runtime);
  if (os === "linux") resources.set(RESOURCES.installer, await installerBundle());
  if (updates) resources.set(RESOURCES.updater, await updaterBundle());
  if (backend) {
    resources.set(RESOURCES.backend, backend.script);
    resources.set(RESOURCES.backendHost, await backendHostBundle());
  }
  return resources;
}

/** Writes them into the app at `root`, with the site unless that stays where it is. */
export async function writeResources(
  root: string,
  settings: Settings,
  resources: Resources,
  reporter: Reporter,
): Promise<void> {
  const folder = RESOURCES_FOLDER[osOf(settings.target)];
  for (const [file, content] of resources) writeAppFile(root, `${folder}/${file}`, content);
  if (settings.externalSource) return;
  const archive = preparePath(root, `${folder}/${RESOURCES.site}`);
  const onProgress = (done: number): void => reporter.progress("Packing the site", done);
  await writeSiteArchive(archive, settings.site.files, { onProgress });
  Deno.chmodSync(archive, DATA_MODE);
}
