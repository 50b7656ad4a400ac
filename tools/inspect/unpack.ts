/** Unpacks the app in a zip file or a disk image into a temporary folder. */
import { join } from "node:path";
import { inPrivateFolder } from "../../compiler/host/programs.ts";
import { listFolder } from "../../compiler/input/files.ts";
import { readBuiltApp } from "../../compiler/platforms/built_app.ts";
import { InputError } from "../../compiler/reporting/errors.ts";
import type { Reporter } from "../../compiler/reporting/reporter.ts";
import { unpackZip } from "../../compiler/zip/reader.ts";
import { withOpenImage } from "./macos/dmg.ts";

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
    if (!/\.zip$/i.test(archive)) return await withOpenImage(archive, folder, useApp);
    await unpackZip(archive, folder, reporter);
    return useApp();
  });
}
