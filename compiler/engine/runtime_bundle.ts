/** Bundles the runtime to the one JavaScript file that every app starts with, and the scripts that lie beside it. */
import { LATE_LIBRARIES, type LateLibrary, libraryFile } from "../../common/libraries/mod.ts";
import { RESOURCES } from "../../common/manifest/mod.ts";
import type { Machine } from "../host/targets.ts";
import { derivedFile, projectPath } from "../embedded/project_files.ts";
import { BuildError, reasonOf } from "../reporting/errors.ts";
import { inScratchFolder } from "./deno_command.ts";

/** Libraries look for these two, and the first look at either makes Deno load some 80 modules of its Node layer. */
const WITHOUT_NODE = 'const process = undefined; Reflect.deleteProperty(globalThis, "Buffer");';

/** Flags for a bundle that has `libraryBundles` beside it. */
const WITHOUT_LATE_LIBRARIES = LATE_LIBRARIES.map((name) => `--external=${name}`);

const PAGE_ENTRY = "bridge/page/main.ts";
export const PAGE_ENTRY_WITH_BACKEND = "bridge/page/main_with_backend.ts";
/** A bundle is made again when a file in one of these changes. */
const SOURCE_FOLDERS = ["runtime", "bridge", "common", "compiler/engine"];

/** `entry` is a path in the project, or an `npm:` specifier. */
export async function bundle(entry: string, ...flags: string[]): Promise<string> {
  const source = entry.startsWith("npm:") ? entry : projectPath(entry);
  const config = ["--config", projectPath("deno.json"), "--frozen"];
  try {
    return await inScratchFolder((_, deno) => deno("bundle", "--quiet", ...config, ...flags, source));
  } catch (cause) {
    throw new BuildError(
      `Cannot bundle ${entry}: ${reasonOf(cause)}. The first build needs to reach an npm registry.`,
      { cause },
    );
  }
}

function derivedScript(name: string, make: () => Promise<string>): Promise<Uint8Array> {
  return derivedFile(name, SOURCE_FOLDERS, async () => new TextEncoder().encode(await make()));
}

function bundlePageScript(entry: string): Promise<string> {
  return bundle(entry, "--platform=browser", "--format=iife", "--minify");
}

/** The bridge's script, inside the one that gives it its way to the runtime. */
async function bundleTabScript(): Promise<string> {
  const [bridge, tab] = await Promise.all([
    bundlePageScript(PAGE_ENTRY_WITH_BACKEND),
    bundlePageScript("bridge/page/browser/main.ts"),
  ]);
  return `(() => {"use strict";function installBridge(APP_ORIGIN, PAGE_START, webkit) {${bridge}\n}\n${tab}\n})();`;
}

/** The result is one line that never throws, since it goes before a site's own script, which must still run. */
async function bundleWebWorkerScript(): Promise<string> {
  const script = await bundlePageScript("bridge/page/web_worker.ts");
  return `try{(function(){${script.trim()}})()}catch{}`;
}

/** `scripts` make the strings that the bundle starts with, by the names of their constants. */
function shellBundle(shell: string, scripts: Record<string, () => Promise<string>>): Promise<Uint8Array> {
  return derivedScript(`runtime-${shell}`, async () => {
    const lines = [WITHOUT_NODE];
    for (const [name, make] of Object.entries(scripts)) lines.push(`const ${name} = ${JSON.stringify(await make())};`);
    // Minifying also drops the bundler's comments, which hold paths of the machine that ran it.
    const flags = ["--platform=browser", "--minify", "--keep-names", ...WITHOUT_LATE_LIBRARIES];
    const runtime = await bundle(`runtime/${shell}/main.ts`, ...flags);
    return [...lines, runtime].join("\n");
  });
}

export function runtimeBundle(os: Machine["os"]): Promise<Uint8Array> {
  return shellBundle(os, { WEB_WORKER_SCRIPT: bundleWebWorkerScript });
}

/** The name under which a release embeds a page script. */
export function pageScriptAsset({ hasBackend }: { hasBackend: boolean }): string {
  return hasBackend ? "page-with-backend" : "page";
}

/** The script that gives each page the bridge. It has the code for a back end only in an app that has one. */
export function pageScriptBundle(app: { hasBackend: boolean }): Promise<Uint8Array> {
  const entry = app.hasBackend ? PAGE_ENTRY_WITH_BACKEND : PAGE_ENTRY;
  return derivedScript(pageScriptAsset(app), () => bundlePageScript(entry));
}

/** The runtime that `serve` runs, on any system. */
export function browserRuntimeBundle(): Promise<Uint8Array> {
  return shellBundle("browser", { PAGE_SCRIPT: bundleTabScript, WEB_WORKER_SCRIPT: bundleWebWorkerScript });
}

/** The script that runs a back end, in a process of its own. */
export function backendHostBundle(): Promise<Uint8Array> {
  return derivedScript(
    RESOURCES.backendHost,
    () => bundle("runtime/backend/process/main.ts", "--minify", "--keep-names"),
  );
}

/** The script that checks for updates and installs them, in the Worker. */
export function updaterBundle(): Promise<Uint8Array> {
  return derivedScript(RESOURCES.updater, () => bundle("runtime/updater/main.ts", "--minify", "--keep-names"));
}

/** The script that a Linux app runs for `--install` and `--uninstall`. */
export function installerBundle(): Promise<Uint8Array> {
  return derivedScript(RESOURCES.installer, () => bundle("runtime/linux/install/main.ts", "--minify"));
}

function libraryBundle(name: LateLibrary): Promise<Uint8Array> {
  return derivedFile(libraryFile(name), ["compiler/engine"], async () => {
    const { imports } = JSON.parse(Deno.readTextFileSync(projectPath("deno.json")));
    const specifier = name.replace(/^[^/]+/, (packageName) => imports[packageName]);
    const script = await bundle(specifier, "--platform=browser", "--format=cjs", "--minify");
    return new TextEncoder().encode(script);
  });
}

/** The scripts that the runtime reads on first use, by their names among an app's resources. */
export async function libraryBundles(): Promise<Map<string, Uint8Array>> {
  const bundles = new Map<string, Uint8Array>();
  for (const name of LATE_LIBRARIES) bundles.set(libraryFile(name), await libraryBundle(name));
  return bundles;
}
