/** An app that is being written. It lists its files and their modes, since not every disk keeps an execute bit. */
import type { AppManifest } from "../../common/manifest/mod.ts";
import type { Part } from "../bytes/binary.ts";
import type { Engine } from "./engine.ts";
import { type Content, DATA_MODE, EXECUTABLE_MODE, preparePath, writeAppFile, writeParts } from "./files.ts";

/** Both paths count from the app's root. */
export interface AppLayout {
  resources: string;
  engineFile(manifest: AppManifest): string;
}

/** What the seal, the archives and the update feed are made from. */
export interface ListedApp {
  root: string;
  manifest: AppManifest;
  /** Each file's permission bits, by its path from `root`. */
  files: Map<string, number>;
  engineFile: string;
}

/** Disposing of it waits for the engine's copy to end, so that the app's folder can then be removed. */
export interface StagedApp extends ListedApp, AsyncDisposable {
  engine: Engine;
  write(file: string, content: Content, mode?: number): void;
  writeResource(name: string, content: Content): void;
  /** Has `create` write a resource that may not fit in memory. */
  createResource(name: string, create: (path: string) => Promise<void>): Promise<void>;
  writeEngine(parts: Part[]): Promise<void>;
}

/**
 * The engine takes longer than all other files, so the system copies it on another thread while the caller writes
 * those. On APFS and the like that copies no data at all. An engine of several binaries waits for `writeEngine`.
 */
export function stageApp(root: string, layout: AppLayout, manifest: AppManifest, engine: Engine): StagedApp {
  const engineFile = layout.engineFile(manifest);
  const enginePath = preparePath(root, engineFile);
  const files = new Map([[engineFile, EXECUTABLE_MODE]]);
  const original = engine.binaries.length === 1 ? engine.binaries[0].rest?.path : undefined;
  const copying = original ? Deno.copyFile(original, enginePath) : Promise.resolve();
  // `writeEngine` reports a failure.
  const hasEnded = copying.catch(() => {});

  function write(file: string, content: Content, mode: number = DATA_MODE): void {
    writeAppFile(root, file, content, mode);
    files.set(file, mode);
  }

  return {
    root,
    manifest,
    files,
    engineFile,
    engine,
    write,
    writeResource: (name, content) => write(`${layout.resources}/${name}`, content),
    async createResource(name, create): Promise<void> {
      const file = `${layout.resources}/${name}`;
      const path = preparePath(root, file);
      await create(path);
      Deno.chmodSync(path, DATA_MODE);
      files.set(file, DATA_MODE);
    },
    async writeEngine(parts): Promise<void> {
      await copying;
      writeParts(enginePath, parts, EXECUTABLE_MODE, original);
    },
    [Symbol.asyncDispose]: () => hasEnded,
  };
}
