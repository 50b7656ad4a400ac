/** An app that is being written. Its engine takes longer than all the rest, and so is begun first. */
import type { AppManifest } from "../../common/manifest/mod.ts";
import type { Part } from "../bytes/binary.ts";
import { osOf, type Target } from "../host/targets.ts";
import type { Engine } from "./engine.ts";
import { EXECUTABLE_MODE, preparePath, writeParts } from "./files.ts";
import { LINUX_STOCK_ENGINE } from "./layout.ts";

/** Disposing of it waits for the copy, so that the app's folder can then be removed. */
export interface UnfinishedApp extends AsyncDisposable {
  root: string;
  manifest: AppManifest;
  engine: Engine;
  writeProgram(parts: Part[]): Promise<void>;
}

/**
 * Has the system copy the engine on another thread, while the caller writes the other files. On APFS and the like that
 * copies no data at all. An engine of several binaries is written only by `writeProgram`.
 */
export function startApp(root: string, manifest: AppManifest, engine: Engine): UnfinishedApp {
  const hasLauncher = osOf(manifest.target as Target) === "linux" && engine.kind === "stock";
  const path = preparePath(root, hasLauncher ? LINUX_STOCK_ENGINE : manifest.executable);
  const original = engine.binaries.length === 1 ? engine.binaries[0].rest?.path : undefined;
  const copying = original ? Deno.copyFile(original, path) : Promise.resolve();
  // `writeProgram` reports a failure.
  const hasEnded = copying.catch(() => {});
  return {
    root,
    manifest,
    engine,
    async writeProgram(parts): Promise<void> {
      await copying;
      writeParts(path, parts, EXECUTABLE_MODE, original);
    },
    [Symbol.asyncDispose]: () => hasEnded,
  };
}
