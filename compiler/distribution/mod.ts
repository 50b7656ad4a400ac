/** Prepares a finished app for other people: its platform signs it, and it is packed into archives. */
import { basename, dirname, join } from "node:path";
import { engineOf } from "../app/engine_cache.ts";
import type { ArchiveKind, ArchiveWriters, Packaging } from "../app/packaging.ts";
import type { ListedApp } from "../app/staged_app.ts";
import { treeOf } from "../app/tree.ts";
import { platformOf } from "../platforms/mod.ts";
import type { Reporter } from "../reporting/reporter.ts";
import type { DistributionSettings } from "../settings/distribution.ts";
import type { AppSettings } from "../settings/mod.ts";
import { fileNameOf } from "../settings/naming.ts";
import { zipTree } from "./zip.ts";

/** The path of each archive that was asked for. */
export type Archives = { [Kind in ArchiveKind]?: string };

export interface Distribution {
  archives: Archives;
  packaging?: Packaging;
  /** Works on the staged app, and writes the archives beside it. */
  finish(app: ListedApp): Promise<void>;
}

/** Checks the settings and finds the tools, so that nothing is found missing once the work has begun. */
export async function planDistribution(
  wanted: DistributionSettings,
  settings: AppSettings,
  destination: string,
  reporter: Reporter,
): Promise<Distribution> {
  const platform = platformOf(settings.target);
  const request = { ...wanted, name: fileNameOf(settings.name), destination };
  const packaging = await platform.planPackaging?.(request, reporter);
  if (settings.externalSource) {
    reporter.warn("With --external-source the app carries no site, so it works only on this machine.");
  }

  function zip(app: ListedApp, path: string): Promise<void> {
    const onProgress = (done: number): void => reporter.progress("Writing the zip file", done);
    return zipTree(treeOf(app), path, { engine: engineOf(app), onProgress });
  }

  const writers: ArchiveWriters = { ...wanted.zip && { zip }, ...packaging?.writers };
  const stem = basename(destination, platform.appExtension);
  const beside = (app: string, kind: string): string => join(dirname(app), `${stem}.${kind}`);

  async function writeArchives(app: ListedApp): Promise<void> {
    for (const [kind, write] of Object.entries(writers)) await write(app, beside(app.root, kind));
  }

  return {
    archives: Object.fromEntries(Object.keys(writers).map((kind) => [kind, beside(destination, kind)])),
    packaging,
    finish: (app) => packaging ? packaging.run(app, writeArchives) : writeArchives(app),
  };
}
