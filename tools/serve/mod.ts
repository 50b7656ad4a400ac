/**
 * The throwaway app behind `serve`: another app's resources, an engine for this machine, and the browser's runtime.
 * Being a whole app, it runs wherever `run` does, from a release too.
 */
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { type AppManifest, MANIFEST_FORMAT, RESOURCES } from "../../common/manifest/mod.ts";
import { BROWSER_RUNTIME, SECRET_PARAMETER } from "../../common/manifest/serve.ts";
import { entryPath } from "../../common/site/url_paths.ts";
import { stageApp } from "../../compiler/app/staged_app.ts";
import { obtainEngine } from "../../compiler/engine/mod.ts";
import { backendHostBundle, browserRuntimeBundle, libraryBundles } from "../../compiler/engine/runtime_bundle.ts";
import { listFiles } from "../../compiler/host/folders.ts";
import { hostTarget } from "../../compiler/host/targets.ts";
import { makeIcon } from "../../compiler/icon/mod.ts";
import { releaseAssets } from "../../compiler/embedded/release_assets.ts";
import { type BuiltApp, readBuiltApp, resourcePath } from "../../compiler/platforms/built_app.ts";
import { platformOf } from "../../compiler/platforms/mod.ts";
import { InputError } from "../../compiler/reporting/errors.ts";
import type { Reporter } from "../../compiler/reporting/reporter.ts";
import type { BuildOptions } from "../../compiler/settings/mod.ts";
import { derivedPort } from "../../compiler/settings/origin.ts";
import { buildPreview, type Preview, PREVIEW_ID_SUFFIX } from "../preview/mod.ts";
import { type Address, type AddressOptions, checkAddressOptions, reserveAddress } from "./address.ts";

const SECRET_BYTES = 24;

export interface ServedApp extends Pick<Preview, "executable" | typeof Symbol.dispose> {
  name: string;
  /** The entry page's address, with the secret. */
  url: string;
  origin: string;
  host: string;
  port: number;
}

function servedManifest(built: AppManifest, id: string, { host, port, origin }: Address): AppManifest {
  const target = hostTarget();
  return {
    ...built,
    id,
    target,
    executable: platformOf(target).executable("serve"),
    // Without a Dock or a menu bar to wait in, the first tab is the app.
    menuBarOnly: false,
    updates: undefined,
    http: { port, origin },
    serve: { host, secret: randomBytes(SECRET_BYTES).toString("base64url") },
  };
}

async function writeServedApp(from: BuiltApp, wanted: AppManifest, root: string, reporter: Reporter): Promise<void> {
  const platform = platformOf(hostTarget());
  const engine = await obtainEngine(releaseAssets?.engine ?? "stock", hostTarget(), reporter);
  const manifest = { ...wanted, engine: engine.kind };
  await using app = stageApp(root, platform, manifest, engine);
  // The app may be of an earlier version, whose scripts would not fit this runtime.
  const scripts = await libraryBundles();
  if (manifest.backend) scripts.set(RESOURCES.backendHost, await backendHostBundle());
  scripts.set(BROWSER_RUNTIME, await browserRuntimeBundle());
  if (engine.kind === "stock") scripts.set(RESOURCES.runtime, engine.runtime);
  for (const [name, script] of scripts) app.writeResource(name, script);
  app.writeResource(RESOURCES.manifest, JSON.stringify(manifest));

  // What belongs to the other app's engine or platform is not copied.
  const replaced = [RESOURCES.manifest, RESOURCES.runtime, ...scripts.keys()];
  const platformFiles = from.platform.ownFiles(from.manifest);
  for (const name of listFiles(join(from.path, from.platform.resources))) {
    if (replaced.includes(name) || platformFiles.includes(`${from.platform.resources}/${name}`)) continue;
    await app.createResource(name, (path) => Deno.copyFile(resourcePath(from, name), path));
  }
  await platform.finish(app, { icns: () => makeIcon({ name: manifest.name, found: [] }, reporter) }, reporter);
}

async function serveApp(
  app: BuiltApp,
  ownId: string,
  options: AddressOptions,
  folder: string,
  reporter: Reporter,
): Promise<Omit<ServedApp, typeof Symbol.dispose>> {
  // It differs from the app's own id and from that of `run`: each data folder has one writer.
  const id = `${ownId}.serve`;
  using address = reserveAddress(options, derivedPort(id));
  const manifest = servedManifest(app.manifest, id, address);
  const root = join(folder, "served.app");
  await writeServedApp(app, manifest, root, reporter);
  const { host, port, origin } = address;
  const { secret } = manifest.serve!;
  const url = `${origin}${entryPath(manifest.entry, manifest.base)}?${SECRET_PARAMETER}=${secret}`;
  return { executable: join(root, manifest.executable), name: manifest.name, url, origin, host, port };
}

function checkBuiltApp({ path, manifest }: BuiltApp, { source: _, ...settings }: BuildOptions): void {
  if (Object.keys(settings).length > 0) {
    throw new InputError(`"${path}" is a built app, whose settings are fixed. Leave them out, or serve its source.`);
  }
  if (manifest.format !== MANIFEST_FORMAT) {
    throw new InputError(`"${path}" is in a format that this version does not know. Build the app again.`);
  }
}

/** `options.source` is a site or a built app. `folder` must be private, since the app holds the secret. */
export async function buildServedApp(
  options: BuildOptions,
  address: AddressOptions,
  folder: string,
  reporter: Reporter,
): Promise<ServedApp> {
  checkAddressOptions(address);
  const built = options.source === undefined ? undefined : readBuiltApp(options.source);
  if (built) {
    checkBuiltApp(built, options);
    return { ...await serveApp(built, built.manifest.id, address, folder, reporter), [Symbol.dispose](): void {} };
  }
  // A browser has only HTTP, so no warning about the app's scheme applies.
  const preview = await buildPreview({ ...options, origin: "http" }, folder, reporter);
  try {
    const app = readBuiltApp(preview.app)!;
    const served = await serveApp(app, app.manifest.id.slice(0, -PREVIEW_ID_SUFFIX.length), address, folder, reporter);
    Deno.removeSync(app.path, { recursive: true });
    return { ...preview, ...served };
  } catch (error) {
    preview[Symbol.dispose]();
    throw error;
  }
}
