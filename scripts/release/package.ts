/** The tool as one script and its assets: all that a release binary holds, and what tests run under stock Deno. */
import { Buffer } from "node:buffer";
import { constants, zstdCompressSync } from "node:zlib";
import { RESOURCES } from "../../common/manifest/mod.ts";
import { bytesOf } from "../../compiler/bytes/binary.ts";
import { sha256 } from "../../compiler/bytes/hashing.ts";
import { compileProgram } from "../../compiler/engine/compiled.ts";
import {
  backendHostBundle,
  browserRuntimeBundle,
  bundle,
  installerBundle,
  libraryBundles,
  pageScriptAsset,
  pageScriptBundle,
  runtimeBundle,
  updaterBundle,
} from "../../compiler/engine/runtime_bundle.ts";
import { stockBinary } from "../../compiler/engine/stock.ts";
import { type Machine, machinesOf, SYSTEMS, targetOf } from "../../compiler/host/targets.ts";
import { XZ_WORKER } from "../../compiler/macos/dmg/xz/mod.ts";
import { appNotices } from "../../compiler/notices/mod.ts";
import { assetFile, engineAsset, RELEASE_INDEX, type ReleaseAssets } from "../../compiler/embedded/release_assets.ts";
import {
  PACKAGE_FILES,
  PROJECT_FILES,
  PROJECT_FOLDERS,
  readPackageFile,
  readProjectFile,
  readProjectFolder,
} from "../../compiler/embedded/project_files.ts";
import { BuildError } from "../../compiler/reporting/errors.ts";

export const SCRIPT_FILE = "htmltoapp-deno.js";
/** Higher levels take many times as long, and spare a tenth of the size. */
const ZSTD_LEVEL = 9;
/** A compiled Intel program takes the last of these in its file for the start of its payload. */
const INTEL_MARKER = Buffer.from("<~sui-data~>\xEF\xBE\xAD\xDE", "latin1");

export interface ToolPackage {
  script: Uint8Array;
  /** By their paths from the script's folder. */
  files: Map<string, Uint8Array>;
}

function compress(name: string, content: Uint8Array): Uint8Array {
  const packed = zstdCompressSync(content, { params: { [constants.ZSTD_c_compressionLevel]: ZSTD_LEVEL } });
  if (!packed.includes(INTEL_MARKER)) return packed;
  throw new BuildError(
    `Compressed, ${name} still holds a payload marker, which would break the Intel binary. Change ZSTD_LEVEL.`,
  );
}

/** A release builds for both kinds of Mac, and for its own system. */
export function machinesEmbeddedIn(host: Machine): Machine[] {
  const macs = machinesOf("macos-universal");
  return macs.some(({ os }) => os === host.os) ? macs : [...macs, host];
}

async function commonAssets(): Promise<Map<string, Uint8Array>> {
  const assets = new Map<string, Uint8Array>();
  for (const file of PROJECT_FILES) assets.set(file, readProjectFile(file));
  for (const file of PACKAGE_FILES) assets.set(file, readPackageFile(file));
  for (const folder of PROJECT_FOLDERS) {
    for (const [file, content] of readProjectFolder(folder)) assets.set(`${folder}/${file}`, content);
  }
  assets.set(XZ_WORKER, Buffer.from(await bundle(XZ_WORKER, "--platform=browser", "--minify")));
  assets.set(RESOURCES.backendHost, await backendHostBundle());
  for (const app of [{ hasBackend: false }, { hasBackend: true }]) {
    assets.set(pageScriptAsset(app), await pageScriptBundle(app));
  }
  assets.set(RESOURCES.updater, await updaterBundle());
  assets.set(RESOURCES.installer, await installerBundle());
  for (const [file, script] of await libraryBundles()) assets.set(file, script);
  for (const os of SYSTEMS) {
    assets.set(`runtime-${os}`, await runtimeBundle(os)).set(`notices-${os}`, await appNotices(os));
  }
  assets.set("runtime-browser", await browserRuntimeBundle());
  return assets;
}

/**
 * Returns a function that packs the tool with the engines for some machines. What packages share is made once.
 * `baseFor` gives what `deno compile` builds on, where that is not its own download.
 */
export async function packager(
  engine: ReleaseAssets["engine"],
  baseFor: (machine: Machine) => string | undefined = () => undefined,
): Promise<(machines: Machine[]) => Promise<ToolPackage>> {
  const script = Buffer.from(await bundle("main.ts", "--minify", "--keep-names"));
  const common = await commonAssets();
  const stamp = sha256(Buffer.concat([script, ...common.values()])).toString("hex");
  const packed = new Map([...common].map(([name, content]) => [name, compress(name, content)]));

  async function engineFor(machine: Machine): Promise<Uint8Array> {
    if (engine === "stock") return bytesOf(await stockBinary(machine));
    return await compileProgram(machine, [RESOURCES.runtime, await runtimeBundle(machine.os)], {
      base: baseFor(machine),
    });
  }

  return async (machines) => {
    const targets = machines.map(targetOf);
    const assets = [...common.keys(), ...targets.map(engineAsset)];
    for (const machine of machines) {
      const name = engineAsset(targetOf(machine));
      if (!packed.has(name)) packed.set(name, compress(name, await engineFor(machine)));
    }
    const index: ReleaseAssets = { engine, targets, assets, stamp };
    const files = new Map(assets.map((name) => [assetFile(name), packed.get(name)!]));
    return { script, files: files.set(RELEASE_INDEX, Buffer.from(JSON.stringify(index))) };
  };
}
