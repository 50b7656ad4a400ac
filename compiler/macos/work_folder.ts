/**
 * iCloud Drive puts Finder information on each `.app` folder that it syncs, and puts it back when it is removed.
 * `codesign` refuses such an app, and `hdiutil` would pack the attribute. So Apple's tools work on a copy elsewhere.
 */
import { basename, dirname, join } from "node:path";
import { hasCode } from "../../common/system/errors.ts";
import { writeAll } from "../../common/system/file_io.ts";
import { preparePath } from "../app/files.ts";
import type { ListedApp } from "../app/staged_app.ts";
import { readInChunks } from "../bytes/hashing.ts";
import { inPrivateFolder } from "../host/programs.ts";
import { checkForSignals } from "../host/temporary_folders.ts";
import { BuildError, reasonOf } from "../reporting/errors.ts";

/** `Deno.copyFile` would bring the extended attributes along on macOS. */
async function copyContent(from: string, to: string): Promise<void> {
  using copy = Deno.openSync(to, { write: true, createNew: true });
  for (const chunk of readInChunks(from)) {
    writeAll(copy, chunk);
    await checkForSignals();
  }
}

async function copyApp({ root, files }: ListedApp, to: string): Promise<void> {
  for (const [file, mode] of files) {
    const path = preparePath(to, file);
    await copyContent(join(root, file), path);
    Deno.chmodSync(path, mode);
  }
}

/** False if the two paths are on different volumes. */
function tryRename(from: string, to: string): boolean {
  try {
    Deno.renameSync(from, to);
    return true;
  } catch (error) {
    if (!hasCode(error, "EXDEV")) throw error;
    return false;
  }
}

/** Has `work` change a copy of the staged `app` and write files beside it. All of that then takes the app's place. */
export function inWorkFolder(app: ListedApp, work: (copy: ListedApp) => Promise<void>): Promise<void> {
  return inPrivateFolder(async (folder) => {
    const copy = { ...app, root: join(folder, basename(app.root)) };
    try {
      await copyApp(app, copy.root);
    } catch (cause) {
      const fix = "Make room there, or set TMPDIR to another folder";
      throw new BuildError(`Cannot copy the app to "${dirname(folder)}": ${reasonOf(cause)}. ${fix}.`, { cause });
    }
    Deno.removeSync(app.root, { recursive: true });
    await work(copy);
    for (const { name } of [...Deno.readDirSync(folder)]) {
      const [from, to] = [join(folder, name), join(dirname(app.root), name)];
      if (!tryRename(from, to)) await (from === copy.root ? copyApp(copy, to) : copyContent(from, to));
    }
  });
}
