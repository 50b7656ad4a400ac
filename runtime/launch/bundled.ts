/** What the runtime knows about itself only once it is bundled and inside an app. */
import { engine, fs, thisProcess } from "../../common/system/mod.ts";

/** The compiler defines this constant at the top of the bundle. */
declare const WEB_WORKER_SCRIPT: string;

interface BundledApp {
  resources: string;
  webWorkerScript: string;
  workerUrl: string;
}

/** `fromExecutable` leads from a compiled engine's folder to the resources. A stock engine's bundle lies among them. */
export function bundledApp(fromExecutable: string): BundledApp {
  const resources = engine.hasEmbeddedScript()
    ? fs.realPath(thisProcess.executable()).replace(/[^/]*$/, fromExecutable)
    : engine.scriptFolder();
  return { resources, webWorkerScript: WEB_WORKER_SCRIPT, workerUrl: engine.scriptUrl() };
}
