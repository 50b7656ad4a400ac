/**
 * Turns settings into a plan, which is all that a build's stages read. The code for each optional feature is loaded
 * only for an app that asks for it.
 */
import { join } from "node:path";
import type { AppManifest } from "../../common/manifest/mod.ts";
import type { BuiltBackend } from "../backend/mod.ts";
import type { Distribution } from "../distribution/mod.ts";
import type { Target } from "../host/targets.ts";
import type { QuickLook } from "../macos/quick_look_extension.ts";
import { checkDestination } from "../output/staging.ts";
import { platformOf } from "../platforms/mod.ts";
import type { Reporter } from "../reporting/reporter.ts";
import type { AppSettings, Settings } from "../settings/mod.ts";
import { fileNameOf } from "../settings/naming.ts";
import type { UpdatePlan } from "../updates/mod.ts";

/** Everything about one app, checked and ready to build. */
export interface Plan extends AppSettings, Readonly<Pick<AppManifest, "dev" | "withoutBridge">> {
  readonly backend?: BuiltBackend;
  readonly updates?: UpdatePlan;
  readonly quickLook?: QuickLook;
  readonly distribution?: Distribution;
  /** Keeps `Settings` from passing for a plan. */
  readonly requests?: never;
}

export function destinationOf({ out, name, target }: Pick<Plan, "out" | "name" | "target">): string {
  return join(out, platformOf(target).appFolder(fileNameOf(name), target));
}

/** Lists every path that the build writes, starting with the app's. */
export function outputsOf(plan: Plan): string[] {
  const archives = Object.values(plan.distribution?.archives ?? {});
  return [destinationOf(plan), ...archives, ...plan.updates?.files(plan, plan.out) ?? []];
}

/** Plans the app alone, as `run`, `dev` and `serve` need it: without updates, Quick Look, archives or signing. */
export async function planApp({ requests, ...app }: Settings, reporter: Reporter): Promise<Plan> {
  const { cssColor, backend } = requests;
  const color = cssColor && (await import("./css_color.ts")).backgroundColorOf(cssColor, reporter);
  return {
    ...app,
    window: { ...app.window, backgroundColor: color ?? app.window.backgroundColor },
    ...backend && await (await import("../backend/mod.ts")).planBackend(backend, app, reporter),
  };
}

/** Apps whose folders would have the same name, as those for several kinds of Mac do, each go in a subfolder. */
function outFolderFor(target: Target, { name, out, requests }: Settings): string {
  const destinationFor = (target: Target): string => destinationOf({ out, name, target });
  const sharesName = requests.targets.some((other) =>
    other !== target && destinationFor(other) === destinationFor(target)
  );
  return sharesName ? join(out, target) : out;
}

/** Plans one app for each target, and checks every destination. The apps share their site, back end and key. */
export async function planBuild(settings: Settings, reporter: Reporter): Promise<Plan[]> {
  const { requests } = settings;
  const app = await planApp(settings, reporter);
  const updates = requests.updates &&
    await (await import("../updates/mod.ts")).planUpdates(requests.updates, app, reporter);
  const quickLook = requests.quickLookPage !== undefined && platformOf(app.target).hasQuickLook
    ? await (await import("../macos/quick_look/mod.ts")).planQuickLook(settings, reporter)
    : undefined;

  const plans: Plan[] = [];
  for (const target of requests.targets) {
    const platform = platformOf(target);
    const out = outFolderFor(target, settings);
    const plan = { ...app, target, out, updates, quickLook: platform.hasQuickLook ? quickLook : undefined };
    outputsOf(plan).forEach(checkDestination);
    const wanted = platform.planPackaging ? requests.distribution : { zip: requests.distribution.zip, dmg: false };
    const distribution = Object.values(wanted).some(Boolean)
      ? await (await import("../distribution/mod.ts")).planDistribution(wanted, plan, destinationOf(plan), reporter)
      : undefined;
    Object.values(distribution?.archives ?? {}).forEach(checkDestination);
    plans.push({ ...plan, distribution });
  }
  return plans;
}
