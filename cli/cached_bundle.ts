/**
 * Loading some 300 modules is a third of a small build. So a build that runs from source leaves the command line in
 * the cache as a bundle, and later builds load that for as long as the source stays the same.
 */
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { cacheFolder, cacheKey, readRecord, writeRecord } from "../compiler/host/cache.ts";
import { listFiles } from "../compiler/host/folders.ts";
import { carried } from "../compiler/own_files/carried.ts";
import { projectPath, stampOfFolder, statusOfFiles } from "../compiler/own_files/source_tree.ts";

const BUNDLED_FOLDERS = ["cli", "tools", "compiler", "common"];

/** A record names the bundle's folder in the cache, with the status that its files had when they were written. */
interface BundleRecord {
  name: string;
  status: string;
}

function recordKey(): string {
  return cacheKey("cli-bundle", ...BUNDLED_FOLDERS.map(stampOfFolder));
}

function statusOf(folder: string): string {
  return statusOfFiles(folder, listFiles(folder)).status;
}

/** The address of the bundled command line. Nothing if the cache has none for this source, or a damaged one. */
export function findCachedBundle(): string | undefined {
  if (carried) return undefined;
  try {
    const record = readRecord<BundleRecord>(recordKey())?.value;
    if (!record) return undefined;
    // The bundle reads fonts and WebAssembly from npm packages, which Deno downloads only for the source's imports.
    Deno.statSync(new URL(import.meta.resolve("commander")));
    const folder = join(cacheFolder(), record.name);
    return statusOf(folder) === record.status ? pathToFileURL(join(folder, "bundle_entry.js")).href : undefined;
  } catch {
    return undefined;
  }
}

/** Without a bundle the next build is only slower, so this never throws. */
export async function writeCachedBundle(): Promise<void> {
  const isSource = import.meta.filename === projectPath("cli/cached_bundle.ts");
  if (!isSource || findCachedBundle()) return;
  const { inScratchFolder } = await import("../compiler/engine/deno_command.ts");
  const { libraryBundles, WITHOUT_LATE_LIBRARIES } = await import("../compiler/engine/runtime_bundle.ts");
  let folder: string | undefined;
  try {
    // Never one that exists, from which another build may be loading.
    folder = Deno.makeTempDirSync({ dir: cacheFolder(), prefix: "cli-" });
    const config = ["--config", projectPath("deno.json"), "--frozen"];
    const output = ["--minify", "--code-splitting", ...WITHOUT_LATE_LIBRARIES, "--outdir", folder];
    const entry = projectPath("cli/bundle_entry.ts");
    await inScratchFolder((_, deno) => deno("bundle", "--quiet", ...config, ...output, entry));
    for (const [name, script] of await libraryBundles()) Deno.writeFileSync(join(folder, name), script);
    // Otherwise a package.json above the cache could make them CommonJS.
    Deno.writeTextFileSync(join(folder, "package.json"), '{ "type": "module" }\n');
    writeRecord(recordKey(), { name: basename(folder), status: statusOf(folder) } satisfies BundleRecord);
  } catch {
    if (folder) await Deno.remove(folder, { recursive: true }).catch(() => {});
  }
}
