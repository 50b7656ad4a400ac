/** The Worker's way to the updater, which is not part of the runtime's bundle. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { RESOURCES } from "../../common/manifest/mod.ts";
import { engine } from "../../common/system/mod.ts";
import { appFolderOf, currentResources } from "../process/app_folder.ts";
import { fileUrlOf } from "../process/file_url.ts";
import type * as UpdaterScript from "../updater/main.ts";
import type { Emit, Handlers, WorkerContext } from "./protocol.ts";

/** Pages hear of progress at most this many times. */
const PROGRESS_STEPS = 100;

type Updater = UpdaterScript.Updater;
type RunWithUpdater = <T>(job: (updater: Updater) => T | Promise<T>) => Promise<T>;

async function loadUpdater(context: WorkerContext): Promise<RunWithUpdater> {
  const { manifest, resources } = context;
  const url = fileUrlOf(`${currentResources(context)}/${RESOURCES.updater}`);
  const script = await engine.importScript(url) as typeof UpdaterScript;
  const updater = new script.Updater(appFolderOf(resources, manifest.target), manifest);
  return async (job) => {
    try {
      return await job(updater);
    } catch (error) {
      // The updater's script has a `BridgeError` class of its own.
      throw error instanceof script.BridgeError ? new BridgeError(error.code, error.message) : error;
    }
  };
}

export function updateJobs(
  context: WorkerContext,
  emit: Emit,
): Pick<Handlers, "checkForUpdate" | "installUpdate" | "clearUpdateLeftovers"> {
  let loading: Promise<RunWithUpdater> | undefined;
  let last: Promise<unknown> = Promise.resolve();

  function inTurn<T>(job: (updater: Updater) => T | Promise<T>): Promise<T> {
    const result = last.then(() => loading ??= loadUpdater(context)).then((run) => run(job));
    last = result.catch(() => {});
    return result;
  }

  function install(updater: Updater): ReturnType<Updater["install"]> {
    let told = -1;
    return updater.install((progress) => {
      const step = Math.floor(PROGRESS_STEPS * progress.loaded / progress.total);
      if (step > told) emit("updates.progress", progress);
      told = step;
    });
  }

  return {
    checkForUpdate: () => inTurn((updater) => updater.check()),
    installUpdate: () => inTurn(install),
    clearUpdateLeftovers: () => inTurn((updater) => updater.clearLeftovers()),
  };
}
