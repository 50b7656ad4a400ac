/** Describes and checks an app that was built earlier. */
import { join, relative, resolve } from "node:path";
import { crc32 } from "node:zlib";
import { LATE_LIBRARIES, libraryFile } from "../../common/libraries/mod.ts";
import { MANIFEST_FORMAT, RESOURCES } from "../../common/manifest/mod.ts";
import { SiteArchive } from "../../common/site/archive.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { statInput } from "../../compiler/input/files.ts";
import { EXTENSION_BUNDLE, EXTENSION_FILES } from "../../compiler/macos/layout.ts";
import { type AppSummary, summarize } from "../../compiler/app/summary.ts";
import {
  appBundleOf,
  bundleProblems,
  type BundleSignature,
  describeSignature,
  extensionBundleOf,
} from "../../compiler/macos/check_bundle.ts";
import { type BuiltApp, readBuiltApp, resourcePath } from "../../compiler/platforms/built_app.ts";
import { InputError, reasonOf } from "../../compiler/reporting/errors.ts";
import type { Reporter } from "../../compiler/reporting/reporter.ts";

const CHUNK_SIZE = 1 << 20;

export interface Inspection extends AppSummary {
  /** Absent where the site is not inside the app, or is damaged. */
  siteFiles?: number;
  /** Set to undefined where the platform signs its apps and the signature cannot be read. */
  signature?: BundleSignature;
  quickLookSignature?: BundleSignature;
}

function openApp(path: string): BuiltApp {
  if (!statInput(path)) throw new InputError(`"${path}" does not exist. Pass the path of a built app.`);
  const app = readBuiltApp(resolve(path));
  if (!app) {
    throw new InputError(
      `"${path}" is not an app built by htmltoapp-deno: it has no readable ${RESOURCES.manifest}. ` +
        `Pass the .app, the Linux app's folder, or a zip file or disk image of either.`,
    );
  }
  if (app.manifest.format > MANIFEST_FORMAT) {
    throw new InputError(`"${path}" was built by a newer htmltoapp-deno. Update this one.`);
  }
  return app;
}

function openArchive(app: BuiltApp): SiteArchive {
  return new SiteArchive(resourcePath(app, RESOURCES.site));
}

function siteProblems(app: BuiltApp): string[] {
  const { site, entry } = app.manifest;
  if (site.kind !== "archive") {
    const page = site.kind === "folder" ? join(site.path, entry) : site.files[entry];
    return tryStat(page) ? [] : [`the external page ${page} is missing`];
  }
  try {
    using archive = openArchive(app);
    return [...archive.entries()].flatMap(([name, archived]) => {
      const read = archive.reader(archived);
      let crc = 0;
      for (let at = 0; at < archived.size; at += CHUNK_SIZE) crc = crc32(read(at, CHUNK_SIZE), crc);
      return crc === archived.crc ? [] : [`${name} is damaged in ${RESOURCES.site}`];
    });
  } catch (error) {
    return [`${RESOURCES.site} cannot be read: ${reasonOf((error as Error).cause ?? error)}`];
  }
}

/** The first versions kept the page's script and most libraries inside the runtime, and so have neither of two files. */
function scriptsBesideRuntime(app: BuiltApp): string[] {
  const isPresent = (name: string): boolean => tryStat(resourcePath(app, name)) !== undefined;
  const hasThemApart = isPresent(RESOURCES.pageScript) || isPresent(libraryFile("mime/lite"));
  return hasThemApart ? [RESOURCES.pageScript, ...LATE_LIBRARIES.map(libraryFile)] : [];
}

function programProblems(app: BuiltApp): string[] {
  const { path, platform, manifest } = app;
  const programs = [manifest.executable, platform.engineFile(manifest)];
  const scripts = [
    ...manifest.engine === "stock" ? [RESOURCES.runtime] : [],
    ...scriptsBesideRuntime(app),
    ...manifest.backend ? [RESOURCES.backend, RESOURCES.backendHost] : [],
    ...manifest.updates ? [RESOURCES.updater] : [],
  ];
  if (manifest.quickLook) programs.push(`${EXTENSION_BUNDLE}/${EXTENSION_FILES.executable}`);
  return [...programs, ...scripts.map((name) => `${platform.resources}/${name}`)].flatMap((file) => {
    const info = tryStat(join(path, file));
    if (!info) return [`${file} is missing`];
    return programs.includes(file) && !(info.mode! & 0o100) ? [`${file} is not executable`] : [];
  });
}

/** Lists what is wrong with an app; nothing for a sound one. */
export function verifyApp(path: string): { app: string; signed: boolean; problems: string[] } {
  const app = openApp(path);
  const signed = app.platform.hasBundleSignature;
  const problems = [...programProblems(app), ...signed ? bundleProblems(app) : [], ...siteProblems(app)];
  return { app: app.path, signed, problems: [...new Set(problems)] };
}

export function inspectApp(path: string): Inspection {
  const app = openApp(path);
  const inspection: Inspection = summarize(app);
  if (app.platform.hasBundleSignature) inspection.signature = describeSignature(appBundleOf(app));
  if (app.manifest.quickLook) inspection.quickLookSignature = describeSignature(extensionBundleOf(app));
  try {
    using archive = openArchive(app);
    inspection.siteFiles = archive.count;
  } catch {
    // An external site has no archive, and `verify` reports a damaged one.
  }
  return inspection;
}

function isArchive(path: string): boolean {
  return /\.(zip|dmg)$/i.test(path) && tryStat(path)?.isFile === true;
}

/** Runs `verifyApp` or `inspectApp` on an app, or on the one in an archive, whose path then stands for the app's. */
export async function examine<T extends { app: string; executable?: string }>(
  path: string,
  look: (app: string) => T,
  reporter: Reporter,
): Promise<T> {
  if (!isArchive(path)) return look(path);
  const { withUnpackedApp } = await import("./unpack.ts");
  const archive = resolve(path);
  const result = await withUnpackedApp(archive, reporter, look);
  const executable = result.executable && join(archive, relative(join(result.app, ".."), result.executable));
  return { ...result, app: archive, executable };
}
