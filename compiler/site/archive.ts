import { chunksOf, writeZip, type ZipItem, type ZipOptions } from "../zip/writer.ts";
import { bySitePath, type SiteFile } from "./mod.ts";

const REGULAR_FILE_MODE = 0o100644;

/** Stores the files uncompressed, so that an app can read any range of one, and sorted, so that it can search them. */
export async function writeSiteArchive(path: string, files: readonly SiteFile[], options?: ZipOptions): Promise<void> {
  const items = files.toSorted(bySitePath).map((file): ZipItem => (
    { name: file.sitePath, mode: REGULAR_FILE_MODE, size: file.size, method: "stored", chunks: chunksOf(file) }
  ));
  await writeZip(path, items, options);
}
