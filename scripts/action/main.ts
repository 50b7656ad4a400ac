/** The GitHub action's build step. `action.yml` hands it each input as an environment variable. */
import { join } from "node:path";
import { EXIT } from "../../cli/exit_codes.ts";
import { print } from "../../cli/terminal.ts";
import { build, type BuildResult } from "../../compiler/build.ts";
import { inPrivateFolder } from "../../compiler/host/programs.ts";
import { BuildError, InputError } from "../../compiler/reporting/errors.ts";
import type { Reporter } from "../../compiler/reporting/reporter.ts";
import type { BuildOptions } from "../../compiler/settings/mod.ts";
import { type Secrets, withCredentials } from "./macos/credentials.ts";

const OUTPUTS = ["app", "zip", "dmg", "name", "version", "signing", "update-data", "update-feed"] as const;

/** Reads an input once, and keeps it from the programs that the build starts. An empty one counts as not given. */
function takeInput(name: string): string | undefined {
  const variable = `INPUT_${name.toUpperCase().replaceAll("-", "_")}`;
  const value = Deno.env.get(variable);
  Deno.env.delete(variable);
  return value || undefined;
}

function takeFlag(name: string): boolean | undefined {
  const value = takeInput(name)?.toLowerCase();
  if (value === undefined || value === "true" || value === "false") {
    return value === undefined ? undefined : value === "true";
  }
  throw new InputError(`Bad value ${JSON.stringify(value)} for the input ${name}. Use true or false.`);
}

function takeOptions(): BuildOptions {
  const [source, out, config, name, id, appVersion, icon, target, engine] = [
    "source",
    "out",
    "config",
    "name",
    "id",
    "app-version",
    "icon",
    "target",
    "engine",
  ].map(takeInput);
  if (!source) throw new InputError("The input source is empty. Name the site's folder or page.");
  // The compiler checks each value.
  const choices = { target, engine } as Pick<BuildOptions, "target" | "engine">;
  const updates = { updateUrl: takeInput("update-url"), releaseNotes: takeInput("release-notes") };
  return {
    source,
    out,
    config,
    name,
    id,
    appVersion,
    icon,
    ...choices,
    ...updates,
    zip: takeFlag("zip"),
    dmg: takeFlag("dmg"),
  };
}

function decodeCertificate(base64: string): Uint8Array {
  try {
    return Uint8Array.fromBase64(base64);
  } catch {
    throw new InputError('The input certificate is not base64. Store what "base64 < identity.p12" prints.');
  }
}

function takeSecrets(): Secrets | undefined {
  const [certificate, password = ""] = ["certificate", "certificate-password"].map(takeInput);
  const notaryInputs = ["notary-key", "notary-key-id", "notary-issuer"];
  const given = notaryInputs.map(takeInput);
  const [key, keyId, issuer] = given.map((value) => value?.trim());
  const notary = key && keyId && issuer ? { key, keyId, issuer } : undefined;
  // A secret that is not set arrives as an empty input, and must not quietly give a lesser signature.
  if (!notary && given.some(Boolean)) {
    throw new InputError(
      `Notarizing needs the input ${
        notaryInputs[[key, keyId, issuer].findIndex((value) => !value)]
      } too. Check that its secret is set.`,
    );
  }
  if (certificate) return { certificate: decodeCertificate(certificate), password, notary };
  if (notary || password) {
    throw new InputError("Signing needs the input certificate too. Check that its secret is set.");
  }
}

/** Prints a message on one line, so that no text in it can be taken for a further workflow command. */
function annotate(level: "warning" | "error", message: string): void {
  print(`::${level}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`);
}

function runnerReporter(): Reporter {
  let lastStep = "";
  return {
    warn: (message) => annotate("warning", message),
    progress(step: string): void {
      if (step !== lastStep) print(step);
      lastStep = step;
    },
  };
}

/** The key is on the runner's disk only for the length of the build. */
function buildWithUpdateKey(options: BuildOptions, key: string | undefined): Promise<BuildResult> {
  if (key === undefined) return build(options, runnerReporter());
  return inPrivateFolder(async (folder) => {
    const updateKey = join(folder, "update.key");
    await Deno.writeTextFile(updateKey, key, { mode: 0o600 });
    return await build({ ...options, updateKey }, runnerReporter());
  });
}

function writeOutputs(built: BuildResult): void {
  const result = { ...built, "update-data": built.updateFiles?.[0], "update-feed": built.updateFiles?.[1] };
  const end = crypto.randomUUID();
  const text = OUTPUTS.map((name) => `${name}<<${end}\n${result[name] ?? ""}\n${end}\n`).join("");
  Deno.writeTextFileSync(Deno.env.get("GITHUB_OUTPUT")!, text, { append: true });
}

try {
  const secrets = takeSecrets();
  const options = takeOptions();
  const updateKey = takeInput("update-key");
  if (options.updateUrl && !updateKey) {
    throw new InputError("Updates need the input update-key too. Check that its secret is set.");
  }
  const buildWith = (credentials: Partial<BuildOptions>): Promise<BuildResult> =>
    buildWithUpdateKey({ ...options, ...credentials }, updateKey);
  writeOutputs(await (secrets ? withCredentials(secrets, buildWith) : buildWith({})));
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  annotate("error", error.message);
  Deno.exit(error instanceof InputError ? EXIT.badInput : EXIT.failed);
}
