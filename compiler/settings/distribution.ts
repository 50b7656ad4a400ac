/** The settings that prepare an app for other people: archives, a Developer ID and notarization. */
import { tryStat } from "../../common/system/file_io.ts";
import type { Target } from "../host/targets.ts";
import { isUpdateKey } from "../output/update_marks.ts";
import { platformOf } from "../platforms/mod.ts";
import { InputError } from "../reporting/errors.ts";
import type { Site, SiteFile } from "../site/mod.ts";
import type { Options } from "./schema.ts";

export interface DistributionSettings {
  zip: boolean;
  dmg: boolean;
  sign?: string;
  notarize?: string;
}

/** `options` are `flags` and the config together. One config may serve both systems, so only a flag is refused. */
export function distributionSettings(flags: Options, options: Options, target: Target): DistributionSettings {
  const { zip = false, dmg = false, sign, notarize } = options;
  if (platformOf(target).planPackaging) {
    const wanted = flags.sign === false ? flags.notarize : notarize;
    return { zip, dmg, sign: sign || undefined, notarize: wanted || undefined };
  }
  const macOnly = (["dmg", "sign", "notarize"] as const).find((key) => flags[key]);
  if (macOnly) throw new InputError(`--${macOnly} is for macOS apps, but the target is ${target}. Use --zip.`);
  return { zip, dmg: false };
}

/** A private key that lies in the site must not be distributed with the app. */
export function withoutKeyFiles(site: Site, sources: Options[]): Site {
  const keys = sources.flatMap(({ sign, notarize, updateKey }) => [sign, notarize, updateKey])
    .flatMap((path) => path && tryStat(path) || []).filter(({ isFile }) => isFile);
  const isKey = ({ size, diskPath }: SiteFile): boolean =>
    isUpdateKey(diskPath, size) || keys.some((key) => key.size === size && key.ino === tryStat(diskPath)?.ino);
  return {
    files: site.files.filter((file) => !isKey(file)),
    leftOut: [...site.leftOut, ...site.files.filter(isKey).map(({ sitePath }) => sitePath)],
  };
}
