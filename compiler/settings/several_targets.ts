/** The settings of one run that builds for several targets. */
import { join } from "node:path";
import type { Target } from "../host/targets.ts";
import { platformOf } from "../platforms/mod.ts";
import type { Settings } from "./mod.ts";

/** Flags for macOS pass a Linux target by. Apps for several kinds of Mac share a name, so each gets a folder. */
export function settingsForTargets(shared: Settings): Settings[] {
  const folderOf = (target: Target): string => platformOf(target).appFolder(shared.name, target);
  return shared.targets.map((target) => {
    const sharesName = shared.targets.some((other) => other !== target && folderOf(other) === folderOf(target));
    const { zip } = shared.distribution;
    const distribution = platformOf(target).planPackaging ? shared.distribution : { zip, dmg: false };
    return { ...shared, target, distribution, out: sharesName ? join(shared.out, target) : shared.out };
  });
}
