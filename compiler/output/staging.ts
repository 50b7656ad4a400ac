/** Builds beside the destination and swaps the result in, so that a failure or a kill leaves the previous app whole. */
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { hasCode, systemErrorCode } from "../../common/system/errors.ts";
import { lstatOrNothing, statOrNothing } from "../../common/system/file_io.ts";
import type { FileStatus } from "../../common/system/interface/fs.ts";
import { swapPaths } from "../../common/system/operating_systems.ts";
import { atExit, checkForSignals, removeFolder } from "../host/temporary_folders.ts";
import { foreignFiles, readBuiltApp } from "../platforms/built_app.ts";
import { BuildError, InputError, reasonOf } from "../reporting/errors.ts";
import { isOurArchive } from "./archive_marks.ts";
import { isOurUpdateFile } from "./update_marks.ts";

/** A staging folder's name: this prefix, the builder's process id, a dash and random digits. */
const STAGING_PREFIX = ".htmltoapp-staging-";
const STAGING_NAME = /^\.htmltoapp-staging-(\d+)-[0-9a-f]+$/;
/** Inside a staging folder: holds the old app while it is out of its place. */
const PREVIOUS = "previous";

export function isStagingFolder(name: string): boolean {
  return STAGING_NAME.test(name);
}

/** Throws unless `path` is a folder or can be made one. `usedBy` is the flag or command that was given it. */
export function checkFolder(path: string, usedBy: string): void {
  let folder = path;
  while (!lstatOrNothing(folder)) folder = dirname(folder);
  if (!statOrNothing(folder)?.isDirectory) {
    throw new InputError(`"${folder}" is not a folder. Pass a folder to ${usedBy}.`);
  }
}

/** Words an error of the operating system for the user. Any other passes through. */
function writeFailure(destination: string, cause: unknown): unknown {
  if (cause instanceof BuildError || !systemErrorCode(cause)) return cause;
  return new BuildError(
    `Cannot write "${destination}": ${reasonOf(cause)}. Check the folder's permissions and free space, ` +
      `or choose another --out.`,
    { cause },
  );
}

/** Throws unless `destination` is free or holds only an earlier output of this tool. */
export function checkDestination(destination: string): void {
  let existing: FileStatus | undefined;
  try {
    checkFolder(dirname(destination), "--out");
    existing = lstatOrNothing(destination);
  } catch (cause) {
    throw writeFailure(destination, cause);
  }
  if (!existing || existing.isFile && (isOurArchive(destination) || isOurUpdateFile(destination))) return;
  const earlier = existing.isDirectory ? readBuiltApp(destination) : undefined;
  if (!earlier) {
    throw new InputError(
      `"${destination}" exists and was not made by htmltoapp-deno. Move it away, or choose another --out or --name.`,
    );
  }
  const [added] = foreignFiles(earlier);
  if (added) {
    throw new InputError(
      `"${destination}" holds "${added}", which htmltoapp-deno did not put there. ` +
        `Move that file away, or choose another --out or --name.`,
    );
  }
}

function moveIntoPlace(staged: string, destination: string, staging: string): void {
  if (!lstatOrNothing(destination)) {
    try {
      return Deno.renameSync(staged, destination);
    } catch (error) {
      // Another build may just have put its app there.
      if (!lstatOrNothing(destination)) throw error;
    }
  }
  checkDestination(destination);
  if (Deno.statSync(staged).isFile) return Deno.renameSync(staged, destination);
  if (swapPaths(staged, destination)) return;
  Deno.mkdirSync(join(staging, PREVIOUS));
  Deno.renameSync(destination, join(staging, PREVIOUS, basename(destination)));
  Deno.renameSync(staged, destination);
}

/** Removes a staging folder, first putting back an app that was moved aside and never replaced. */
function discard(staging: string): void {
  const previous = join(staging, PREVIOUS);
  for (const { name } of lstatOrNothing(previous) ? [...Deno.readDirSync(previous)] : []) {
    const home = join(dirname(staging), name);
    if (!lstatOrNothing(home)) Deno.renameSync(join(previous, name), home);
  }
  removeFolder(staging);
}

function discardAbandoned(folder: string): void {
  for (const { name, isDirectory } of [...Deno.readDirSync(folder)]) {
    const builder = STAGING_NAME.exec(name)?.[1];
    if (!builder || !isDirectory) continue;
    try {
      process.kill(Number(builder), 0);
    } catch (error) {
      if (!hasCode(error, "ESRCH")) continue;
      try {
        discard(join(folder, name));
      } catch {
        // Another build is clearing it, or it is another user's.
      }
    }
  }
}

/**
 * Has `write` make each of `destinations`, which share a folder, under its own name in a new folder. None is put in
 * its place before all are made. One that `write` leaves out stays as it was.
 */
export async function buildInto(destinations: string[], write: (folder: string) => Promise<void>): Promise<void> {
  const [destination] = destinations;
  const folder = dirname(destination);
  let discardStaging: (() => void) | undefined;
  try {
    Deno.mkdirSync(folder, { recursive: true });
    discardAbandoned(folder);
    const staging = Deno.makeTempDirSync({ dir: folder, prefix: `${STAGING_PREFIX}${Deno.pid}-` });
    discardStaging = atExit(() => discard(staging));
    const staged = join(staging, "new");
    Deno.mkdirSync(staged);
    await write(staged);
    await checkForSignals();
    destinations.forEach(checkDestination);
    for (const path of destinations) {
      const made = join(staged, basename(path));
      if (lstatOrNothing(made)) moveIntoPlace(made, path, staging);
    }
  } catch (cause) {
    throw writeFailure(destination, cause);
  } finally {
    discardStaging?.();
  }
}
