/** A compressed disk image that shows the app beside a link to the Applications folder. */
import { basename, dirname, join } from "node:path";
import { DATA_MODE, EXECUTABLE_MODE, writeAppFile } from "../../app/files.ts";
import type { ListedApp } from "../../app/staged_app.ts";
import { fileNode, folderNode, linkNode, type TreeNode, treeOf } from "../../app/tree.ts";
import { Tool } from "../../host/programs.ts";
import { InputError } from "../../reporting/errors.ts";
import type { Reporter } from "../../reporting/reporter.ts";
import { dsStore } from "./ds_store.ts";
import { engineOf } from "../../app/engine_cache.ts";
import { hfsPlusVolume } from "./hfs_plus/mod.ts";
import { MAX_NAME_LENGTH, storedName } from "./hfs_plus/names.ts";
import { markDmg } from "./trailer.ts";
import { writeUdif } from "./udif.ts";

type DmgWriter = (app: ListedApp, path: string) => Promise<void>;

const STEP = "Writing the disk image";
const LINK = { name: "Applications", target: "/Applications" } as const;
/** `hdiutil` fails with "Resource busy" while a scanner holds its volume: https://github.com/actions/runner-images/issues/7522 */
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
function volumeSizeFor(app: ListedApp): string {
  return `${Math.ceil(1.1 * sizeOf(treeOf(app)) / MIB) + SPARE_MIB}m`;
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

export function hdiutilWriter(name: string, reporter: Reporter): DmgWriter {
  const hdiutil = new Tool("hdiutil", "--dmg");
  return async (app, path) => {
    reporter.progress(STEP);
    const format = ["-volname", name, "-size", volumeSizeFor(app), "-fs", "HFS+", "-format", "ULMO"];
    const failure = "hdiutil could not write the disk image. Check the free space, or use --zip.";
    const retry = { when: /Resource busy/, attempts: BUSY_ATTEMPTS };
    await withVolumeFolder(
      app.root,
      (volume) => hdiutil.run(["create", "-srcfolder", volume, ...format, "-ov", path], failure, { retry }),
    );
    markDmg(path);
    await hdiutil.run(["verify", path], "hdiutil rejects the disk image. Build again, or use --zip.");
  };
}

/** Writes the image without Apple's tools. */
export function ownWriter(name: string, reporter: Reporter): DmgWriter {
  if (storedName(`${name}.app`).length > MAX_NAME_LENGTH) {
    throw new InputError("The name is too long for a disk image. Shorten --name, or use --zip.");
  }
  return async (app, path) => {
    const finderView = join(dirname(path), ".DS_Store");
    Deno.writeFileSync(finderView, dsStore(basename(app.root), LINK.name));
    const volume = folderNode(name, [fileNode(finderView, DATA_MODE), linkNode(LINK.name, LINK.target), treeOf(app)]);
    const onProgress = (done: number): void => reporter.progress(STEP, done);
    await writeUdif(path, hfsPlusVolume(volume), { engine: engineOf(app), onProgress });
    Deno.removeSync(finderView);
    markDmg(path);
  };
}
