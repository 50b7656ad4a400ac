/** The paths and links that an app is started with. */
import type { AppManifest } from "../../common/manifest/mod.ts";
import { childOf, parentOf } from "../../common/paths.ts";
import { decodePath } from "../../common/site/url_paths.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { fs, thisProcess } from "../../common/system/mod.ts";

/**
 * Makes a path absolute, without `.` and empty segments. `..` starts from the real folder, as it does for the system.
 */
export function absolute(path: string): string {
  const step = (at: string, name: string): string =>
    name === ".." ? parentOf(tryStat(at) ? fs.realPath(at) : at) : /^\.?$/.test(name) ? at : childOf(at, name);
  return path.split("/").reduce(step, path.startsWith("/") ? "/" : thisProcess.cwd());
}

/** The paths and links among a command line's arguments. Options are the system's, such as Finder's `-psn_…`. */
export function addressesOf(args: string[], { urlSchemes }: AppManifest): string[] {
  return args.flatMap((argument) => {
    if (tryStat(argument)) return [absolute(argument)];
    const url = URL.parse(argument);
    if (url?.protocol === "file:") return [absolute(decodePath(url.pathname))];
    if (url && urlSchemes.includes(url.protocol.slice(0, -1))) return [argument];
    return /^(-|$)/.test(argument) ? [] : [absolute(argument)];
  });
}
