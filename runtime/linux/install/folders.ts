/** The folders of the XDG Base Directory Specification that desktops read apps from. */
import { GENERATOR } from "../../../common/manifest/mod.ts";
import { parentOf } from "../../../common/paths.ts";
import { readTextFile } from "../../../common/system/file_io.ts";
import { fs, thisProcess } from "../../../common/system/mod.ts";
import { userFolders } from "../../../common/system/user_folders.ts";

export function dataHome(): string {
  return parentOf(userFolders(GENERATOR).data);
}

export function dataFolders(): string[] {
  const shared = thisProcess.env("XDG_DATA_DIRS") || "/usr/local/share:/usr/share";
  return [dataHome(), ...shared.split(":").filter((folder) => folder.startsWith("/"))];
}

/** Nothing if it is no folder that can be read. */
export function namesIn(folder: string): string[] | undefined {
  try {
    return fs.readDir(folder).map(({ name }) => name);
  } catch {
    return undefined;
  }
}

export function textOrNothing(path: string): string {
  try {
    return readTextFile(path);
  } catch {
    return "";
  }
}
