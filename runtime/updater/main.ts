/** The updater: a script of its own among an app's resources, which the Worker reads when it is first needed. */
import type { Update, UpdateProgress } from "../../bridge/htmltoapp.d.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import type { AppManifest } from "../../common/manifest/mod.ts";
import { hasCode } from "../../common/system/errors.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { swapPaths } from "../../common/system/operating_systems.ts";
import type { PlacedPiece, Release } from "../../common/updates/format.ts";
import { isHigherVersion } from "../../common/updates/versions.ts";
import { otherVersionOf, readManifestIn, resourcesOf, workFolderOf } from "../process/app_folder.ts";
import { assemble, type Plan, planDownload } from "./assembly.ts";
import type { Host } from "./host.ts";
import { findLocalPieces } from "./local_pieces.ts";
import { runSystemTool, type RunTool } from "./macos.ts";
import { checkApp, checkWritable, explained, notPutBack, swapRefused } from "./obstacles.ts";
import { platformOf } from "./platforms.ts";
import { fetchIndex, fetchRelease } from "./release.ts";
import { replaceInTwoSteps } from "./replace.ts";
import { WorkFolder } from "./work_folder.ts";

export { BridgeError };

const STALL_MS = 30_000;

export interface Installed {
  version: string;
  notes: string;
}

export class Updater {
  readonly #host: Host;
  readonly #runTool: RunTool;
  #index?: { hash: string; pieces: PlacedPiece[] };
  /** After the swap it holds the app that is running, and stays locked until that ends. */
  #work?: WorkFolder;

  /** `app` is the real path of the app's folder. One call must have ended before the next begins. */
  constructor(
    private readonly app: string,
    private readonly manifest: AppManifest,
    { stallMs = STALL_MS, runTool = runSystemTool }: { stallMs?: number; runTool?: RunTool } = {},
  ) {
    this.#host = { url: new URL(manifest.updates!.url), isSealed: manifest.network.sealed, stallMs };
    this.#runTool = runTool;
  }

  async check(): Promise<Update | null> {
    const installed = this.#alreadyInstalled();
    if (installed) return { version: installed.version, notes: installed.notes, size: 0 };
    const release = await this.#newerRelease();
    if (!release) return null;
    const { size } = await this.#plan(release);
    return { version: release.version, notes: release.notes, size };
  }

  /** Reads and checks the feed itself, whatever `check` has found. */
  async install(onProgress: (progress: UpdateProgress) => void): Promise<Installed> {
    const { app, manifest } = this;
    const installed = this.#alreadyInstalled();
    if (installed) return installed;
    const release = await this.#newerRelease();
    if (!release) throw new BridgeError("not-found", `There is no version newer than ${manifest.version}`);
    const other = otherVersionOf(app, manifest.id);
    let work: WorkFolder | undefined;
    try {
      checkApp(app, manifest, release);
      work = WorkFolder.take(workFolderOf(app, manifest.id));
      checkWritable(app, manifest);
      await assemble(other, await this.#plan(release), this.#host, onProgress);
      const maySwap = await platformOf(manifest).prepareSwap(other, app, this.#runTool);
      // A download takes a while, in which someone may have saved a file in the app's folder.
      checkApp(app, manifest, release);
      const isSwapped = maySwap && swapPaths(other, app);
      if (!isSwapped) await this.#replaceInTwoSteps(other);
      this.#work = work;
      return { version: release.version, notes: release.notes };
    } catch (error) {
      // Without an app in its place, the work folder may hold the only one.
      if (tryStat(app)) work?.remove();
      throw explained(error, app, manifest);
    }
  }

  /** Removes the old app, or half of a new one, unless a copy that is running still needs it. */
  clearLeftovers(): void {
    const path = workFolderOf(this.app, this.manifest.id);
    if (this.#work || !tryStat(path)) return;
    try {
      WorkFolder.take(path).remove();
    } catch (error) {
      if (!(error instanceof BridgeError)) throw error;
    }
  }

  async #replaceInTwoSteps(other: string): Promise<void> {
    const { app, manifest } = this;
    try {
      await replaceInTwoSteps(app, other);
    } catch (error) {
      if (!tryStat(app)) throw notPutBack(manifest, app, other);
      throw hasCode(error, "EACCES", "EPERM") ? swapRefused(app, manifest) : error;
    }
  }

  /** The user, or another copy, may have put a newer version in place. Then only the relaunch is left to do. */
  #alreadyInstalled(): Installed | undefined {
    const { app, manifest } = this;
    const onDisk = readManifestIn(resourcesOf(app, manifest.target));
    if (!onDisk || !isHigherVersion(onDisk.version, manifest.version)) return undefined;
    return { version: onDisk.version, notes: "" };
  }

  async #newerRelease(): Promise<Release | undefined> {
    const release = await fetchRelease(this.#host, this.manifest);
    if (!isHigherVersion(release.version, this.manifest.version)) return undefined;
    await platformOf(this.manifest).checkRelease(release, this.#runTool);
    return release;
  }

  async #plan(release: Release): Promise<Plan> {
    if (this.#index?.hash !== release.indexHash) {
      this.#index = { hash: release.indexHash, pieces: await fetchIndex(this.#host, release) };
    }
    return planDownload(release, this.#index.pieces, await findLocalPieces(this.app));
  }
}
