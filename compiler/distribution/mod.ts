/** Turns a finished app into what is handed out: signed with a Developer ID, notarized, and packed. */
import { basename, dirname, join } from "node:path";
import { entitlementsFor } from "../macos/entitlements.ts";
import { BuildError, InputError } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import type { DistributionSettings } from "../settings/distribution.ts";
import type { Settings } from "../settings/mod.ts";
import { appleSigner } from "../macos/developer_id/apple_signer.ts";
import { dmgWriter } from "../macos/dmg/mod.ts";
import { engineOf } from "../app/engine_cache.ts";
import { rcodesignSigner } from "../macos/developer_id/rcodesign_signer.ts";
import { NOT_NOTARIZED, type Signer } from "../macos/developer_id/signer.ts";
import { inWorkFolder } from "../macos/work_folder.ts";
import { zipFolder } from "./zip.ts";

/** The paths of those that were asked for. */
export interface Archives {
  zip?: string;
  dmg?: string;
}

export interface Distribution {
  archives: Archives;
  signing?: "developer-id" | "notarized";
  /** Works on the staged app, and writes the archives beside it. */
  finish(app: string): Promise<void>;
  /** Set by `finish` if it left the disk image out. The rest is worth keeping, so this is thrown once that is in place. */
  imageFailure?: BuildError;
}

/** Nothing, unless Apple has refused an image that the tool wrote itself. */
function refusalOfOwnImage(error: unknown, app: string): BuildError | undefined {
  const isRefusal = error instanceof BuildError && error.message.startsWith(NOT_NOTARIZED);
  if (!isRefusal || Deno.build.os === "darwin") return undefined;
  return new BuildError(
    `Apple notarized the app but refused its disk image, so no new image is written. The notarized app is "${app}". ` +
      `Use --zip in place of --dmg, or make the image on a Mac.${error.message.slice(NOT_NOTARIZED.length)}`,
    { cause: error },
  );
}

async function signerFor({ sign, notarize }: DistributionSettings, reporter: Reporter): Promise<Signer | undefined> {
  if (sign && Deno.build.os === "darwin") return await appleSigner(sign, notarize, reporter);
  if (sign) return rcodesignSigner(sign, notarize);
  if (notarize) throw new InputError("Apple notarizes only an app that is signed with a Developer ID. Add --sign.");
}

/** Checks the settings and finds the tools, so that nothing is found missing once the work has begun. */
export async function planDistribution(
  settings: Settings,
  destination: string,
  reporter: Reporter,
): Promise<Distribution> {
  const { zip, dmg } = settings.distribution;
  const stem = destination.replace(/\.app$/, "");
  const signer = await signerFor(settings.distribution, reporter);
  const writeDmg = dmg ? dmgWriter(settings) : undefined;
  const usesAppleTools = Deno.build.os === "darwin" && (signer !== undefined || dmg);
  if (settings.externalSource) {
    reporter.warn("With --external-source the app carries no site, so it works only on this machine.");
  }

  async function finish(app: string): Promise<void> {
    const staged = (extension: string): string => join(dirname(app), `${basename(stem)}.${extension}`);
    const notarize = async (path: string, what: string): Promise<void> => {
      if (signer?.notarize) reporter.progress(`Waiting for Apple to notarize the ${what}`);
      await signer?.notarize?.(path);
    };
    if (signer) reporter.progress("Signing with the Developer ID");
    await signer?.signApp(app, entitlementsFor(settings.permissions));
    // Before it is packed: a zip file takes no ticket, and an app that leaves its disk image needs its own.
    await notarize(app, "app");
    if (zip) {
      const onProgress = (done: number): void => reporter.progress("Writing the zip file", done);
      await zipFolder(app, staged("zip"), { engine: engineOf(app), onProgress });
    }
    if (!writeDmg) return;
    await writeDmg(app, staged("dmg"), reporter);
    await signer?.signImage(staged("dmg"));
    try {
      await notarize(staged("dmg"), "disk image");
    } catch (error) {
      distribution.imageFailure = refusalOfOwnImage(error, destination);
      if (!distribution.imageFailure) throw error;
      Deno.removeSync(staged("dmg"));
    }
  }

  const distribution: Distribution = {
    archives: { ...zip && { zip: `${stem}.zip` }, ...dmg && { dmg: `${stem}.dmg` } },
    signing: signer && (signer.notarize ? "notarized" : "developer-id"),
    finish: usesAppleTools ? (app) => inWorkFolder(app, finish) : finish,
  };
  return distribution;
}
