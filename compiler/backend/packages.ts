/** The npm packages that a back end's files belong to. */
import { join } from "node:path";
import { tryStat } from "../../common/system/file_io.ts";

const PACKAGE_FOLDER = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/;
/** A package that depends on one of these loads its binary by a name that no bundler can follow. */
const ADD_ON_LOADERS = ["bindings", "node-gyp-build", "node-gyp-build-optional-packages", "@mapbox/node-pre-gyp"];

export function packageFolderOf(path: string): string | undefined {
  return PACKAGE_FOLDER.exec(path)?.[0];
}

function readPackageJson(folder: string): Record<string, unknown> {
  try {
    return JSON.parse(Deno.readTextFileSync(join(folder, "package.json")));
  } catch {
    return {};
  }
}

export function isNativeAddOn(path: string): boolean {
  if (path.endsWith(".node")) return true;
  const folder = packageFolderOf(path);
  if (!folder) return false;
  const { dependencies } = readPackageJson(folder);
  return tryStat(join(folder, "binding.gyp")) !== undefined ||
    ADD_ON_LOADERS.some((name) => name in Object(dependencies));
}
