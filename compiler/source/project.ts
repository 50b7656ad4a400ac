/** Chooses the source and the config where a command runs in a project. */
import { basename, dirname, join, relative, resolve } from "node:path";
import { isInside } from "../../common/paths.ts";
import { CONFIG_FILE } from "../../common/site/exclusions.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { statInput } from "../input/files.ts";
import { InputError } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { readConfig } from "../settings/config_file.ts";
import type { BuildOptions } from "../settings/mod.ts";
import { frameworkOf } from "../site/frameworks.ts";
import { siteFolderOf } from "../site/project_root.ts";

export interface ChosenSource {
  source: string;
  config?: string;
  /** The app's name, if the site gives none and lies in a folder such as `dist`. */
  projectName?: string;
}

export function configIn(folder: string): string | undefined {
  const path = join(folder, CONFIG_FILE);
  return tryStat(path) ? path : undefined;
}

/** Whether a command that names no source has something to go by in `folder`. */
export function isProject(folder: string): boolean {
  return (configIn(folder) ?? frameworkOf(folder) ?? siteFolderOf(folder)) !== undefined;
}

function sourceNamedIn(config: string | undefined): ChosenSource | undefined {
  if (config === undefined) return undefined;
  const { source } = readConfig(config);
  if (source === undefined) return undefined;
  if (!statInput(source)) {
    throw new InputError(`"${source}" does not exist. Build the project first, or correct "source" in "${config}".`);
  }
  return { source, config, projectName: basename(dirname(resolve(config))) };
}

function noSiteError(root: string): InputError {
  const otherwise = `pass the site's folder, or set "source" in ${CONFIG_FILE}`;
  const framework = frameworkOf(root);
  if (!framework) return new InputError(`No site in "${root}". Run this in a project, ${otherwise}.`);
  const { name, folder, howToBuild = "npm run build" } = framework;
  return new InputError(
    `This ${name} project has no built site in "${folder}". Build it first (${howToBuild}), ${otherwise}.`,
  );
}

function sourceOfCurrentProject(config: string | undefined): ChosenSource {
  const root = Deno.cwd();
  const named = sourceNamedIn(config);
  if (named) return named;
  const source = siteFolderOf(root);
  if (source) return { source, config, projectName: basename(root) };
  const hasEntry = config !== undefined && readConfig(config).entry !== undefined;
  if (hasEntry && !frameworkOf(root)) return { source: root, config };
  throw noSiteError(root);
}

function warnOfUnusedConfig(source: string, reporter: Reporter): void {
  const info = tryStat(source);
  if (!info || !configIn(".")) return;
  const isZip = info.isFile && /\.zip$/i.test(source);
  const folder = resolve(info.isDirectory ? source : dirname(source));
  if (!isInside(Deno.cwd(), folder) || (!isZip && configIn(folder))) return;
  reporter.warn(
    `The ${CONFIG_FILE} in this folder is not used, since it lies outside "${relative(".", source)}". ` +
      `To use it, add --config ${CONFIG_FILE}.`,
  );
}

export function chooseSource({ source, config }: BuildOptions, reporter: Reporter): ChosenSource {
  if (source === undefined) return sourceOfCurrentProject(config ?? configIn("."));
  if (source === "") throw new InputError("The source is empty. Name the site's folder or page.");
  if (config !== undefined) return { source, config };
  const named = sourceNamedIn(configIn(source));
  if (named) return named;
  warnOfUnusedConfig(source, reporter);
  return { source };
}
