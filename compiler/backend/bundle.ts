/** Bundles a back end and all that it imports into one module, whose stack traces name the author's files. */
import { dirname, extname, relative } from "node:path";
import type { Loader, Message, OnResolveArgs, OnResolveResult, Plugin } from "esbuild-wasm/esm/browser.js";
import { SOURCE_ROOT } from "../../common/manifest/backend.ts";
import { decodeText } from "../../common/text/encoding.ts";
import { readInput } from "../input/files.ts";
import { InputError } from "../reporting/errors.ts";
import { BundleError } from "./bundle_error.ts";
import { runEsbuild } from "./esbuild.ts";
import { isNativeAddOn, packageFolderOf } from "./packages.ts";
import { readProject } from "./project.ts";
import { createResolver, type Resolve } from "./resolver.ts";

const LOADERS: Record<string, Loader> = {
  ".ts": "ts",
  ".mts": "ts",
  ".cts": "ts",
  ".tsx": "tsx",
  ".js": "js",
  ".mjs": "js",
  ".cjs": "js",
  ".jsx": "jsx",
  ".json": "json",
};
/** The esbuild loader for each `type` attribute that an import may have. */
const RAW_LOADERS: Record<string, Loader> = { text: "text", bytes: "binary", json: "json" };
const MAX_SHOWN_ERRORS = 5;

export interface Bundle {
  script: string;
  exports: string[];
  /** Every file that was read. */
  inputs: string[];
}

/** `type` is from the import's attributes. */
export function loaderFor(extension: string, type = ""): Loader | undefined {
  return RAW_LOADERS[type] ?? LOADERS[extension.toLowerCase()];
}

/** A file's name in the bundle holds nothing of the machine that built it. */
function bundledName(path: string, root: string): string {
  const folder = packageFolderOf(path);
  if (folder) return path.slice(folder.lastIndexOf("node_modules/"));
  return relative(root, path).replaceAll("../", "__/");
}

/** esbuild knows each file by its bundled name. `pathsByName` fills as it goes. */
function filesPlugin(entry: string, resolve: Resolve, pathsByName: Map<string, string>): Plugin {
  const namesByPath = new Map<string, string>();

  function nameOf(path: string): string {
    let name = namesByPath.get(path) ?? `/${bundledName(path, dirname(entry))}`;
    // Two versions of one package would get the same name.
    while ((pathsByName.get(name) ?? path) !== path) name = `/_${name}`;
    namesByPath.set(path, name);
    pathsByName.set(name, path);
    return name;
  }

  async function onResolve({ path: specifier, importer, kind }: OnResolveArgs): Promise<OnResolveResult> {
    if (kind === "entry-point") return { path: nameOf(entry) };
    const found = await resolve({
      specifier,
      importer: pathsByName.get(importer)!,
      isRequire: kind.startsWith("require"),
    });
    if (found === undefined) {
      // Packages try for others that are optional. Such an import fails when it runs, as it would unbundled.
      if (kind !== "import-statement" && packageFolderOf(pathsByName.get(importer)!)) return { external: true };
      throw new InputError(`Could not resolve "${specifier}". Check the path, or install the package with npm`);
    }
    if (found.startsWith("node:")) return { path: found, external: true };
    if (isNativeAddOn(found)) {
      throw new InputError(
        `"${specifier}" is a native add-on, which an app cannot carry. Use a package in JavaScript or WebAssembly, ` +
          `or a built-in module such as node:sqlite`,
      );
    }
    return { path: nameOf(found) };
  }

  return {
    name: "files",
    setup(build): void {
      build.onResolve(
        { filter: /.*/ },
        (args) => onResolve(args).catch((error) => ({ errors: [{ text: error.message }] })),
      );
      build.onLoad({ filter: /.*/ }, ({ path: name, with: { type } }) => {
        const loader = loaderFor(extname(name), type);
        if (!loader) return { errors: [{ text: 'This is not a script. Import it with { type: "text" } or "bytes"' }] };
        const bytes = readInput(pathsByName.get(name)!);
        // A package's source map is not loaded, so the comment that points to it is dropped.
        const contents = loader === "binary" ? bytes : decodeText(bytes).replace(/^\/\/# sourceMappingURL=.*\s*$/m, "");
        return { contents, loader };
      });
    },
  };
}

function describe({ text, location }: Message, pathsByName: Map<string, string>): string {
  if (!location) return text;
  const { file, line, column, lineText } = location;
  const path = pathsByName.get(`/${file}`) ?? file;
  return `${path}:${line}:${column + 1}: ${text}\n  ${lineText.trim().slice(0, 120)}`;
}

/** @throws {BundleError} With the file, line and cause of each mistake. */
export async function bundleBackend(entry: string): Promise<Bundle> {
  const project = readProject(entry);
  const pathsByName = new Map<string, string>();
  const inputs = (): string[] => [...pathsByName.values(), ...project.files].sort();
  try {
    const { outputFiles, metafile } = await runEsbuild({
      entryPoints: [entry],
      plugins: [filesPlugin(entry, createResolver(project), pathsByName)],
      tsconfigRaw: { compilerOptions: project.compilerOptions },
      bundle: true,
      format: "esm",
      platform: "node",
      // V8 has no decorators yet.
      supported: { decorators: false },
      outfile: "/backend.js",
      sourcemap: "inline",
      sourcesContent: false,
      sourceRoot: SOURCE_ROOT,
    });
    return { script: outputFiles[0].text, exports: Object.values(metafile.outputs)[0].exports, inputs: inputs() };
  } catch (error) {
    const { errors } = error as { errors?: Message[] };
    if (!errors) throw error;
    const problems = errors.slice(0, MAX_SHOWN_ERRORS).map((each) => describe(each, pathsByName));
    throw new BundleError(`The back end cannot be built.\n${problems.join("\n")}`, inputs());
  }
}
