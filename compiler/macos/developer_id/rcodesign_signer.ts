/** Signs and notarizes away from a Mac, with rcodesign 0.27 or later and with credentials in files. */
import { Buffer } from "node:buffer";
import { join, resolve } from "node:path";
import { tryStat } from "../../../common/system/file_io.ts";
import { EXTENSION_BUNDLE, EXTENSION_ENTITLEMENTS } from "../layout.ts";
import { inPrivateFolder, Tool, ToolError } from "../../host/programs.ts";
import { entitlementsXml } from "../entitlements.ts";
import { InputError } from "../../reporting/errors.ts";
import {
  ENTITLEMENTS_FILE,
  EXTENSION_ENTITLEMENTS_FILE,
  NotarizationRefused,
  NOTARY_WAIT_SECONDS,
  type Signer,
} from "./signer.ts";

export const PASSWORD_VARIABLE = "HTMLTOAPP_P12_PASSWORD";
const PASSWORD_FILE = "password";
const LOG_PREFIX = "notary log> ";
/** A nested bundle inherits none of the app's entitlements. A path and a colon scope a setting to it. */
const EXTENSION_FLAGS = [
  "--code-signature-flags",
  `${EXTENSION_BUNDLE}:runtime`,
  "--entitlements-xml-file",
  `${EXTENSION_BUNDLE}:${EXTENSION_ENTITLEMENTS_FILE}`,
];

/**
 * The object identifier of PBES2 in DER. OpenSSL 3 encrypts a .p12 file with it, and rcodesign cannot read that:
 * https://github.com/indygreg/apple-platform-rs/issues/315
 */
const PBES2 = Buffer.from("06092a864886f70d01050d", "hex");

function fixForSigning(printed: string, p12File: string): string {
  // This also keeps out a certificate that has no team, under which the app could not load its boot library.
  if (/--for-notarization requires use of/.test(printed)) {
    return "Away from a Mac, --sign takes only a Developer ID Application certificate.";
  }
  if (/incorrect password/i.test(printed) && Buffer.from(Deno.readFileSync(p12File)).includes(PBES2)) {
    return "The .p12 file has OpenSSL 3's encryption, which rcodesign reports as an incorrect password even when the " +
      'password is right. Export it again with "openssl pkcs12 -export -legacy".';
  }
  return `Check the network, the certificate, and its password in ${PASSWORD_VARIABLE}.`;
}

/** No message shows the path: someone may have passed the secret itself in its place. */
function readApiKey(path: string): string {
  let problem = tryStat(path)?.isFile ? 'this one has no "private_key"' : "there is no such file";
  try {
    const { private_key: key } = JSON.parse(Deno.readTextFileSync(path));
    if (typeof key === "string") return key;
  } catch (error) {
    // Not the parser's own message, which quotes the text around the fault.
    if (error instanceof SyntaxError) problem = "this one is not plain JSON in UTF-8 without a byte-order mark";
    if (error instanceof Deno.errors.PermissionDenied) problem = "you may not read this one";
  }
  throw new InputError(
    `Away from a Mac, --notarize takes the path of an API key file, and ${problem}. ` +
      'Write one with "rcodesign encode-app-store-connect-api-key".',
  );
}

async function notarize(rcodesign: Tool, keyFile: string, path: string): Promise<void> {
  const flags = ["--api-key-file", keyFile, "--max-wait-seconds", String(NOTARY_WAIT_SECONDS), "--staple"];
  const { success, printed } = await rcodesign.attempt(["notary-submit", ...flags, path]);
  if (success) return;
  // It polls every few seconds, and prints Apple's log whatever the outcome.
  const shown = printed.split("\n").filter((line) => !/^poll state .*InProgress/.test(line)).join("\n");
  const log = shown.replaceAll(LOG_PREFIX, "");
  if (/^poll state .*(Invalid|Rejected)/m.test(printed)) throw new NotarizationRefused(log);
  throw new ToolError(
    "rcodesign could not finish notarizing. Check the network and the API key, and build again.",
    log,
  );
}

export function rcodesignSigner(p12File: string, keyFile: string | undefined): Signer {
  const password = Deno.env.get(PASSWORD_VARIABLE) ?? "";
  const secrets = [password];
  // At a finer level than `warn`, its libraries log their requests to Apple.
  const rcodesign = new Tool("rcodesign", "--sign", { secrets, env: { RUST_LOG: "warn", [PASSWORD_VARIABLE]: "" } });
  if (!tryStat(p12File)?.isFile) {
    throw new InputError(
      "Away from a Mac, --sign takes the path of a .p12 file, and there is no such file. " +
        "Export the Developer ID certificate with its private key, and pass that file.",
    );
  }
  if (keyFile !== undefined) secrets.push(readApiKey(keyFile));

  const sign = (path: string, flags: string[], entitlements: readonly string[] = []): Promise<void> =>
    inPrivateFolder(async (cwd) => {
      // In a file, because every user can see a process's arguments.
      await Deno.writeTextFile(join(cwd, PASSWORD_FILE), `${password}\n`, { mode: 0o600 });
      await Deno.writeFile(join(cwd, ENTITLEMENTS_FILE), entitlementsXml(entitlements));
      await Deno.writeFile(join(cwd, EXTENSION_ENTITLEMENTS_FILE), entitlementsXml(EXTENSION_ENTITLEMENTS));
      const key = ["--config-file", "/dev/null", "--p12-file", resolve(p12File), "--p12-password-file", PASSWORD_FILE];
      const { success, printed } = await rcodesign.attempt(["sign", ...key, ...flags, path], cwd);
      if (success) return;
      throw new ToolError(`rcodesign could not sign. ${fixForSigning(printed, p12File)}`, printed);
    });
  return {
    // It signs nested code first by itself, and `--for-notarization` hardens that code too. The entitlements go by a
    // bare name, since it would read a colon in their path as the end of a scope.
    signApp: (app, entitlements) =>
      sign(app, [
        "--for-notarization",
        "--code-signature-flags",
        "runtime",
        "--entitlements-xml-file",
        ENTITLEMENTS_FILE,
        ...tryStat(join(app, EXTENSION_BUNDLE)) ? EXTENSION_FLAGS : [],
      ], entitlements),
    signImage: (dmg) => sign(dmg, []),
    notarize: keyFile === undefined ? undefined : (path) => notarize(rcodesign, resolve(keyFile), path),
  };
}
