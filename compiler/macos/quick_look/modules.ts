/** Bundles a page's module scripts into one, so that those that import the same module still share it. */
import { extname } from "node:path";
import type { Loader, Message, OnResolveArgs, OnResolveResult, Plugin } from "esbuild-wasm/esm/browser.js";
import { decodeText } from "../../../common/text/encoding.ts";
import { loaderFor } from "../../backend/bundle.ts";
import { runEsbuild } from "../../backend/esbuild.ts";
import { packageFolderOf } from "../../backend/packages.ts";
import { mappedSpecifier, readProject } from "../../backend/project.ts";
import { createResolver } from "../../backend/resolver.ts";
import { readInput } from "../../input/files.ts";
import { InputError } from "../../reporting/errors.ts";
import type { Reporter } from "../../reporting/reporter.ts";
import { type References, refusal } from "./references.ts";
import { checkScriptLoads } from "./script_loads.ts";

const ENTRY = "/entry";
const INLINE = "inline:";

export interface PageModules {
  page: string;
  /** The module scripts, in the page's order. */
  scripts: ({ src: string } | { text: string })[];
  /** The `imports` of the page's import map. */
  importMap: Record<string, string>;
}

function modulesPlugin({ page, scripts, importMap }: PageModules, references: References, reporter: Reporter): Plugin {
  const resolve = createResolver(readProject(page), "browser");
  const entries = scripts.map((script, index) =>
    "src" in script ? references.locate(script.src, page) : INLINE + index
  );

  async function find(given: string, importer: string, isRequire: boolean): Promise<string> {
    const isOwn = !packageFolderOf(importer);
    const specifier = isOwn ? mappedSpecifier(given, importMap) : given;
    const from = specifier === given ? importer : page;
    if (isOwn && /^(\/|https?:)/i.test(specifier)) return references.locate(specifier, from);
    const found = await resolve({ specifier: specifier.replace(/(?<=^\..*)[?#].*/, ""), importer: from, isRequire });
    if (found === undefined) {
      throw refusal(importer, given, "which cannot be found. Check the path, or install the package with npm.");
    }
    if (found.startsWith("node:")) throw refusal(importer, given, "which no page has. Use code that is for browsers.");
    return found;
  }

  async function onResolve({ path, importer, kind }: OnResolveArgs): Promise<OnResolveResult | undefined> {
    if (kind === "entry-point") return { path: ENTRY };
    if (importer === ENTRY) {
      return path.startsWith(INLINE) ? { path, namespace: "page" } : { path: Deno.realPathSync(path) };
    }
    if (path.startsWith("data:")) return undefined;
    const from = importer.startsWith(INLINE) ? page : importer;
    return { path: Deno.realPathSync(await find(path, from, kind.startsWith("require"))) };
  }

  function load(path: string, type: string | undefined): { contents: string | Uint8Array; loader: Loader } {
    if (path === ENTRY) {
      return { contents: entries.map((each) => `import ${JSON.stringify(each)};`).join("\n"), loader: "js" };
    }
    if (path.startsWith(INLINE)) {
      const { text } = scripts[entries.indexOf(path)] as { text: string };
      checkScriptLoads({ text, path: page, isModule: true }, references, reporter);
      return { contents: text, loader: "js" };
    }
    const loader = loaderFor(extname(path), type);
    if (!loader) throw new InputError(`"${path}" is not a script. Import it with { type: "text" } or "bytes".`);
    const bytes = readInput(path);
    if (loader === "binary") return { contents: bytes, loader };
    const text = decodeText(bytes);
    const isOwnScript = loader !== "text" && loader !== "json" && !packageFolderOf(path);
    if (isOwnScript) checkScriptLoads({ text, path, isModule: true }, references, reporter);
    return { contents: text, loader };
  }

  return {
    name: "page",
    setup(build): void {
      build.onResolve({ filter: /.*/ }, onResolve);
      for (const namespace of ["file", "page"]) {
        build.onLoad({ filter: /.*/, namespace }, ({ path, with: { type } }) => load(path, type));
      }
    },
  };
}

function errorFor({ text, location, detail }: Message, page: string): InputError {
  if (detail instanceof InputError) return detail;
  if (!location) return new InputError(`The Quick Look page's scripts cannot be bundled: ${text}`);
  const file = location.file.includes(INLINE) ? `a script in ${page}` : `/${location.file}`;
  return new InputError(
    `The Quick Look page's scripts cannot be bundled.\n${file}:${location.line}:${location.column + 1}: ${text}`,
  );
}

export async function bundleModules(modules: PageModules, references: References, reporter: Reporter): Promise<string> {
  try {
    const { outputFiles } = await runEsbuild({
      entryPoints: [ENTRY],
      plugins: [modulesPlugin(modules, references, reporter)],
      bundle: true,
      format: "esm",
      platform: "browser",
      // Without this, esbuild's comments would name paths on the machine that built the page.
      minifyWhitespace: true,
      // WebKit on macOS 12 lacks this syntax.
      supported: { "decorators": false, "using": false, "class-static-blocks": false, "from-base64": false },
      outfile: "/preview.js",
    });
    return outputFiles[0].text;
  } catch (error) {
    const { errors } = error as { errors?: Message[] };
    throw errors ? errorFor(errors[0], modules.page) : error;
  }
}
