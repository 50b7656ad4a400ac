/** Under `dev`: bundles the back end again, into the app that is running. */
import { dirname } from "node:path";
import { RESOURCES } from "../../common/manifest/mod.ts";
import { BundleError } from "../../compiler/backend/bundle_error.ts";
import { packageFolderOf } from "../../compiler/backend/packages.ts";
import { readBuiltApp, resourcePath } from "../../compiler/platforms/built_app.ts";
import type { Settings } from "../../compiler/settings/mod.ts";

export interface LiveBackend {
  /** The files and folders whose change calls for `update`. */
  watched: string[];
  /** False if the app itself must be built anew, as when its routes have changed. */
  update(): Promise<boolean>;
}

function ownFiles(inputs: string[]): string[] {
  return inputs.filter((path) => !packageFolderOf(path));
}

/** `settingsNow` reads the source again. */
export function liveBackend(app: string, first: Settings, settingsNow: () => Promise<Settings>): LiveBackend {
  const bundle = resourcePath(readBuiltApp(app)!, RESOURCES.backend);
  const fixedPartOf = ({ backend, exclude }: Settings): string => JSON.stringify([backend?.manifest, exclude]);

  async function update(): Promise<boolean> {
    let settings: Settings;
    try {
      settings = await settingsNow();
    } catch (error) {
      // The mistake may be a file that is not there yet.
      const files = error instanceof BundleError ? ownFiles(error.inputs) : [];
      live.watched = [...new Set([...live.watched, ...files, ...files.map((path) => dirname(path))])];
      throw error;
    }
    if (fixedPartOf(settings) !== fixedPartOf(first)) return false;
    live.watched = ownFiles(settings.backend!.inputs);
    Deno.writeTextFileSync(`${bundle}.partial`, settings.backend!.script);
    Deno.renameSync(`${bundle}.partial`, bundle);
    return true;
  }

  const live: LiveBackend = { watched: ownFiles(first.backend!.inputs), update };
  return live;
}
