/** The Worker's way to the updater, which is not part of the runtime's bundle. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { RESOURCES } from "../../common/manifest/mod.ts";
import { appFolderOf, currentResources } from "../process/app_folder.ts";
import { fileUrlOf } from "../process/file_url.ts";
import type { Updater } from "../updater/main.ts";
import type { Handlers, Tell, WorkerContext } from "./protocol.ts";

/** Pages hear of progress at most this many times. */
const PROGRESS_STEPS = 100;

async function loadUpdater(context: WorkerContext): Promise<Updater> {
  const { manifest, resources } = context;
  const script = await import(fileUrlOf(`${currentResources(context)}/${RESOURCES.updater}`));
  return new script.Updater(appFolderOf(resources, manifest.target), manifest);
}

/** The updater's script has a `BridgeError` class of its own. */
function asOwnError(error: unknown): never {
  const { code, message } = error as BridgeError;
  throw (error as Error).constructor.name === BridgeError.name ? new BridgeError(code, message) : error;
}

export function updateJobs(
  context: WorkerContext,
  tell: Tell,
): Pick<Handlers, "checkForUpdate" | "installUpdate" | "clearUpdateLeftovers"> {
  let loading: Promise<Updater> | undefined;
  let last: Promise<unknown> = Promise.resolve();

  function inTurn<T>(job: (updater: Updater) => T | Promise<T>): Promise<T> {
    const result = last.then(() => loading ??= loadUpdater(context)).then(job).catch(asOwnError);
    last = result.catch(() => {});
    return result;
  }

  function install(updater: Updater): ReturnType<Updater["install"]> {
    let told = -1;
    return updater.install((progress) => {
      const step = Math.floor(PROGRESS_STEPS * progress.loaded / progress.total);
      if (step > told) tell("updates.progress", progress);
      told = step;
    });
  }

  return {
    checkForUpdate: () => inTurn((updater) => updater.check()),
    installUpdate: () => inTurn(install),
    clearUpdateLeftovers: () => inTurn((updater) => updater.clearLeftovers()),
  };
}
