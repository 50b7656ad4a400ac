/** Where the running app lies, before and after an update has taken its place. */
import { type AppManifest, RESOURCES } from "../../common/manifest/mod.ts";
import { readTextFile } from "../../common/system/file_io.ts";
import type { FileHandle } from "../../common/system/interface/fs.ts";
import { fs } from "../../common/system/mod.ts";
import { systemOf } from "../../common/system/operating_systems.ts";

interface RunningApp {
  manifest: AppManifest;
  /** Where its resources were when it started. */
  resources: string;
}

/** Kept here so that it is never collected, which would release its lock. */
let appInUse: FileHandle | undefined;

/** The `.app`, or a Linux app's folder. */
export function appFolderOf(resources: string, target: string): string {
  return fs.realPath(`${resources}/${systemOf(target).resourcesFolder.replace(/[^/]+/g, "..")}`);
}

export function resourcesOf(appFolder: string, target: string): string {
  return `${appFolder}/${systemOf(target).resourcesFolder}`;
}

/** Beside the app, and so on its disk. */
export function workFolderOf(appFolder: string, id: string): string {
  return `${appFolder.slice(0, appFolder.lastIndexOf("/"))}/.${id}.update`;
}

/** In the work folder: the new app until the swap, and the old one after it. */
export function otherVersionOf(appFolder: string, id: string): string {
  return workFolderOf(appFolder, id) + appFolder.slice(appFolder.lastIndexOf("/"));
}

/** The lock moves with the folder. So no other copy of the app removes this version while this process runs. */
export function markAppInUse(appFolder: string): void {
  try {
    appInUse = fs.open(appFolder);
    appInUse.tryLockSync(false);
  } catch {
    // A disk that has no locks is no reason not to start.
  }
}

export function readManifestIn(resources: string): AppManifest | undefined {
  try {
    return JSON.parse(readTextFile(`${resources}/${RESOURCES.manifest}`));
  } catch {
    return undefined;
  }
}

/**
 * Where the running version's resources are now. Any copy of the app may install an update at any time, so ask just
 * before each read. Gives nothing once the user has moved the app, or has put another version in its place.
 */
export function findOwnResources({ manifest, resources }: RunningApp): string | undefined {
  const onDisk = readManifestIn(resources);
  if (!onDisk) return undefined;
  const { id, target, version } = manifest;
  if (onDisk.version === version) return resources;
  const moved = resourcesOf(otherVersionOf(appFolderOf(resources, target), id), target);
  return readManifestIn(moved)?.version === version ? moved : undefined;
}

/** As `findOwnResources`, for files of which another version's are better than none: a save may depend on them. */
export function currentResources(app: RunningApp): string {
  return findOwnResources(app) ?? app.resources;
}
