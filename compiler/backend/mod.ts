/** Plans an app's back end: its bundle, its routes and its permissions. */
import { basename } from "node:path";
import type { BackendSettings } from "../../common/manifest/backend.ts";
import { canonicalPath } from "../../common/site/url_paths.ts";
import { statInput } from "../input/files.ts";
import { InputError } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import type { BackendRequest } from "../settings/backend.ts";
import type { AppSettings } from "../settings/mod.ts";
import { cachedBundle } from "./cached_bundle.ts";
import { backendPermissions } from "./permissions.ts";
import { exclusionOf, privateFiles, sitePathsBelow } from "./site_files.ts";

const DEFAULT_ROUTES = ["/api/"];

export interface BuiltBackend {
  manifest: BackendSettings;
  script: string;
  /** The files that went into the script. */
  inputs: string[];
}

function checkedEntry(path: string): string {
  const info = statInput(path);
  if (info?.isFile && /\.[cm]?[jt]sx?$/i.test(path)) return Deno.realPathSync(path);
  const problem = info ? "is not a TypeScript or JavaScript file" : "does not exist";
  throw new InputError(`The back end "${path}" ${problem}. Pass its module, such as backend.ts.`);
}

function routesOf({ routes, entry }: BackendRequest, exports: string[], reporter: Reporter): string[] {
  if (exports.includes("default")) {
    return [...new Set((routes ?? DEFAULT_ROUTES).map((route) => canonicalPath(route).replace(/\/+$/, "")))];
  }
  if (routes) {
    reporter.warn(`"${entry}" has no default export to answer ${routes.join(", ")}. Export one with fetch().`);
  }
  return [];
}

/** Also returns the site without the files that only the back end uses. */
export async function planBackend(
  request: BackendRequest,
  settings: AppSettings,
  reporter: Reporter,
): Promise<Pick<AppSettings, "site" | "exclude"> & { backend: BuiltBackend }> {
  const entry = checkedEntry(request.entry);
  const permissions = backendPermissions(request.allow, settings.network, reporter);
  reporter.progress("Bundling the back end");
  const { script, exports, inputs } = await cachedBundle(entry);
  if (exports.length === 0) {
    reporter.warn(`The back end "${entry}" exports nothing, so it never starts. Export a function.`);
  }

  const hidden = privateFiles(settings.site, entry, inputs);
  const site = {
    ...settings.site,
    files: settings.site.files.filter((file) => !hidden.includes(file)),
    leftOut: [...settings.site.leftOut, ...hidden.map(({ sitePath }) => sitePath)],
  };
  const routes = routesOf(request, exports, reporter);
  const manifest: BackendSettings = {
    name: basename(entry),
    startsWithApp: exports.includes("onStart"),
    routes,
    sitePaths: sitePathsBelow(routes, site),
    permissions,
  };
  const exclude = [...settings.exclude, ...hidden.map(exclusionOf)];
  return { site, exclude, backend: { manifest, script, inputs } };
}
