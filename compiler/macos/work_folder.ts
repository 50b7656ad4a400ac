/**
 * iCloud Drive puts Finder information on each `.app` folder that it syncs, and puts it back when it is removed.
 * `codesign` refuses such an app, and `hdiutil` would pack the attribute. So Apple's tools work on a copy elsewhere.
 */
import { basename, dirname, join } from "node:path";
import { writeAll } from "../../common/system/file_io.ts";
import { readInChunks } from "../bytes/hashing.ts";
import { inPrivateFolder } from "../host/programs.ts";
import { checkForSignals } from "../host/temporary_folders.ts";
import { BuildError, reasonOf } from "../reporting/errors.ts";
import { readTree, type TreeNode } from "../app/tree.ts";

const PERMISSION_BITS = 0o777;

/** `Deno.copyFile` would bring the extended attributes along on macOS. */
async function copyContent(from: string, to: string): Promise<void> {
  using copy = Deno.openSync(to, { write: true, createNew: true });
  for (const chunk of readInChunks(from)) {
    writeAll(copy, chunk);
    await checkForSignals();
  }
}

async function copyWithoutAttributes(node: TreeNode, folder: string): Promise<void> {
  const path = join(folder, node.name);
  if (node.target !== undefined) {
    Deno.symlinkSync(node.target, path);
    return;
  }
  if (node.children) {
    Deno.mkdirSync(path);
    for (const child of node.children) await copyWithoutAttributes(child, path);
  } else {
    await copyContent(node.diskPath, path);
  }
  Deno.chmodSync(path, node.mode & PERMISSION_BITS);
}

async function moveInto(path: string, folder: string): Promise<void> {
  try {
    Deno.renameSync(path, join(folder, basename(path)));
  } catch (error) {
    const isOnAnotherVolume = (error as { code?: string }).code === "EXDEV";
    if (!isOnAnotherVolume) throw error;
    await copyWithoutAttributes(readTree(path), folder);
  }
}

/** Has `work` change a copy of the staged `app` and write files beside it. All of that then takes the app's place. */
export function inWorkFolder(app: string, work: (copy: string) => Promise<void>): Promise<void> {
  return inPrivateFolder(async (folder) => {
    try {
      await copyWithoutAttributes(readTree(app), folder);
    } catch (cause) {
      const fix = "Make room there, or set TMPDIR to another folder";
      throw new BuildError(`Cannot copy the app to "${dirname(folder)}": ${reasonOf(cause)}. ${fix}.`, { cause });
    }
    Deno.removeSync(app, { recursive: true });
    await work(join(folder, basename(app)));
    for (const { name } of [...Deno.readDirSync(folder)]) await moveInto(join(folder, name), dirname(app));
  });
}
