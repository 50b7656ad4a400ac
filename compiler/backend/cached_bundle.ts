/** Starting the bundler takes longer than the rest of a build. So a bundle is kept until what it was made of changes. */
import { dirname, join } from "node:path";
import { fileFingerprint, tryStat } from "../../common/system/file_io.ts";
import { cacheKey, readRecord, writeRecord } from "../host/cache.ts";
import { sourceStamp } from "../embedded/project_files.ts";
import type { Bundle } from "./bundle.ts";
import { packageFolderOf } from "./packages.ts";
import { ancestorsOf, PROJECT_FILE_NAMES } from "./project.ts";

/** A file that has changed this lately may change again within one tick of the file system's clock. */
const SETTLED_MS = 100;

/** The files, and what decides where an import leads: the folders that hold them, and the project's configs. */
function dependenciesOf(entry: string, inputs: string[]): string[] {
  const packages = inputs.flatMap((path) => packageFolderOf(path) ?? []).map((folder) => join(folder, "package.json"));
  const around = ancestorsOf(dirname(entry)).flatMap((folder) =>
    [...PROJECT_FILE_NAMES, "node_modules"].map((name) => join(folder, name))
  );
  return [...new Set([...inputs, ...packages, ...around])];
}

/** A new script beside an input can win over it, as `a.ts` does over `a/index.ts`. */
function scriptsBeside(inputs: string[]): string[] {
  const folders = new Set(inputs.filter((path) => !packageFolderOf(path)).map((path) => dirname(path)));
  return [...folders].filter((folder) => tryStat(folder)).flatMap((folder) =>
    [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => /\.[cm]?[jt]sx?$/.test(name)).sort()
  );
}

function fingerprintOf(entry: string, inputs: string[]): { fingerprint: string; changedAt: number } {
  const infos = dependenciesOf(entry, inputs).map(tryStat);
  const times = infos.map((info) => info?.ctime?.getTime() ?? 0);
  const fingerprints = infos.map((info) => info && fileFingerprint(info));
  const fingerprint = cacheKey("inputs", JSON.stringify([fingerprints, scriptsBeside(inputs)]));
  return { fingerprint, changedAt: times.reduce((latest, time) => Math.max(latest, time), 0) };
}

export async function cachedBundle(entry: string): Promise<Bundle> {
  const key = cacheKey("backend", entry, sourceStamp("compiler/backend"));
  const cached = readRecord<{ bundle: Bundle; fingerprint: string }>(key)?.value;
  if (cached && cached.fingerprint === fingerprintOf(entry, cached.bundle.inputs).fingerprint) return cached.bundle;
  const startedAt = Date.now();
  const bundle = await (await import("./bundle.ts")).bundleBackend(entry);
  const { fingerprint, changedAt } = fingerprintOf(entry, bundle.inputs);
  if (changedAt < startedAt - SETTLED_MS) writeRecord(key, { bundle, fingerprint });
  return bundle;
}
