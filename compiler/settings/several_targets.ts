/** The settings of one run that builds for several targets. */
import { join } from "node:path";
import { osOf } from "../host/targets.ts";
import type { Settings } from "./mod.ts";

/** Flags for macOS pass a Linux target by. Apps for several kinds of Mac share a name, so each gets a folder. */
export function settingsForTargets(shared: Settings): Settings[] {
  const macs = shared.targets.filter((target) => osOf(target) === "macos");
  return shared.targets.map((target) => {
    if (osOf(target) === "linux") {
      return { ...shared, target, distribution: { zip: shared.distribution.zip, dmg: false } };
    }
    return { ...shared, target, out: macs.length > 1 ? join(shared.out, target) : shared.out };
  });
}
