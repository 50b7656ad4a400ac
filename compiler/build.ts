/** A build, from the user's options to the finished apps. Each stage is a folder beside this file. */
import { basename, join } from "node:path";
import type { AppManifest } from "../common/manifest/mod.ts";
import { type AppSummary, summarize } from "./app/summary.ts";
import { stageApp } from "./app/staged_app.ts";
import { obtainEngine } from "./engine/mod.ts";
import type { Archives, Distribution } from "./distribution/mod.ts";
import { makeIcon } from "./icon/mod.ts";
import { buildInto, checkDestination } from "./output/staging.ts";
import { readBuiltApp } from "./platforms/built_app.ts";
import { platformOf } from "./platforms/mod.ts";
import { InputError } from "./reporting/errors.ts";
import type { Reporter } from "./reporting/reporter.ts";
import { gatherResources, writeResources } from "./resources/mod.ts";
import { manifestFor } from "./settings/manifest.ts";
import type { BuildOptions, Settings } from "./settings/mod.ts";
import { fileNameOf } from "./settings/naming.ts";
import { changedOriginWarning } from "./settings/origin.ts";
import { settingsForTargets } from "./settings/several_targets.ts";
import { changedKeyWarning } from "./settings/updates.ts";
import { warnAboutOrigin } from "./site/needs_http.ts";
import { warnAboutOffline } from "./site/offline.ts";
import { withSource } from "./source/mod.ts";

export interface BuildResult extends AppSummary, Archives {
  /** How many files the site has. */
  siteFiles: number;
  /** Paths in the site that the app does not carry. */
  leftOut: string[];
  /** Of an app with updates: the data file and the feed, to upload in that order. */
  updateFiles?: string[];
  /** Of a macOS app. */
  signing?: "ad-hoc" | "developer-id" | "notarized";
}

/**
 * Turns a site into an app.
 * @throws {InputError} If an option or the site is at fault. Nothing has been written.
 * @throws {BuildError} If the build fails otherwise. An earlier app at the destination is still whole.
 */
export async function build(options: BuildOptions, reporter: Reporter): Promise<BuildResult> {
  return await withSource(options, reporter, async (source) => {
    const settings = await source.settings();
    if (settings.targets.length > 1) {
      throw new InputError(
        `The settings name several targets: ${settings.targets.join(", ")}. Pass one of them as target.`,
      );
    }
    const [result] = await buildApps([settings], reporter);
    return result;
  });
}

/** As `build`, with one app for each target. */
export async function buildTargets(options: BuildOptions, reporter: Reporter): Promise<BuildResult[]> {
  return await withSource(options, reporter, async (source) => {
    return await buildApps(settingsForTargets(await source.settings()), reporter);
  });
}

/** Checks every app's settings and destination before it builds the first. All of them have one site. */
async function buildApps(given: Settings[], reporter: Reporter): Promise<BuildResult[]> {
  const apps = await withQuickLook(await withUpdates(given, reporter), reporter);
  const distributions = new Map<Settings, Distribution | undefined>();
  for (const settings of apps) {
    outputsOf(settings).forEach(checkDestination);
    const distribution = await distributionFor(settings, reporter);
    Object.values(distribution?.archives ?? {}).forEach(checkDestination);
    distributions.set(settings, distribution);
  }

  const [first] = apps;
  await warnAboutOffline(first.site, first.entry, reporter, first.backend?.manifest.routes);
  warnAboutOrigin(first, reporter);

  const results: BuildResult[] = [];
  for (const settings of apps) results.push(await buildApp(settings, reporter, distributions.get(settings)));
  return results;
}

export async function buildApp(
  settings: Settings,
  reporter: Reporter,
  distribution?: Distribution,
): Promise<BuildResult> {
  const platform = platformOf(settings.target);
  const destination = destinationOf(settings);

  // Everything that bad input can stop comes before the first write.
  const outputs = outputsOf(settings, distribution);
  outputs.forEach(checkDestination);
  const icns = await makeIcon(settings.icon, reporter);
  const engine = await obtainEngine(settings.engine, settings.target, reporter);
  const manifest = manifestFor(settings, engine.kind);
  const resources = await gatherResources(settings, manifest, engine, icns);
  warnAboutEarlierApp(destination, manifest, reporter);

  await buildInto(outputs, async (folder) => {
    await using app = stageApp(join(folder, basename(destination)), platform, manifest, engine);
    await writeResources(app, settings, resources, reporter);
    await platform.finish(app, { icns: () => icns, quickLook: settings.quickLook }, reporter);
    await distribution?.finish(app);
    // The feed comes last, so that it describes the app as it is after signing and stapling.
    await settings.updates?.write(app);
  });
  if (distribution?.packaging?.failure) throw distribution.packaging.failure;

  return {
    ...summarize({ path: destination, manifest }),
    siteFiles: settings.site.files.length,
    leftOut: settings.site.leftOut,
    signing: platform.hasBundleSignature ? distribution?.packaging?.signing ?? "ad-hoc" : undefined,
    ...distribution?.archives,
    updateFiles: settings.updates?.files(settings, settings.out),
  };
}

async function withUpdates(apps: Settings[], reporter: Reporter): Promise<Settings[]> {
  const [first] = apps;
  if (!first.updateRequest) return apps;
  const { planUpdates } = await import("./updates/mod.ts");
  const updates = await planUpdates(first.updateRequest, first, reporter);
  return apps.map((settings) => ({ ...settings, updates }));
}

/** Only macOS has Quick Look. One page serves every kind of Mac. */
async function withQuickLook(apps: Settings[], reporter: Reporter): Promise<Settings[]> {
  const hasQuickLook = ({ target }: Settings): boolean => platformOf(target).hasQuickLook;
  const mac = apps.find(hasQuickLook);
  if (mac?.quickLookPage === undefined) return apps;
  const { planQuickLook } = await import("./macos/quick_look/mod.ts");
  const quickLook = await planQuickLook(mac, reporter);
  return apps.map((settings) => hasQuickLook(settings) ? { ...settings, quickLook } : settings);
}

/** Nothing unless the user asked for an archive or a Developer ID. */
async function distributionFor(settings: Settings, reporter: Reporter): Promise<Distribution | undefined> {
  if (!Object.values(settings.distribution).some(Boolean)) return undefined;
  const { planDistribution } = await import("./distribution/mod.ts");
  return await planDistribution(settings, destinationOf(settings), reporter);
}

function destinationOf({ out, name, target }: Settings): string {
  return join(out, platformOf(target).appFolder(fileNameOf(name), target));
}

/** Every path that the build writes, starting with the app's. */
function outputsOf(settings: Settings, distribution?: Distribution): string[] {
  const updateFiles = settings.updates?.files(settings, settings.out) ?? [];
  return [destinationOf(settings), ...Object.values(distribution?.archives ?? {}), ...updateFiles];
}

/** Some changes cut an app off from what its earlier copies stored, or from their updates. */
function warnAboutEarlierApp(destination: string, manifest: AppManifest, reporter: Reporter): void {
  const earlier = readBuiltApp(destination)?.manifest;
  if (!earlier) return;
  for (const warning of [changedOriginWarning(earlier, manifest), changedKeyWarning(earlier, manifest)]) {
    if (warning) reporter.warn(warning);
  }
}
