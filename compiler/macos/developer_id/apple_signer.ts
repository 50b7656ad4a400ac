/** Signs and notarizes with Apple's own tools, and with credentials that stay in the keychain. */
import { join } from "node:path";
import { statOrNothing } from "../../../common/system/file_io.ts";
import { inPrivateFolder, Tool, TOOL_FIXES, ToolError } from "../../host/programs.ts";
import { ANY_LIBRARY_ENTITLEMENT, entitlementsXml } from "../entitlements.ts";
import { BuildError } from "../../reporting/errors.ts";
import type { Reporter } from "../../reporting/reporter.ts";
import { EXTENSION_BUNDLE, EXTENSION_ENTITLEMENTS, MACOS_FILES } from "../layout.ts";
import {
  ENTITLEMENTS_FILE,
  EXTENSION_ENTITLEMENTS_FILE,
  NotarizationRefused,
  NOTARY_WAIT_SECONDS,
  type Signer,
} from "./signer.ts";

/** Names a keychain to use in place of the user's own, as on a build server. */
export const KEYCHAIN_VARIABLE = "HTMLTOAPP_KEYCHAIN";

const SIGNATURE_REJECTED =
  "codesign rejects the signature that it has just made. Check that the certificate is valid and trusted.";
const IDENTITY_FIX = 'Check that "security find-identity -v -p codesigning" lists the identity, and only once.';
/** The fix for each failure that codesign is known to print. */
const SIGNING_FIXES = [
  {
    when: /detritus not allowed/,
    fix: "Finder information was added to the app in the temporary folder. Set TMPDIR to a folder that nothing syncs.",
  },
  { when: /timestamp (service|was expected)/i, fix: "It got no timestamp from Apple. Check the network." },
  {
    when: /errSecInternalComponent/,
    fix: 'Unlock the keychain with "security unlock-keychain", and check that the certificate is trusted.',
  },
];

function keychainFlags(): string[] {
  const keychain = Deno.env.get(KEYCHAIN_VARIABLE);
  return keychain ? ["--keychain", keychain] : [];
}

function parseReply(stdout: string): { id?: string; status?: string } {
  try {
    return JSON.parse(stdout) ?? {};
  } catch {
    return {};
  }
}

async function notarizer(profile: string): Promise<Signer["notarize"]> {
  const xcrun = new Tool("xcrun", "--notarize");
  const ditto = new Tool("ditto", "--notarize");
  // macOS has `xcrun` even where the developer tools are not installed.
  for (const name of ["notarytool", "stapler"]) {
    if ((await xcrun.attempt(["--find", name])).success) continue;
    throw new BuildError(`--notarize needs ${name}, which xcrun cannot find. ${TOOL_FIXES.xcrun}`);
  }
  const credentials = ["--keychain-profile", profile, ...keychainFlags()];

  async function submit(file: string): Promise<void> {
    const flags = ["--wait", "--timeout", String(NOTARY_WAIT_SECONDS), "--output-format", "json"];
    const { success, stdout, printed } = await xcrun.attempt(["notarytool", "submit", file, ...credentials, ...flags]);
    // The exit code alone does not tell a rejection.
    const { id, status } = parseReply(stdout);
    if (success && status === "Accepted") return;
    if (id && (status === "Invalid" || status === "Rejected")) {
      const log = await xcrun.attempt(["notarytool", "log", id, ...credentials]);
      throw new NotarizationRefused(`Submission ${id}: ${status}\n${log.printed}`);
    }
    const fix = 'Check the network, and the profile that "xcrun notarytool store-credentials" saved.';
    throw new ToolError(`notarytool got no verdict from Apple. ${fix}`, printed);
  }

  return (path) =>
    inPrivateFolder(async (folder) => {
      // The service takes an app only inside an archive. Extended attributes must not become files in the app.
      const upload = path.endsWith(".dmg") ? path : join(folder, "upload.zip");
      if (upload !== path) {
        await ditto.run(
          ["-c", "-k", "--sequesterRsrc", "--keepParent", path, upload],
          "ditto could not pack the app. Check the free space.",
        );
      }
      await submit(upload);
      await xcrun.run(
        ["stapler", "staple", path],
        "Apple notarized it, but stapler could not attach the ticket. Check the network, and build again.",
      );
    });
}

export async function appleSigner(identity: string, profile: string | undefined, reporter: Reporter): Promise<Signer> {
  const codesign = new Tool("codesign", "--sign");

  async function sign(path: string, ...flags: string[]): Promise<void> {
    const args = ["--force", "--timestamp", ...flags, ...keychainFlags(), "--sign", identity, path];
    const { success, printed } = await codesign.attempt(args);
    if (success) return;
    const fix = SIGNING_FIXES.find(({ when }) => when.test(printed))?.fix ?? IDENTITY_FIX;
    throw new ToolError(`codesign could not sign. ${fix}`, printed);
  }

  /** Returns the entitlements that the app needs in order to load the signed library. */
  async function signBootLibrary(library: string): Promise<string[]> {
    await sign(library, "--options", "runtime");
    const { success, printed } = await codesign.attempt(["--display", "--verbose=2", library]);
    if (!success) throw new ToolError(SIGNATURE_REJECTED, printed);
    if (!/^TeamIdentifier=not set$/m.test(printed)) return [];
    reporter.warn(
      `The identity belongs to no Apple team, so the app gets ${ANY_LIBRARY_ENTITLEMENT} to load its own library. ` +
        "To hand the app out, sign with a Developer ID Application certificate.",
    );
    return [ANY_LIBRARY_ENTITLEMENT];
  }

  async function signExtension(extension: string, entitlementsFile: string): Promise<void> {
    await Deno.writeFile(entitlementsFile, entitlementsXml(EXTENSION_ENTITLEMENTS));
    await sign(extension, "--options", "runtime", "--entitlements", entitlementsFile);
  }

  return {
    signApp: (app, entitlements) =>
      inPrivateFolder(async (folder) => {
        const file = join(folder, ENTITLEMENTS_FILE);
        const library = join(app, MACOS_FILES.bootLibrary);
        // Inside out: the app's seal holds the library's signature. Only an executable takes entitlements.
        const forLibrary = statOrNothing(library) ? await signBootLibrary(library) : [];
        const extension = join(app, EXTENSION_BUNDLE);
        if (statOrNothing(extension)) await signExtension(extension, join(folder, EXTENSION_ENTITLEMENTS_FILE));
        await Deno.writeFile(file, entitlementsXml([...entitlements, ...forLibrary].sort()));
        await sign(app, "--options", "runtime", "--entitlements", file);
        await codesign.run(["--verify", "--deep", "--strict", app], SIGNATURE_REJECTED);
      }),
    signImage: (dmg) => sign(dmg),
    notarize: profile === undefined ? undefined : await notarizer(profile),
  };
}
