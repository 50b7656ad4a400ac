/** Finds the file that an import means, in a back end or in a Quick Look page. */
import fs from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { tryStat } from "../../common/system/file_io.ts";
import { leavesZip, OUTSIDE_ZIP } from "../host/unpacked.ts";
import { releaseAssets } from "../embedded/release_assets.ts";
import { loadCommonJs } from "../embedded/common_js.ts";
import { InputError, reasonOf } from "../reporting/errors.ts";
import { downloadPackage, isDownloaded } from "./npm_download.ts";
import { ancestorsOf, mappedSpecifier, type Project } from "./project.ts";

const enhancedResolve = await loadCommonJs(async () => {
  const { default: library } = await import("enhanced-resolve");
  // enhanced-resolve loads most of its modules on first use, so use it while `require` is still there.
  library.create.sync({});
  return library;
});

const NPM_SPECIFIER = /^npm:\/?((?:@[^/@]+\/)?[^/@]+)(?:@([^/]+))?(\/.*)?$/;

/** Without `node:`, these names mean packages on npm, although Deno calls them built-in. */
const PREFIXED_ONLY = /^(sea|sqlite|test)(\/|$)/;

export interface Import {
  specifier: string;
  /** The file that holds the import. */
  importer: string;
  isRequire: boolean;
}

/** A path, the `node:` name of a built-in module, or nothing where no file is found. */
export type Resolve = (wanted: Import) => Promise<string | undefined>;

/** For each platform, the fields and conditions that choose among a package's builds. */
const PLATFORMS = {
  deno: { conditions: ["deno", "node"], mainFields: ["main"] },
  browser: { conditions: ["browser"], mainFields: ["browser", "module", "main"] },
};
type Platform = keyof typeof PLATFORMS;

function isNodeModule(specifier: string): boolean {
  return specifier.startsWith("node:") || (isBuiltin(specifier) && !PREFIXED_ONLY.test(specifier));
}

function createFinder(
  platform: Platform,
  kind: "import" | "require",
  tsconfig: string | undefined,
): (from: string, name: string) => string | false {
  return enhancedResolve.create.sync({
    fileSystem: new enhancedResolve.CachedInputFileSystem(fs as never, Infinity),
    conditionNames: [...PLATFORMS[platform].conditions, kind],
    mainFields: PLATFORMS[platform].mainFields,
    extensions: [".ts", ".tsx", ".mts", ".js", ".jsx", ".mjs", ".cjs", ".json", ".node"],
    // TypeScript projects import a source file by the name that it would have once compiled.
    extensionAlias: { ".js": [".js", ".ts", ".tsx"], ".mjs": [".mjs", ".mts"], ".cjs": [".cjs", ".cts"] },
    tsconfig,
  });
}

async function packageFolder(name: string, range: string, from: string): Promise<string> {
  if (ancestorsOf(from).some((folder) => tryStat(join(folder, "node_modules", name)))) return from;
  const install = `Run "npm install ${name}" in the project`;
  if (releaseAssets) throw new InputError(`The package "${name}" is in no node_modules folder. ${install}`);
  try {
    return await downloadPackage(name, range);
  } catch (cause) {
    throw new InputError(`Cannot download the package "${name}": ${reasonOf(cause)}. Check its name. ${install}`, {
      cause,
    });
  }
}

export function createResolver({ entry, imports, tsconfig }: Project, platform: Platform = "deno"): Resolve {
  const finders = {
    own: { import: createFinder(platform, "import", tsconfig), require: createFinder(platform, "require", tsconfig) },
    package: {
      import: createFinder(platform, "import", undefined),
      require: createFinder(platform, "require", undefined),
    },
  };

  return async ({ specifier: given, importer, isRequire }) => {
    const isInPackage = importer.includes("/node_modules/");
    let specifier = isInPackage ? given : mappedSpecifier(given, imports);
    let from = dirname(importer);
    if (isNodeModule(specifier)) return specifier.replace(/^(node:)?/, "node:");
    if (/^(jsr|https?):/.test(specifier)) {
      throw new InputError(
        `Cannot bundle "${specifier}". Install the package with npm, or save the file in the project, and import that`,
      );
    }
    if (specifier.startsWith("file:")) specifier = fileURLToPath(specifier);
    const [, name, range = "*", subpath = ""] = NPM_SPECIFIER.exec(specifier) ?? [];
    if (name) {
      from = await packageFolder(name, range, from);
      specifier = name + subpath;
    }
    let found: string | false;
    try {
      found = finders[isInPackage ? "package" : "own"][isRequire ? "require" : "import"](from, specifier);
    } catch {
      return undefined;
    }
    if (!found) return undefined;
    // The library escapes a `#` in a path with a NUL.
    const path = found.replaceAll("\0#", "#");
    // The entry counts too, since a zip file can name a package on npm that names the user's files.
    if ((leavesZip(entry, path) || leavesZip(importer, path)) && !isDownloaded(path)) {
      throw new InputError(`The import "${given}" ${OUTSIDE_ZIP}`);
    }
    return path;
  };
}
