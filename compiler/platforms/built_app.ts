/** Tells an app that this tool built from any other folder. */
import { join } from "node:path";
import { LATE_LIBRARIES, libraryFile } from "../../common/libraries/mod.ts";
import { type AppManifest, GENERATOR, RESOURCES } from "../../common/manifest/mod.ts";
import { NOTICES_FILE } from "../app/files.ts";
import type { AppFolder } from "../app/summary.ts";
import { listFiles } from "../host/folders.ts";
import { type Platform, PLATFORMS } from "./mod.ts";

export interface BuiltApp extends AppFolder {
  platform: Platform;
}

/** Gives nothing unless this tool made the folder at `path`. */
export function readBuiltApp(path: string): BuiltApp | undefined {
  for (const [system, platform] of Object.entries(PLATFORMS)) {
    try {
      const manifest = JSON.parse(Deno.readTextFileSync(join(path, platform.resources, RESOURCES.manifest)));
      if (manifest.generator === GENERATOR && manifest.target.startsWith(system)) return { path, platform, manifest };
    } catch {
      // The folder has no manifest of ours in this platform's layout.
    }
  }
}

export function resourcePath({ path, platform }: BuiltApp, name: string): string {
  return join(path, platform.resources, name);
}

/** Every file that building and signing may write in an app. */
export function appFiles(platform: Platform, manifest: AppManifest): string[] {
  const resources = [...Object.values(RESOURCES), ...LATE_LIBRARIES.map(libraryFile), NOTICES_FILE];
  return [
    manifest.executable,
    ...resources.map((name) => `${platform.resources}/${name}`),
    ...platform.ownFiles(manifest),
  ];
}

/** Files in the app that no build wrote. */
export function foreignFiles({ path, platform, manifest }: BuiltApp): string[] {
  const ours = new Set(appFiles(platform, manifest));
  return listFiles(path).filter((file) => !ours.has(file) && !/(^|\/)\.DS_Store$/.test(file));
}
