/** A build, from the user's options to the finished apps. Each stage is a folder beside this file. */
import { basename, join } from "node:path";
import type { AppManifest } from "../common/manifest/mod.ts";
import { type AppSummary, summarize } from "./app/summary.ts";
import { stageApp } from "./app/staged_app.ts";
import { obtainEngine } from "./engine/mod.ts";
import type { Archives } from "./distribution/mod.ts";
import { makeIcon } from "./icon/mod.ts";
import { buildInto, checkDestination } from "./output/staging.ts";
import { manifestFor } from "./plan/manifest.ts";
import { destinationOf, outputsOf, type Plan, planBuild } from "./plan/mod.ts";
import { readBuiltApp } from "./platforms/built_app.ts";
import { platformOf } from "./platforms/mod.ts";
import { InputError } from "./reporting/errors.ts";
import type { Reporter } from "./reporting/reporter.ts";
import { gatherResources, writeResources } from "./resources/mod.ts";
import type { BuildOptions, Settings } from "./settings/mod.ts";
import { changedOriginWarning } from "./settings/origin.ts";
import { changedKeyWarning } from "./settings/updates.ts";
import { warnAboutOrigin } from "./site/needs_http.ts";
import { warnAboutOffline } from "./site/offline.ts";
import { withSource } from "./source/mod.ts";

export interface BuildResult extends AppSummary, Archives {
  /** How many files the site has. */
  siteFiles: number;
  /** Paths in the site that the app leaves out. */
  leftOut: string[];
  /** The data file and the feed of an app with updates, to upload in that order. */
  updateFiles?: string[];
  /** How a macOS app is signed. */
  signing?: "ad-hoc" | "developer-id" | "notarized";
}

/**
 * Turns a site into an app.
 * @throws {InputError} If an option or the site is at fault. Nothing has been written.
 * @throws {BuildError} If the build fails otherwise. An earlier app at the destination is still whole.
 */
export async function build(options: BuildOptions, reporter: Reporter): Promise<BuildResult> {
  const [result] = await buildTargets(options, reporter, planOneTarget);
  return result;
}

async function planOneTarget(settings: Settings, reporter: Reporter): Promise<Plan[]> {
  const { targets } = settings.requests;
  if (targets.length === 1) return await planBuild(settings, reporter);
  throw new InputError(`The settings name several targets: ${targets.join(", ")}. Pass one of them as target.`);
}

/** As `build`, with one app for each target. All of them are planned before the first is built. */
export async function buildTargets(
  options: BuildOptions,
  reporter: Reporter,
  planner = planBuild,
): Promise<BuildResult[]> {
  return await withSource(options, reporter, async (source) => {
    const plans = await source.plan(planner);
    const [first] = plans;
    await warnAboutOffline(first.site, first.entry, reporter, first.backend?.manifest.routes);
    warnAboutOrigin(first, reporter);

    const results: BuildResult[] = [];
    for (const plan of plans) results.push(await buildApp(plan, reporter));
    return results;
  });
}

export async function buildApp(plan: Plan, reporter: Reporter): Promise<BuildResult> {
  const { distribution } = plan;
  const platform = platformOf(plan.target);
  const destination = destinationOf(plan);

  // Everything that bad input can stop comes before the first write.
  const outputs = outputsOf(plan);
  outputs.forEach(checkDestination);
  const icns = await makeIcon(plan.icon, reporter);
  const engine = await obtainEngine(plan.engine, plan.target, reporter);
  const manifest = manifestFor(plan, engine.kind);
  const resources = await gatherResources(plan, manifest, engine, icns);
  warnAboutEarlierApp(destination, manifest, reporter);

  await buildInto(outputs, async (folder) => {
    await using app = stageApp(join(folder, basename(destination)), platform, manifest, engine);
    await writeResources(app, plan, resources, reporter);
    await platform.finish(app, { icns: () => icns, quickLook: plan.quickLook }, reporter);
    await distribution?.finish(app);
    // The feed comes last, so that it describes the app as it is after signing and stapling.
    await plan.updates?.write(app);
  });
  if (distribution?.packaging?.failure) throw distribution.packaging.failure;

  return {
    ...summarize({ path: destination, manifest }),
    siteFiles: plan.site.files.length,
    leftOut: plan.site.leftOut,
    signing: platform.hasBundleSignature ? distribution?.packaging?.signing ?? "ad-hoc" : undefined,
    ...distribution?.archives,
    updateFiles: plan.updates?.files(plan, plan.out),
  };
}

/** Some changes cut an app off from what its earlier copies stored, or from their updates. */
function warnAboutEarlierApp(destination: string, manifest: AppManifest, reporter: Reporter): void {
  const earlier = readBuiltApp(destination)?.manifest;
  if (!earlier) return;
  for (const warning of [changedOriginWarning(earlier, manifest), changedKeyWarning(earlier, manifest)]) {
    if (warning) reporter.warn(warning);
  }
}
