/** A compressed disk image that shows the app beside a link to the Applications folder. */
import { basename, dirname, join } from "node:path";
import { EXECUTABLE_MODE, writeAppFile } from "../../app/files.ts";
import { Tool } from "../../host/programs.ts";
import { markDmg } from "../../output/archive_marks.ts";
import { InputError } from "../../reporting/errors.ts";
import type { Reporter } from "../../reporting/reporter.ts";
import type { Settings } from "../../settings/mod.ts";
import { fileNameOf } from "../../settings/naming.ts";
import { dsStore } from "./ds_store.ts";
import { engineOf } from "../../app/engine_cache.ts";
import { hfsPlusVolume } from "./hfs_plus/mod.ts";
import { MAX_NAME_LENGTH, storedName } from "./hfs_plus/names.ts";
import { readTree, type TreeNode } from "../../app/tree.ts";
import { writeUdif } from "./udif.ts";

export type DmgWriter = (app: string, path: string, reporter: Reporter) => Promise<void>;

const STEP = "Writing the disk image";
const LINK = { name: "Applications", target: "/Applications" } as const;
/** `hdiutil` fails now and then with "Resource busy" while a scanner holds the volume that it has just filled. */
const BUSY_ATTEMPTS = 5;
const MIB = 1024 * 1024;
/** What dmgbuild adds to the content's size. Empty space takes no room in a compressed image. */
const SPARE_MIB = 128;

function sizeOf({ size, children = [] }: TreeNode): number {
  return children.reduce((sum, child) => sum + sizeOf(child), size);
}

/**
 * `hdiutil`'s own estimate is sometimes too small, and it then reports a full disk:
 * https://github.com/actions/runner-images/issues/4288. The tenth is for the file system's own records.
 */
function volumeSizeFor(app: string): string {
  return `${Math.ceil(1.1 * sizeOf(readTree(app)) / MIB) + SPARE_MIB}m`;
}

/** Moves the app into a folder that holds what the volume will, for as long as `pack` takes. */
async function withVolumeFolder(app: string, pack: (volume: string) => Promise<unknown>): Promise<void> {
  const volume = Deno.makeTempDirSync({ dir: dirname(app) });
  const inVolume = join(volume, basename(app));
  Deno.chmodSync(volume, EXECUTABLE_MODE);
  Deno.symlinkSync(LINK.target, join(volume, LINK.name));
  writeAppFile(volume, ".DS_Store", dsStore(basename(app), LINK.name));
  Deno.renameSync(app, inVolume);
  await pack(volume);
  Deno.renameSync(inVolume, app);
  Deno.removeSync(volume, { recursive: true });
}

function hdiutilWriter({ name }: Settings): DmgWriter {
  const hdiutil = new Tool("hdiutil", "--dmg");
  return async (app, path, reporter) => {
    reporter.progress(STEP);
    const format = ["-volname", fileNameOf(name), "-size", volumeSizeFor(app), "-fs", "HFS+", "-format", "ULMO"];
    const failure = "hdiutil could not write the disk image. Check the free space, or use --zip.";
    const retry = { when: /Resource busy/, attempts: BUSY_ATTEMPTS };
    await withVolumeFolder(
      app,
      (volume) => hdiutil.run(["create", "-srcfolder", volume, ...format, "-ov", path], failure, { retry }),
    );
    markDmg(path);
    await hdiutil.run(["verify", path], "hdiutil rejects the disk image. Build again, or use --zip.");
  };
}

function ownWriter({ name }: Settings): DmgWriter {
  if (storedName(`${fileNameOf(name)}.app`).length > MAX_NAME_LENGTH) {
    throw new InputError("The name is too long for a disk image. Shorten --name, or use --zip.");
  }
  return async (app, path, reporter) => {
    await withVolumeFolder(
      app,
      (volume) =>
        writeUdif(path, hfsPlusVolume({ ...readTree(volume), name: fileNameOf(name) }), {
          engine: engineOf(join(volume, basename(app))),
          onProgress: (done) => reporter.progress(STEP, done),
        }),
    );
    markDmg(path);
  };
}

/** @throws {BuildError} If this system cannot make an image of this app. */
export function dmgWriter(settings: Settings): DmgWriter {
  return Deno.build.os === "darwin" ? hdiutilWriter(settings) : ownWriter(settings);
}
