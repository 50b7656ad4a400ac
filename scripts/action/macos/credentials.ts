/** Turns the action's secrets into what `--sign` and `--notarize` take on this runner. */
import { join } from "node:path";
import { thisHost } from "../../../compiler/host/targets.ts";
import { KEYCHAIN_VARIABLE } from "../../../compiler/macos/developer_id/apple_signer.ts";
import { PASSWORD_VARIABLE } from "../../../compiler/macos/developer_id/rcodesign_signer.ts";
import { inPrivateFolder, Tool } from "../../../compiler/host/programs.ts";
import { atExit } from "../../../compiler/host/temporary_folders.ts";
import { InputError } from "../../../compiler/reporting/errors.ts";

const PROFILE = "htmltoapp-action";
/** The longest that a hosted job can run. */
const UNLOCKED_SECONDS = 6 * 60 * 60;
const BAD_KEY = "Check the inputs notary-key, notary-key-id and notary-issuer.";

export interface Secrets {
  certificate: Uint8Array;
  password: string;
  notary?: { key: string; keyId: string; issuer: string };
}

type Use<T> = (credentials: { sign: string; notarize?: string }) => Promise<T>;

interface Files {
  folder: string;
  p12: string;
  p8: string;
}

async function withKeychain<T>({ password, notary }: Secrets, { folder, p12, p8 }: Files, use: Use<T>): Promise<T> {
  const keychain = join(folder, "signing.keychain-db");
  const lock = crypto.randomUUID();
  const secrets = [password, lock];
  const tool = new Tool("security", "Signing", { secrets });
  const security = (...args: string[]): Promise<string> =>
    tool.run(args, `"security ${args[0]}" failed. Check the inputs certificate and certificate-password.`);
  // If this fails, the keychain's file still goes with its folder.
  const deleteKeychain = atExit(() => tool.attemptSync(["delete-keychain", keychain]));
  try {
    await security("create-keychain", "-p", lock, keychain);
    await security("set-keychain-settings", "-u", "-t", String(UNLOCKED_SECONDS), keychain);
    await security("unlock-keychain", "-p", lock, keychain);
    await security("import", p12, "-k", keychain, "-f", "pkcs12", "-P", password, "-T", "/usr/bin/codesign");
    // Without this, codesign waits for someone to allow its use of the key.
    await security("set-key-partition-list", "-S", "apple-tool:,apple:,codesign:", "-s", "-k", lock, keychain);
    // codesign builds the certificate's chain from the search list. Deleting the keychain takes it off again.
    const listed = [...(await security("list-keychains", "-d", "user")).matchAll(/"(.+)"/g)].map((match) => match[1]);
    await security("list-keychains", "-d", "user", "-s", keychain, ...listed);
    const identities = await security("find-identity", "-v", "-p", "codesigning", keychain);
    const sign = /([0-9A-F]{40}) "Developer ID Application:/.exec(identities)?.[1];
    if (!sign) {
      throw new InputError(
        'The input certificate holds no valid "Developer ID Application" identity. Export that one, with its key.',
      );
    }
    if (notary) {
      const key = ["--key", p8, "--key-id", notary.keyId, "--issuer", notary.issuer];
      await new Tool("xcrun", "Notarizing", { secrets })
        .run(
          ["notarytool", "store-credentials", PROFILE, ...key, "--keychain", keychain],
          `notarytool refuses the key. ${BAD_KEY}`,
        );
    }
    Deno.env.set(KEYCHAIN_VARIABLE, keychain);
    return await use({ sign, notarize: notary && PROFILE });
  } finally {
    deleteKeychain();
  }
}

async function withKeyFiles<T>({ password, notary }: Secrets, { folder, p12, p8 }: Files, use: Use<T>): Promise<T> {
  const keyFile = join(folder, "key.json");
  if (notary) {
    const args = ["encode-app-store-connect-api-key", "-o", keyFile, notary.issuer, notary.keyId, p8];
    await new Tool("rcodesign", "Notarizing").run(args, `rcodesign cannot read the key. ${BAD_KEY}`);
  }
  Deno.env.set(PASSWORD_VARIABLE, password);
  return await use({ sign: p12, notarize: notary && keyFile });
}

/** Nothing of the secrets stays on the runner once `use` has ended. */
export function withCredentials<T>(secrets: Secrets, use: Use<T>): Promise<T> {
  return inPrivateFolder(async (folder) => {
    const files = { folder, p12: join(folder, "identity.p12"), p8: join(folder, "key.p8") };
    await Deno.writeFile(files.p12, secrets.certificate, { mode: 0o600 });
    if (secrets.notary) await Deno.writeTextFile(files.p8, `${secrets.notary.key}\n`, { mode: 0o600 });
    return await (thisHost().hasAppleTools ? withKeychain : withKeyFiles)(secrets, files, use);
  });
}
