/** Where the tool's source lies, and whether it has changed. A release has no source. */
import { join } from "node:path";
import { fileFingerprint } from "../../common/system/file_io.ts";
import { cacheKey, readRecord, writeRecord } from "../host/cache.ts";
import { listFiles } from "../host/folders.ts";

/** These files name the version of every dependency. */
const DEPENDENCY_FILES = ["deno.json", "deno.lock"];
/** Some file systems keep times only to two seconds, so a second edit within them would leave the same status. */
const SETTLING_MS = 2000;

const SOURCE_FOLDER = join(import.meta.dirname!, "../..");

export function projectPath(path: string): string {
  return join(SOURCE_FOLDER, path);
}

/** A hash of the names and contents of `files`, in `root`. They are read only if one's status has changed. */
export function stampOfFiles(root: string, files: string[], recordKey: string): string {
  const settledBefore = Date.now() - SETTLING_MS;
  const { status, lastChange } = statusOfFiles(root, files);
  const known = readRecord<{ status: string; stamp: string }>(recordKey)?.value;
  if (known?.status === status) return known.stamp;
  const contents = files.flatMap((file) => [file, Deno.readFileSync(`${root}/${file}`)]);
  const stamp = cacheKey("source", ...contents);
  if (lastChange < settledBefore) writeRecord(recordKey, { status, stamp });
  return stamp;
}

function statusOfFiles(root: string, files: string[]): { status: string; lastChange: number } {
  const lines: string[] = [];
  let lastChange = 0;
  for (const file of files) {
    const info = Deno.statSync(`${root}/${file}`);
    lines.push(`${file} ${fileFingerprint(info)}`);
    lastChange = Math.max(lastChange, info.ctime?.getTime() ?? Date.now());
  }
  return { status: cacheKey("status", lines.join("\n")), lastChange };
}

const stamps = new Map<string, string>();

/** A hash of the code under `folder` and of the dependencies' versions. */
export function stampOfFolder(folder: string): string {
  if (!stamps.has(folder)) {
    const files = [...DEPENDENCY_FILES, ...listFiles(SOURCE_FOLDER, `${folder}/`)];
    stamps.set(folder, stampOfFiles(SOURCE_FOLDER, files, cacheKey("stamp", projectPath(folder))));
  }
  return stamps.get(folder)!;
}
