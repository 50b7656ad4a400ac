/** Lends out the app that lies in a zip file or a disk image. */
import { join } from "node:path";
import { readBuiltApp } from "../../compiler/app/layout.ts";
import { inPrivateFolder, Tool } from "../../compiler/host/programs.ts";
import { atExit } from "../../compiler/host/temporary_folders.ts";
import { listFolder } from "../../compiler/input/files.ts";
import { BuildError, InputError, reasonOf } from "../../compiler/reporting/errors.ts";
import type { Reporter } from "../../compiler/reporting/reporter.ts";
import { unpackZip } from "../../compiler/zip/reader.ts";
import { unpackHfsPlus } from "./macos/hfs_plus.ts";
import { unpackIso } from "./macos/iso9660.ts";
import { expandUdif } from "./macos/udif.ts";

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

function onlyAppIn(folder: string, archive: string): string {
  const apps = listFolder(folder).filter(({ name, isDirectory }) => isDirectory && readBuiltApp(join(folder, name)));
  if (apps.length === 1) return join(folder, apps[0].name);
  if (apps.length > 1) throw new InputError(`"${archive}" holds several apps. Unpack it, and pass one of them.`);
  throw new InputError(`"${archive}" holds no app built by htmltoapp-deno. Pass what --zip or --dmg wrote.`);
}

/** `archive` is an absolute path. The app is gone once `use` returns. */
export function withUnpackedApp<T>(archive: string, reporter: Reporter, use: (app: string) => T): Promise<T> {
  return inPrivateFolder(async (scratch) => {
    const folder = join(scratch, "content");
    const useApp = (): T => use(onlyAppIn(folder, archive));
    Deno.mkdirSync(folder);
    if (/\.zip$/i.test(archive)) await unpackZip(archive, folder, reporter);
    else if (Deno.build.os === "darwin") return await whileMounted(archive, folder, useApp);
    else await unpackOwnImage(archive, join(scratch, "disk"), folder);
    return useApp();
  });
}
