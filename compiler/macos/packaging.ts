/** Signs a Mac app with a Developer ID, has it notarized, and writes its disk image. */
import { join } from "node:path";
import { tryStat } from "../../common/system/file_io.ts";
import { DATA_MODE } from "../app/files.ts";
import type { Packaging, PackagingRequest } from "../app/packaging.ts";
import type { ListedApp } from "../app/staged_app.ts";
import { ToolError } from "../host/programs.ts";
import { thisHost } from "../host/targets.ts";
import { InputError } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { appleSigner } from "./developer_id/apple_signer.ts";
import { rcodesignSigner } from "./developer_id/rcodesign_signer.ts";
import { NotarizationRefused, type Signer } from "./developer_id/signer.ts";
import { hdiutilWriter, ownWriter } from "./dmg/mod.ts";
import { entitlementsFor } from "./entitlements.ts";
import { MACOS_FILES } from "./layout.ts";
import { inWorkFolder } from "./work_folder.ts";

async function signerFor({ sign, notarize }: PackagingRequest, reporter: Reporter): Promise<Signer | undefined> {
  if (sign && thisHost().hasAppleTools) return await appleSigner(sign, notarize, reporter);
  if (sign) return rcodesignSigner(sign, notarize);
  if (notarize) throw new InputError("Apple notarizes only an app that is signed with a Developer ID. Add --sign.");
}

export async function planPackaging(request: PackagingRequest, reporter: Reporter): Promise<Packaging> {
  const { hasAppleTools } = thisHost();
  const signer = await signerFor(request, reporter);
  const writeImage = request.dmg && (hasAppleTools ? hdiutilWriter : ownWriter)(request.name, reporter);

  async function notarize(path: string, what: string): Promise<void> {
    if (signer?.notarize) reporter.progress(`Waiting for Apple to notarize the ${what}`);
    await signer?.notarize?.(path);
  }

  async function signImage(path: string): Promise<void> {
    await signer?.signImage(path);
    try {
      await notarize(path, "disk image");
    } catch (cause) {
      if (!(cause instanceof NotarizationRefused) || hasAppleTools) throw cause;
      packaging.failure = new ToolError(
        "Apple notarized the app but refused its disk image, so no new image is written. The notarized app is " +
          `"${request.destination}". Use --zip in place of --dmg, or make the image on a Mac.`,
        cause.printed,
        { cause },
      );
      Deno.removeSync(path);
    }
  }

  async function run(app: ListedApp, writeArchives: (app: ListedApp) => Promise<void>): Promise<void> {
    if (signer) reporter.progress("Signing with the Developer ID");
    await signer?.signApp(app.root, entitlementsFor(app.manifest.permissions));
    // The app is notarized before it is packed: a zip file takes no ticket, and an app that leaves its disk image
    // needs its own.
    await notarize(app.root, "app");
    if (tryStat(join(app.root, MACOS_FILES.ticket))) app.files.set(MACOS_FILES.ticket, DATA_MODE);
    await writeArchives(app);
  }

  const usesAppleTools = hasAppleTools && (signer !== undefined || request.dmg);
  const packaging: Packaging = {
    signing: signer && (signer.notarize ? "notarized" : "developer-id"),
    writers: writeImage ? { dmg: (app, path) => writeImage(app, path).then(() => signImage(path)) } : {},
    run: usesAppleTools ? (app, writeArchives) => inWorkFolder(app, (copy) => run(copy, writeArchives)) : run,
  };
  return packaging;
}
