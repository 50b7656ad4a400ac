/** Where each system wants a program to keep things for the current user. */
import { homeFolder, thisSystem, type UserFolders } from "./operating_systems.ts";

/** Puts the home folder in place of a leading `~`. */
export function expandHome(path: string): string {
  return path.replace(/^~(?=\/|$)/, homeFolder);
}

/** `name` is an app's id, or the tool's own name. The folders may not exist yet. */
export function userFolders(name: string): UserFolders {
  const { data, cache, logs } = thisSystem().userFolders();
  return { data: `${data}/${name}`, cache: `${cache}/${name}`, logs: `${logs}/${name}` };
}

export function backendDataFolder(id: string): string {
  return `${userFolders(id).data}/backend`;
}
