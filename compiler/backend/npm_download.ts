/** Has Deno download a package that an `npm:` specifier names and no `node_modules` holds. A release has no Deno. */
import { join, relative } from "node:path";
import { tryStat } from "../../common/system/file_io.ts";
import { inScratchFolder } from "../engine/deno_command.ts";
import { cacheFolder, cacheKey } from "../host/cache.ts";
import { atExit, removeFolder } from "../host/temporary_folders.ts";

const CACHE_KIND = "package";

/** Whether the file at this real path belongs to a package that was downloaded into the cache. */
export function isDownloaded(path: string): boolean {
  if (!tryStat(cacheFolder())) return false;
  return relative(Deno.realPathSync(cacheFolder()), path).startsWith(`${CACHE_KIND}-`);
}

/** Gives a folder whose `node_modules` holds the package. A range keeps the version that it first gave. */
export async function downloadPackage(name: string, range: string): Promise<string> {
  const folder = join(cacheFolder(), cacheKey(CACHE_KIND, name, range));
  if (tryStat(folder)) return folder;
  Deno.mkdirSync(cacheFolder(), { recursive: true });
  const partial = Deno.makeTempDirSync({ dir: cacheFolder(), suffix: ".partial" });
  const removePartial = atExit(() => removeFolder(partial));
  try {
    const config = join(partial, "deno.json");
    const imports = { [name]: `npm:${name}@${range}` };
    Deno.writeTextFileSync(config, JSON.stringify({ imports, nodeModulesDir: "auto", lock: false }));
    await inScratchFolder((_, deno) => deno("install", "--quiet", "--config", config));
    Deno.renameSync(partial, folder);
  } catch (error) {
    // The move fails if another build has just put the same package there.
    if (!tryStat(folder)) throw error;
  } finally {
    removePartial();
  }
  return folder;
}
