import { dirname, join, resolve } from "node:path";
import { CONFIG_FILE } from "../../common/site/exclusions.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { thisHost } from "../host/targets.ts";
import { leavesZip, OUTSIDE_ZIP, unpackedFolderOf } from "../host/unpacked.ts";
import { statInput } from "../input/files.ts";
import { readJsonObject } from "../input/json_file.ts";
import { InputError } from "../reporting/errors.ts";
import type { Source } from "../site/mod.ts";
import { checkOptions, type Options } from "./schema.ts";

/** The page may also be named by its path in the site, as `entry` is. */
function quickLookPath(page: string, config: string): string {
  const beside = resolve(dirname(config), page);
  if (tryStat(beside)) return beside;
  // A path that stays relative is looked for in the working folder too.
  return unpackedFolderOf(config) ? join(dirname(config), page) : page;
}

export function readConfig(path: string): Options {
  const options = checkOptions(readJsonObject(path), (key) => `"${key}" in "${path}"`);
  const absolute = (value: string | undefined): string | undefined => value && resolve(dirname(path), value);
  // On a Mac, `sign` and `notarize` name items in the keychain. Elsewhere they name files.
  const [sign, notarize] = [options.sign, options.notarize]
    .map((value) => value && !thisHost().hasAppleTools ? absolute(value) : value);
  const config = {
    ...options,
    quickLook: options.quickLook && quickLookPath(options.quickLook, path),
    source: absolute(options.source),
    icon: absolute(options.icon),
    backend: absolute(options.backend),
    out: absolute(options.out),
    updateKey: absolute(options.updateKey),
    releaseNotes: absolute(options.releaseNotes),
    sign,
    notarize,
  };
  // The other settings that name a path are ignored in a zip file.
  for (const key of ["icon", "backend", "quickLook"] as const) {
    if (config[key] === undefined || !leavesZip(path, config[key])) continue;
    throw new InputError(`"${key}" in "${path}" is "${options[key]}", which ${OUTSIDE_ZIP}.`);
  }
  return config;
}

/** The settings in the chosen file, or else in the site's own. Paths in it count from its folder. */
export function loadConfig({ root, page }: Source, chosen: string | undefined): Options {
  if (chosen !== undefined) return readConfig(chosen);
  const path = join(root, CONFIG_FILE);
  if (!statInput(path)) return {};
  const options = readConfig(path);
  const describesAnotherPage = page && options.entry && join(root, options.entry) !== join(root, page);
  return describesAnotherPage ? {} : options;
}
