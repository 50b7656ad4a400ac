/** What the project around a back end says about its imports and its syntax. */
import { dirname, join, resolve } from "node:path";
import { tryStat } from "../../common/system/file_io.ts";
import { unpackedFolderOf } from "../host/unpacked.ts";
import { readJsonObject } from "../input/json_file.ts";

const DENO_CONFIGS = ["deno.json", "deno.jsonc"];
export const PROJECT_FILE_NAMES = [...DENO_CONFIGS, "tsconfig.json", "package.json"];

export interface Project {
  /** The module or page whose project this is. */
  entry: string;
  /** The config files that were read. */
  files: string[];
  /** The import map of `deno.json`, with its relative targets made absolute. */
  imports: Record<string, string>;
  compilerOptions: object;
  tsconfig?: string;
}

/** `folder` and each one above it. What lies above an unpacked zip file is no part of its project. */
export function ancestorsOf(folder: string): string[] {
  const isTop = dirname(folder) === folder || unpackedFolderOf(folder) === folder;
  return isTop ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}

function nearestFile(folder: string, names: string[]): string | undefined {
  const candidates = ancestorsOf(folder).flatMap((each) => names.map((name) => join(each, name)));
  return candidates.find((path) => tryStat(path)?.isFile);
}

function importMapOf(config: string): Record<string, string> {
  const entries = Object.entries(Object(readJsonObject(config).imports));
  return Object.fromEntries(entries.map(([name, given]) => {
    const target = String(given);
    if (!target.startsWith(".")) return [name, target];
    return [name, resolve(dirname(config), target) + (target.endsWith("/") ? "/" : "")];
  }));
}

export function readProject(entry: string): Project {
  const denoConfig = nearestFile(dirname(entry), DENO_CONFIGS);
  const tsconfig = nearestFile(dirname(entry), ["tsconfig.json"]);
  const files = [tsconfig, denoConfig].filter((path) => path !== undefined);
  return {
    entry,
    files,
    imports: denoConfig ? importMapOf(denoConfig) : {},
    compilerOptions: Object.assign({}, ...files.map((path) => readJsonObject(path).compilerOptions)),
    tsconfig,
  };
}

/** As in Deno, a package's name also stands for the paths below it. */
export function mappedSpecifier(specifier: string, imports: Record<string, string>): string {
  if (Object.hasOwn(imports, specifier)) return imports[specifier];
  const longestFirst = Object.keys(imports).sort((a, b) => b.length - a.length);
  const name = longestFirst.find((name) => specifier.startsWith(name.endsWith("/") ? name : `${name}/`));
  return name === undefined ? specifier : imports[name] + specifier.slice(name.length);
}
