/** A site that comes as a zip file. */
import { join } from "node:path";
import { exclusionTest } from "../../common/site/exclusions.ts";
import { listFolder } from "../input/files.ts";
import { isOurArchive } from "../output/archive_marks.ts";
import { InputError } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { unpackZip } from "../zip/reader.ts";

/** Goes down through folders that hold only one further folder, apart from files such as `.DS_Store`. */
function withoutWrapping(folder: string): string {
  const isExcluded = exclusionTest(["!/htmltoapp.json"]);
  const entries = listFolder(folder).filter(({ name }) => !isExcluded(name));
  return entries.length === 1 && entries[0].isDirectory ? withoutWrapping(join(folder, entries[0].name)) : folder;
}

/** Returns the site's root, which is `folder` or lies in it. */
export async function unpackSite(zip: string, folder: string, reporter: Reporter): Promise<string> {
  if (isOurArchive(zip)) throw new InputError(`"${zip}" holds a built app. Pass the site that it was built from.`);
  await unpackZip(zip, folder, reporter);
  return withoutWrapping(folder);
}
