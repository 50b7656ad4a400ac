/** Where things lie in a built app, and how to tell one of our apps from any other folder. */
import { join } from "node:path";
import { LATE_LIBRARIES, libraryFile } from "../../common/libraries/mod.ts";
import { type AppManifest, GENERATOR, RESOURCES } from "../../common/manifest/mod.ts";
import { listFiles } from "../host/folders.ts";
import type { Machine } from "../host/targets.ts";
import { EXTENSION_BUNDLE, EXTENSION_FILES } from "../macos/layout.ts";

export const RESOURCES_FOLDER: Record<Machine["os"], string> = { macos: "Contents/Resources", linux: "resources" };

export const MACOS_FILES = {
  infoPlist: "Contents/Info.plist",
  icon: "Contents/Resources/icon.icns",
  bootLibrary: "Contents/Frameworks/libboot.dylib",
  seal: "Contents/_CodeSignature/CodeResources",
  /** Stapling writes it. */
  ticket: "Contents/CodeResources",
} as const;

/** In the resources folder: the licences of what the app embeds. */
export const NOTICES_FILE = "NOTICES.txt";

export const LINUX_STOCK_ENGINE = "resources/deno";

export interface BuiltApp {
  path: string;
  os: Machine["os"];
  manifest: AppManifest;
}

export function desktopFileName(id: string): string {
  return `${id}.desktop`;
}

/** Gives nothing unless this tool made the folder at `path`. */
export function readBuiltApp(path: string): BuiltApp | undefined {
  for (const os of ["macos", "linux"] as const) {
    try {
      const manifest = JSON.parse(Deno.readTextFileSync(join(path, RESOURCES_FOLDER[os], RESOURCES.manifest)));
      if (manifest.generator === GENERATOR && manifest.target.startsWith(os)) return { path, os, manifest };
    } catch {
      // Not ours, in this layout.
    }
  }
}

/** Every file that building and signing may write in an app. */
export function appFiles(os: Machine["os"], manifest: AppManifest): string[] {
  const resources = [...Object.values(RESOURCES), ...LATE_LIBRARIES.map(libraryFile), NOTICES_FILE];
  return [
    manifest.executable,
    ...resources.map((name) => `${RESOURCES_FOLDER[os]}/${name}`),
    ...os === "macos" ? Object.values(MACOS_FILES) : [LINUX_STOCK_ENGINE, desktopFileName(manifest.id)],
    ...manifest.quickLook ? Object.values(EXTENSION_FILES).map((file) => `${EXTENSION_BUNDLE}/${file}`) : [],
  ];
}

/** Files in the app that no build wrote. */
export function foreignFiles({ path, os, manifest }: BuiltApp): string[] {
  const ours = new Set(appFiles(os, manifest));
  return listFiles(path).filter((file) => !ours.has(file) && !/(^|\/)\.DS_Store$/.test(file));
}

export function sizeOnDisk(folder: string): number {
  return listFiles(folder).reduce((sum, file) => sum + Deno.lstatSync(join(folder, file)).size, 0);
}
