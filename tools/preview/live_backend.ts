/** Under `dev`: bundles the back end again, into the app that is running. */
import { dirname } from "node:path";
import { RESOURCES } from "../../common/manifest/mod.ts";
import { BundleError } from "../../compiler/backend/bundle_error.ts";
import { packageFolderOf } from "../../compiler/backend/packages.ts";
import type { Plan } from "../../compiler/plan/mod.ts";
import { readBuiltApp, resourcePath } from "../../compiler/platforms/built_app.ts";

export interface LiveBackend {
  /** The files and folders whose change calls for `update`. */
  watched: string[];
  /** False if the app itself must be built anew, as when its routes have changed. */
  update(): Promise<boolean>;
}

function ownFiles(inputs: string[]): string[] {
  return inputs.filter((path) => !packageFolderOf(path));
}

/** `planAgain` reads the source again. */
export function liveBackend(app: string, first: Plan, planAgain: () => Promise<Plan>): LiveBackend {
  const bundle = resourcePath(readBuiltApp(app)!, RESOURCES.backend);
  const fixedPartOf = ({ backend, exclude }: Plan): string => JSON.stringify([backend?.manifest, exclude]);

  async function update(): Promise<boolean> {
    let plan: Plan;
    try {
      plan = await planAgain();
    } catch (error) {
      // The mistake may be a file that is not there yet.
      const files = error instanceof BundleError ? ownFiles(error.inputs) : [];
      live.watched = [...new Set([...live.watched, ...files, ...files.map((path) => dirname(path))])];
      throw error;
    }
    if (fixedPartOf(plan) !== fixedPartOf(first)) return false;
    live.watched = ownFiles(plan.backend!.inputs);
    Deno.writeTextFileSync(`${bundle}.partial`, plan.backend!.script);
    Deno.renameSync(`${bundle}.partial`, bundle);
    return true;
  }

  const live: LiveBackend = { watched: ownFiles(first.backend!.inputs), update };
  return live;
}
