/** Starts an app: reads its manifest, puts the core together and hands control to the shell. */
import { loadLibrariesFrom } from "../../common/libraries/mod.ts";
import { type AppManifest, GENERATOR, MANIFEST_FORMAT, RESOURCES, servedOriginOf } from "../../common/manifest/mod.ts";
import { readTextFile } from "../../common/system/file_io.ts";
import { thisProcess } from "../../common/system/mod.ts";
import { userFolders } from "../../common/system/user_folders.ts";
import { Grants } from "../app/files/grants.ts";
import { withOwnPort } from "../app/network/http_origin.ts";
import { Store } from "../app/store.ts";
import { currentResources } from "../process/app_folder.ts";
import { logError, openLog } from "../process/log.ts";
import { makeFoldersPrivate } from "../process/private_folders.ts";
import { Router, sharedHeaders } from "../serving/router.ts";
import { SiteServer } from "../serving/site_server.ts";
import type { Shell } from "../shell/mod.ts";
import { WorkerClient } from "../worker/client.ts";
import { serveInWorker } from "../serving/remote_body.ts";
import { runApp } from "./run.ts";

export interface Launch {
  /** The folder that holds `app.json`. */
  resources: string;
  webWorkerScript: string;
  /** The module that calls `serveWorker` when it runs in a Worker. */
  workerUrl: string;
  createShell(manifest: AppManifest, resources: string): Shell;
  /** Shows a native message, and returns once it is dismissed. It needs no shell. */
  showFatalError(title: string, message: string): void;
}

function readResource<T>(resources: string, file: string, parse: (text: string) => T): T {
  const path = `${resources}/${file}`;
  try {
    return parse(readTextFile(path));
  } catch (cause) {
    throw new Error(`This app is damaged: "${path}" cannot be read. Install it again.`, { cause });
  }
}

function readManifest(resources: string): AppManifest {
  const manifest: AppManifest | null = readResource(resources, RESOURCES.manifest, JSON.parse);
  if (manifest?.format === MANIFEST_FORMAT) return manifest;
  const path = `${resources}/${RESOURCES.manifest}`;
  throw new Error(`"${path}" is in a format that this app's runtime does not know. Build the app again.`);
}

function readPageScript(resources: string, { withoutBridge, serve }: AppManifest): string {
  // The browser's shell has a script of its own.
  return withoutBridge || serve ? "" : readResource(resources, RESOURCES.pageScript, String);
}

export async function launch(
  { resources, webWorkerScript, workerUrl, createShell, showFatalError }: Launch,
): Promise<never> {
  // This takes the bundle's top level off the stack. V8 would parse all of it again for the trace of the first error.
  await Promise.resolve();

  let name = "The app";
  function fail(error: unknown): never {
    const message = error instanceof Error ? error.message : String(error);
    const log = logError(message, error);
    try {
      showFatalError(`${name} cannot continue`, log ? `${message}\n\nDetails are in ${log}` : message);
    } catch {
      // The toolkit itself is what failed. Standard error and the log have the message.
    }
    thisProcess.exit(1);
  }

  try {
    openLog(userFolders(GENERATOR).logs);
    const built = readManifest(resources);
    loadLibrariesFrom(() => currentResources({ manifest: built, resources }));
    const folders = userFolders(built.id);
    name = built.name;
    makeFoldersPrivate(folders);
    openLog(folders.logs);
    const manifest = withOwnPort(built, folders.data);
    const pageScript = readPageScript(resources, manifest);
    const shell = createShell(manifest, resources);
    const worker = new WorkerClient(workerUrl, { manifest, resources, webWorkerScript }, shell.application);
    const site = new SiteServer(manifest, resources, (_, request, respond) => serveInWorker(worker, request, respond));
    await runApp({
      manifest,
      resources,
      webWorkerScript,
      shell,
      router: new Router(site, sharedHeaders(manifest), servedOriginOf(manifest)),
      store: new Store(folders.data, shell.application),
      grants: new Grants(manifest, worker),
      worker,
      fail,
    }, pageScript);
  } catch (error) {
    fail(error);
  }
  return thisProcess.exit(0);
}
