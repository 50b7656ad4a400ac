/** Opens a disk image: with `hdiutil` on a Mac, and elsewhere with the tool's own readers. */
import { Tool } from "../../../compiler/host/programs.ts";
import { thisHost } from "../../../compiler/host/targets.ts";
import { atExit } from "../../../compiler/host/temporary_folders.ts";
import { BuildError, InputError, reasonOf } from "../../../compiler/reporting/errors.ts";
import { unpackHfsPlus } from "./hfs_plus.ts";
import { unpackIso } from "./iso9660.ts";
import { expandUdif } from "./udif.ts";

async function unpackOwnImage(path: string, diskPath: string, folder: string): Promise<void> {
  using disk = Deno.openSync(diskPath, { read: true, write: true, createNew: true });
  try {
    if (await expandUdif(path, disk) && (unpackHfsPlus(disk, folder) || unpackIso(disk, folder))) return;
  } catch (cause) {
    throw new InputError(`Cannot read "${path}" as a disk image: ${reasonOf(cause)}. Get or make it again.`, { cause });
  }
  throw new InputError(
    `"${path}" is a kind of disk image that only a Mac can open. Check it there, or use a zip file.`,
  );
}

async function whileMounted<T>(path: string, folder: string, use: () => T): Promise<T> {
  const hdiutil = new Tool("hdiutil", "Opening a disk image");
  let isMounted = false;
  // A signal may come when the image is mounted but hdiutil has not yet ended, so this is tried in any case.
  const detach = atExit(() => {
    const isDetached = hdiutil.attemptSync(["detach", folder, "-force"]);
    if (isMounted && !isDetached) throw new BuildError(`hdiutil cannot close "${path}". Eject it in Disk Utility.`);
  });
  try {
    await hdiutil.run(
      ["attach", path, "-readonly", "-nobrowse", "-noautoopen", "-mountpoint", folder],
      `hdiutil cannot open "${path}". If it is open in Finder, eject it; otherwise get or make it again.`,
    );
    isMounted = true;
    return use();
  } finally {
    detach();
  }
}

/** Calls `use` while `folder` shows the image's content. It may write a scratch file beside `folder`. */
export async function withOpenImage<T>(path: string, folder: string, use: () => T): Promise<T> {
  if (thisHost().hasAppleTools) return await whileMounted(path, folder, use);
  await unpackOwnImage(path, `${folder}.disk`, folder);
  return use();
}
