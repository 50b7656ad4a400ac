/** The smallest app that holds an engine. It is laid out and signed as any other: an arm64 Mac runs nothing unsigned. */
import { join } from "node:path";
import { type AppManifest, GENERATOR, MANIFEST_FORMAT, RESOURCES } from "../../common/manifest/mod.ts";
import type { Engine } from "../app/engine.ts";
import { stageApp } from "../app/staged_app.ts";
import type { Target } from "../host/targets.ts";
import { platformOf } from "../platforms/mod.ts";
import type { Reporter } from "../reporting/reporter.ts";

/** The engine shows that it found its resources by reading this from them. */
export const TRIAL_APP_ID = "local.htmltoapp.engine-trial";

const SILENT: Reporter = { warn(): void {}, progress(): void {} };

function trialManifest(engine: Engine, target: Target): AppManifest {
  return {
    format: MANIFEST_FORMAT,
    generator: GENERATOR,
    name: "Trial",
    id: TRIAL_APP_ID,
    version: "1.0.0",
    target,
    engine: engine.kind,
    executable: platformOf(target).executable("Trial"),
    entry: "index.html",
    site: { kind: "files", files: {} },
    singlePage: false,
    window: {
      width: 1,
      height: 1,
      fixedSize: false,
      fullscreen: false,
      alwaysOnTop: false,
      titleBar: "standard",
      followTitle: false,
      mode: "single",
    },
    menuBarOnly: true,
    urlSchemes: [],
    network: { sealed: true, hosts: [] },
    crossOriginIsolated: false,
    openWith: { role: "viewer", files: [], folders: false },
    permissions: [],
    debug: false,
  };
}

/** Returns the path of the program to start. */
export async function writeTrialApp(folder: string, engine: Engine, target: Target): Promise<string> {
  const platform = platformOf(target);
  const root = join(folder, platform.appFolder("Trial", target));
  const manifest = trialManifest(engine, target);
  // Signing changes a header in place, and the real app needs it as it was.
  const binaries = engine.binaries.map((binary) => ({ ...binary, head: Uint8Array.from(binary.head) }));
  await using app = stageApp(root, platform, manifest, { ...engine, binaries });
  app.writeResource(RESOURCES.manifest, JSON.stringify(manifest));
  if (engine.kind === "stock") app.writeResource(RESOURCES.runtime, engine.runtime);
  await platform.finish(app, { icns: () => new Uint8Array() }, SILENT);
  return join(root, manifest.executable);
}
