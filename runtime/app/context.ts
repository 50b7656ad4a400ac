/** What each of the app's capabilities is given. */
import type { AppManifest } from "../../common/manifest/mod.ts";
import type { Router } from "../serving/router.ts";
import type { Shell } from "../shell/mod.ts";
import type { WorkerClient } from "../worker/client.ts";
import type { Grants } from "./files/grants.ts";
import type { Pages } from "./pages.ts";
import type { Store } from "./store.ts";
import type { Windows } from "./windows.ts";

export interface AppContext {
  readonly manifest: AppManifest;
  /** The folder that holds `app.json`. */
  readonly resources: string;
  /** What a site's workers run first. */
  readonly webWorkerScript: string;
  readonly shell: Shell;
  readonly windows: Windows;
  readonly pages: Pages;
  readonly router: Router;
  readonly store: Store;
  readonly grants: Grants;
  readonly worker: WorkerClient;
  /** Logs an error that the app cannot go on from, tells the user, and ends the process. */
  fail(error: unknown): never;
}
