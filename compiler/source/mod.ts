/** Gets a source ready to be read: finds a project's site, and unpacks a zip file. */
import { join, parse, relative } from "node:path";
import { tryStat } from "../../common/system/file_io.ts";
import { temporaryFolder } from "../host/temporary_folders.ts";
import { unpackedFolders } from "../host/unpacked.ts";
import { BuildError, InputError } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { type BuildOptions, resolveSettings, type Settings } from "../settings/mod.ts";
import type { Options } from "../settings/schema.ts";
import { chooseSource } from "./project.ts";

type Planner<T> = (settings: Settings, reporter: Reporter) => Promise<T>;

export interface OpenSource {
  /** Reads the settings, with `overrides` in place of those flags, and returns what `planner` makes of them. */
  plan<T>(planner: Planner<T>, overrides?: Options): Promise<T>;
  /** Removes the folder that a zip file was unpacked into. */
  [Symbol.dispose](): void;
}

/** Runs `work` so that its messages say `shown` in place of a temporary path. */
export async function withPathShownAs<T>(
  path: string,
  shown: string,
  reporter: Reporter,
  work: (reporter: Reporter) => Promise<T>,
): Promise<T> {
  const reword = (message: string): string => message.split(path).join(shown);
  try {
    return await work({ ...reporter, warn: (message) => reporter.warn(reword(message)) });
  } catch (error) {
    if (error instanceof BuildError) error.message = reword(error.message);
    throw error;
  }
}

async function openZip(options: BuildOptions, zip: string, reporter: Reporter): Promise<OpenSource> {
  const { unpackSite } = await import("../site/zipped.ts");
  const { path: folder, remove: removeFolder } = temporaryFolder("htmltoapp-zip-");
  unpackedFolders.add(folder);
  function remove(): void {
    unpackedFolders.delete(folder);
    removeFolder();
  }
  let source: string;
  try {
    source = await unpackSite(zip, folder, reporter);
  } catch (error) {
    remove();
    throw error;
  }
  // A config inside the zip file must not choose where the app is written, or whose name it is signed in.
  const defaults: Options = options.config === undefined
    ? { out: options.out ?? ".", externalSource: options.externalSource ?? false }
    : {};

  function settingsWith(overrides: Options | undefined, reporter: Reporter): Settings {
    const context = { fallbackName: parse(zip).name, ignoresCredentials: options.config === undefined };
    const resolved = resolveSettings({ ...options, ...defaults, ...overrides, source }, reporter, context);
    if (resolved.externalSource) {
      throw new InputError(`--external-source needs a site that stays on disk. Unpack "${zip}", and pass the folder.`);
    }
    return resolved;
  }

  const shown = join(zip, relative(folder, source));
  return {
    plan: (planner, overrides) =>
      withPathShownAs(source, shown, reporter, (reporter) => planner(settingsWith(overrides, reporter), reporter)),
    [Symbol.dispose]: remove,
  };
}

export async function openSource(given: BuildOptions, reporter: Reporter): Promise<OpenSource> {
  const { source, config, projectName } = chooseSource(given, reporter);
  const options = { ...given, source, config };
  if (/\.zip$/i.test(source) && tryStat(source)?.isFile) return await openZip(options, source, reporter);
  return {
    async plan<T>(planner: Planner<T>, overrides?: Options): Promise<T> {
      const settings = resolveSettings({ ...options, ...overrides }, reporter, { fallbackName: projectName });
      return await planner(settings, reporter);
    },
    [Symbol.dispose](): void {},
  };
}

/**
 * Stands in for `using`, which a release's minifier drops where the variable is named only once:
 * https://github.com/evanw/esbuild/issues/4482
 */
export async function withSource<T>(
  options: BuildOptions,
  reporter: Reporter,
  use: (source: OpenSource) => Promise<T>,
): Promise<T> {
  const source = await openSource(options, reporter);
  try {
    return await use(source);
  } finally {
    source[Symbol.dispose]();
  }
}
