/** `run --quick-look`: a throwaway app whose whole site is the self-contained page and the one file that it previews. */
import { basename, extname, join, resolve } from "node:path";
import { tryStat } from "../../../common/system/file_io.ts";
import { extensionIdOf, PREVIEW_SIZE } from "../../../compiler/macos/layout.ts";
import { buildApp } from "../../../compiler/build.ts";
import { hostTarget } from "../../../compiler/host/targets.ts";
import { readProjectFile } from "../../../compiler/embedded/project_files.ts";
import { quickLookPage, withFirstScript } from "../../../compiler/macos/quick_look/mod.ts";
import { type Plan, planApp } from "../../../compiler/plan/mod.ts";
import { InputError } from "../../../compiler/reporting/errors.ts";
import type { Reporter } from "../../../compiler/reporting/reporter.ts";
import { type BuildOptions, resolveSettings } from "../../../compiler/settings/mod.ts";
import { siteFile } from "../../../compiler/site/mod.ts";
import { withSource } from "../../../compiler/source/mod.ts";
import { type Preview, PREVIEW_ID_SUFFIX, previewEngine } from "../mod.ts";

const ENTRY = "index.html";

function previewedFile(items: string[]): string {
  if (items.length !== 1) {
    throw new InputError(
      "--quick-look previews one file. Pass it after --, as in --quick-look preview.html -- notes.md.",
    );
  }
  const info = tryStat(items[0]);
  if (info?.isFile) return resolve(items[0]);
  throw new InputError(`"${items[0]}" ${info ? "is not a file" : "does not exist"}. Pass the file to preview.`);
}

function withStandIn(html: string, path: string, sitePath: string): string {
  const lastModified = Deno.statSync(path).mtime?.getTime();
  const file = { url: `/${encodeURIComponent(sitePath)}`, name: basename(path), path, lastModified };
  const attribute = JSON.stringify(file).replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  return withFirstScript(
    html,
    readProjectFile("tools/preview/macos/quick_look_stand_in.js"),
    ` data-file="${attribute}"`,
  );
}

/** The preview's window gets none of the app's own settings, since the page gets none in Finder. */
async function planWindow(app: Plan, page: string, out: string, reporter: Reporter): Promise<Plan> {
  const id = extensionIdOf(app.id) + PREVIEW_ID_SUFFIX;
  const options = { source: page, out, target: hostTarget(), externalSource: true, debug: true, ...PREVIEW_SIZE };
  const plan = await planApp(resolveSettings(options, reporter), reporter);
  return { ...plan, id, name: `${app.name} Quick Look`, icon: app.icon, engine: app.engine };
}

export async function buildQuickLookPreview(
  options: BuildOptions,
  items: string[],
  out: string,
  reporter: Reporter,
): Promise<Preview> {
  const path = previewedFile(items);
  return await withSource(options, reporter, async (source) => {
    const { app, html } = await source.plan(async (settings, reporter) => ({
      app: await planApp(settings, reporter),
      html: await quickLookPage(settings, reporter),
    }), { engine: previewEngine(options) });
    const page = join(Deno.makeTempDirSync({ dir: out }), ENTRY);
    // The settings are read from an empty page, so that no tag in the real one counts.
    Deno.writeTextFileSync(page, "<!doctype html>");
    const plan = await planWindow(app, page, out, reporter);
    const sitePath = `previewed-${crypto.randomUUID()}${extname(path)}`;
    Deno.writeTextFileSync(page, withStandIn(html, path, sitePath));
    const site = { files: [siteFile(ENTRY, page), siteFile(sitePath, path)], leftOut: [] };
    const built = await buildApp({ ...plan, site, withoutBridge: true }, reporter);
    return { app: built.app, executable: built.executable, shown: path, [Symbol.dispose](): void {} };
  });
}
