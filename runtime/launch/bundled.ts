/** What the runtime knows about itself only once it is bundled and inside an app. */

/** The compiler defines this constant at the top of the bundle. */
declare const WEB_WORKER_SCRIPT: string;

interface BundledApp {
  resources: string;
  webWorkerScript: string;
  workerUrl: string;
}

/** `fromExecutable` leads from a compiled engine's folder to the resources. A stock engine's bundle lies among them. */
export function bundledApp(fromExecutable: string): BundledApp {
  const resources = Deno.build.standalone
    ? Deno.realPathSync(Deno.execPath()).replace(/[^/]*$/, fromExecutable)
    : import.meta.dirname!;
  return { resources, webWorkerScript: WEB_WORKER_SCRIPT, workerUrl: import.meta.url };
}
