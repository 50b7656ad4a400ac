/** Tells a project's sources from the site that its bundler makes from them. */
import { join } from "node:path";
import { tryStat } from "../../common/system/file_io.ts";
import { listFolder } from "../input/files.ts";
import { frameworkOf } from "./frameworks.ts";
import { isHtmlPath } from "./mod.ts";

const BUILT_FOLDERS = ["dist", "build", "out", "_site"];
const PROJECT_SIGNS = ["package.json", "deno.json", "deno.jsonc", "node_modules", "src"];

function builtAt(folder: string): number | undefined {
  return tryStat(join(folder, "index.html"))?.mtime?.getTime();
}

function builtLast(folders: string[]): string | undefined {
  return folders.filter((folder) => builtAt(folder) !== undefined).sort((a, b) => builtAt(b)! - builtAt(a)!)[0];
}

/** Angular writes to `dist/<project>/browser`, and before version 17 to `dist/<project>`. */
function angularFolders(dist: string): string[] {
  if (!tryStat(dist)?.isDirectory) return [];
  return listFolder(dist).flatMap(({ name }) => [join(dist, name, "browser"), join(dist, name)]);
}

/** The folder of the project's framework, or else the usual folder whose index page was built last. */
export function builtFolderIn(root: string): string | undefined {
  const framework = frameworkOf(root);
  const own = framework ? [join(root, framework.folder)] : [];
  if (framework?.name === "Angular") own.push(...angularFolders(own[0]));
  return builtLast(own) ?? builtLast(BUILT_FOLDERS.map((name) => join(root, name)));
}

function hasProjectSigns(root: string): boolean {
  return PROJECT_SIGNS.some((name) => tryStat(join(root, name)));
}

/** The site of the project at `root`: its built folder, or `root` itself if it has pages that need no build. */
export function siteFolderOf(root: string): string | undefined {
  const built = builtFolderIn(root);
  if (frameworkOf(root)) return built;
  const hasPages = listFolder(root).some(({ name }) => isHtmlPath(name));
  if (built && (builtAt(root) === undefined || hasProjectSigns(root))) return built;
  return hasPages ? root : undefined;
}

/** Warns of a project's folder that has an entry page of its own, as in Vite, and so passes for a site. */
export function projectRootWarning(root: string): string | undefined {
  const built = hasProjectSigns(root) && builtFolderIn(root);
  if (!built) return undefined;
  return `"${root}" looks like a project's root, and all of it goes into the app. Did you mean its built site, "${built}"?`;
}
