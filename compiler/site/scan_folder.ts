import { join } from "node:path";
import { isInside } from "../../common/paths.ts";
import type { ExclusionTest } from "../../common/site/exclusions.ts";
import { listFolder, unreadable } from "../input/files.ts";
import { INPUT_LIMITS } from "../input/limits.ts";
import { isOurArchive } from "../output/archive_marks.ts";
import { isStagingFolder } from "../output/staging.ts";
import { isOurUpdateFile } from "../output/update_marks.ts";
import { readBuiltApp } from "../platforms/built_app.ts";
import { InputError, reasonOf } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { bySitePath, type Site, siteFile } from "./mod.ts";

/** Lists everything under `root`, which is a real path, following links. */
export function scanFolder(root: string, isExcluded: ExclusionTest, reporter: Reporter): Site {
  const site: Site = { files: [], leftOut: [] };

  /** The link's real target, or nothing after reporting that it leads nowhere. */
  function follow(sitePath: string, link: string): string | undefined {
    try {
      return Deno.realPathSync(link);
    } catch (cause) {
      if (cause instanceof Deno.errors.PermissionDenied) throw unreadable(link, cause);
      const problem = cause instanceof Deno.errors.FilesystemLoop
        ? "it is part of a cycle of links"
        : `it is a dangling link to "${Deno.readLinkSync(link)}" (${reasonOf(cause)})`;
      reporter.warn(`Skipped "${sitePath}": ${problem}. Fix or remove the link.`);
    }
  }

  /** `ancestors` are the real paths of the folders being listed, this one last. */
  function visit(prefix: string, ancestors: string[]): void {
    const folder = ancestors.at(-1)!;
    if (ancestors.length > INPUT_LIMITS.folderDepth) {
      const [top] = prefix.split("/");
      throw new InputError(
        `"${top}" has folders more than ${INPUT_LIMITS.folderDepth} deep. Flatten it, or leave it out with --exclude.`,
      );
    }
    reporter.progress("Reading the site");
    for (const entry of listFolder(folder)) {
      const sitePath = prefix + entry.name;
      if (isStagingFolder(entry.name)) continue;
      if (!entry.isDirectory && isExcluded(sitePath)) {
        site.leftOut.push(sitePath);
        continue;
      }
      const path = entry.isSymlink ? follow(sitePath, join(folder, entry.name)) : join(folder, entry.name);
      if (!path) continue;
      const { isFile, isDirectory } = entry.isSymlink ? Deno.statSync(path) : entry;
      if (isDirectory && (isExcluded(`${sitePath}/`) || readBuiltApp(path))) {
        site.leftOut.push(`${sitePath}/`);
      } else if (isFile && (isOurArchive(path) || isOurUpdateFile(path))) {
        site.leftOut.push(sitePath);
      } else if (isDirectory && ancestors.some((ancestor) => isInside(path, ancestor))) {
        reporter.warn(`Skipped "${sitePath}": it links to a folder that holds it, which is a cycle. Remove the link.`);
      } else if (!isFile && !isDirectory) {
        reporter.warn(`Skipped "${sitePath}": it is not a regular file or a folder.`);
      } else {
        if (entry.isSymlink && !isInside(root, path)) {
          reporter.warn(
            `"${sitePath}" links to "${path}", outside the site. It is included; use --exclude if not wanted.`,
          );
        }
        if (isDirectory) visit(`${sitePath}/`, [...ancestors, path]);
        else site.files.push(siteFile(sitePath, path));
      }
    }
  }

  visit("", [root]);
  site.files.sort(bySitePath);
  return site;
}
