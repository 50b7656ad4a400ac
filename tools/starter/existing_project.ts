/** The config that `init` gives a folder which holds a site or a framework's project. */
import { join, relative } from "node:path";
import { statOrNothing } from "../../common/system/file_io.ts";
import { InputError } from "../../compiler/reporting/errors.ts";
import { resolveSettings } from "../../compiler/settings/mod.ts";
import { defaultId, tidyName } from "../../compiler/settings/naming.ts";
import type { Options } from "../../compiler/settings/schema.ts";
import { frameworkOf } from "../../compiler/site/frameworks.ts";
import { siteFolderOf } from "../../compiler/site/project_root.ts";
import { configIn } from "../../compiler/source/project.ts";

interface Naming {
  name?: string;
  folderName: string;
  /** The files that `init` writes beside the config, which are no part of the site. */
  generatedFiles: string[];
}

/** The name that a build would find, so that an app which was built before keeps its id and its stored data. */
function nameOfSite(source: string, fallbackName: string): string {
  return resolveSettings({ source }, { warn(): void {}, progress(): void {} }, { fallbackName }).name;
}

/** Returns the config for a folder that holds a site or a project, and nothing for any other folder. */
export function existingProjectConfig(root: string, { name, folderName, generatedFiles }: Naming): Options | undefined {
  if (!statOrNothing(root)) return undefined;
  const framework = frameworkOf(root);
  const found = siteFolderOf(root);
  const site = found && statOrNothing(join(found, "index.html")) ? found : undefined;
  if (!site && !framework) return undefined;
  const earlier = configIn(root) ?? configIn(join(root, "public")) ?? configIn(site ?? root);
  if (earlier) {
    throw new InputError(`The project already has "${earlier}", and init overwrites nothing. Edit that file.`);
  }

  const appName = tidyName(name ?? (site ? nameOfSite(site, folderName) : folderName));
  const identity = { name: appName, id: defaultId(appName), appVersion: "1.0.0" };
  if (site === root) return { source: ".", ...identity, exclude: generatedFiles };
  if (site) return { source: relative(root, site), ...identity };
  // Angular's folder bears the name of a project in the workspace, and a build finds it.
  return { source: framework!.name === "Angular" ? undefined : framework!.folder, ...identity };
}
