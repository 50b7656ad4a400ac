/** A throwaway app for this machine that serves a site from where it is. macOS needs a bundle even for a preview. */
import { dirname, join } from "node:path";
import { CONFIG_FILE } from "../../common/site/exclusions.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { buildApp } from "../../compiler/build.ts";
import { type EngineChoice, hostTarget } from "../../compiler/host/targets.ts";
import { releaseAssets } from "../../compiler/embedded/release_assets.ts";
import { type Plan, planApp } from "../../compiler/plan/mod.ts";
import { InputError } from "../../compiler/reporting/errors.ts";
import type { Reporter } from "../../compiler/reporting/reporter.ts";
import { type BuildOptions, resolveSettings } from "../../compiler/settings/mod.ts";
import { derivedPort } from "../../compiler/settings/origin.ts";
import { warnAboutOrigin } from "../../compiler/site/needs_http.ts";
import { siteFolderOf } from "../../compiler/site/project_root.ts";
import { openSource, withPathShownAs } from "../../compiler/source/mod.ts";
import { type LiveBackend, liveBackend } from "./live_backend.ts";

export const PREVIEW_ID_SUFFIX = ".run";

const LOOPBACK_HOST = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/;
const SERVER_TIMEOUT_MS = 30_000;
const PROJECT_CONFIGS = [CONFIG_FILE, `public/${CONFIG_FILE}`];

/** A throwaway app. Disposing of it removes what was unpacked for it. */
export interface Preview extends Disposable {
  /** The app's folder. */
  app: string;
  executable: string;
  /** The page, folder or address that the app shows. */
  shown: string;
  /** Under `dev`, what rebuilds the back end while the app runs. */
  backend?: LiveBackend;
}

export function previewEngine({ engine }: BuildOptions): EngineChoice {
  return engine ?? releaseAssets?.engine ?? "stock";
}

/** A preview's id differs from the built app's, so that trying a site never touches that app's stored data. */
function previewPlan(plan: Plan, out: string, reporter: Reporter): Plan {
  warnAboutOrigin(plan, reporter);
  const id = plan.id + PREVIEW_ID_SUFFIX;
  // The built app may be running, at the port that its id gives.
  const http = plan.http?.port === derivedPort(plan.id) ? { port: derivedPort(id) } : plan.http;
  return { ...plan, id, http, target: hostTarget(), externalSource: true, out };
}

export async function buildPreview(
  options: BuildOptions,
  out: string,
  reporter: Reporter,
  additions: Partial<Plan> = {},
): Promise<Preview> {
  const source = await openSource(options, reporter);
  try {
    const read = (): Promise<Plan> => source.plan(planApp, { engine: previewEngine(options) });
    const plan = previewPlan(await read(), out, reporter);
    const { app, executable } = await buildApp({ ...plan, ...additions }, reporter);
    const backend = additions.dev && plan.backend && liveBackend(app, plan, read);
    const shown = options.source ?? plan.source.root;
    return { app, executable, shown, backend, [Symbol.dispose]: source[Symbol.dispose] };
  } catch (error) {
    source[Symbol.dispose]();
    throw error;
  }
}

/** The server that `source` names, if it is an address and not a path. */
function devServerOf(source: string | undefined): URL | undefined {
  if (source === undefined) return undefined;
  if (tryStat(source) || !/^(https?:\/\/|localhost:\d|127\.0\.0\.1:\d)/i.test(source)) return undefined;
  const url = URL.parse(/^http/i.test(source) ? source : `http://${source}`);
  if (url && LOOPBACK_HOST.test(url.hostname)) return url;
  throw new InputError(`"${source}" is not a server on this machine. Pass an address such as http://localhost:5173.`);
}

async function servedPage(server: URL): Promise<Uint8Array> {
  try {
    const signal = AbortSignal.timeout(SERVER_TIMEOUT_MS);
    return await (await fetch(server, { headers: { Accept: "text/html" }, redirect: "manual", signal })).bytes();
  } catch (cause) {
    throw new InputError(`Nothing answers at ${server}. Start the dev server first, and check its port.`, { cause });
  }
}

async function buildServerPreview(
  server: URL,
  options: BuildOptions,
  out: string,
  reporter: Reporter,
): Promise<Preview> {
  // The page that it serves gives the name and the document settings, as an entry page does.
  const page = await servedPage(server);
  const source = join(Deno.realPathSync(out), `localhost-${server.port}`);
  const entry = "index.html";
  Deno.mkdirSync(source);
  Deno.writeFileSync(join(source, entry), page.length ? page : new TextEncoder().encode("<p>"));
  const config = options.config ?? PROJECT_CONFIGS.find(tryStat);
  const flags = { ...options, engine: previewEngine(options), source, config, entry };
  const read = (): Promise<Plan> =>
    withPathShownAs(join(source, entry), server.href, reporter, async (reporter) => {
      const resolved = await planApp(resolveSettings(flags, reporter, { isServed: true }), reporter);
      return previewPlan(resolved, out, reporter);
    });
  const plan = await read();
  const { app, executable } = await buildApp(
    { ...plan, http: undefined, debug: true, dev: { url: server.href } },
    reporter,
  );
  const backend = plan.backend && liveBackend(app, plan, read);
  return { app, executable, backend, shown: options.source!, [Symbol.dispose](): void {} };
}

/** As `buildPreview`, with the inspector, and with a dev server's address as a further kind of source. */
export async function buildDevPreview(options: BuildOptions, out: string, reporter: Reporter): Promise<Preview> {
  const server = devServerOf(options.source);
  if (server) return await buildServerPreview(server, options, out, reporter);
  return await buildPreview(options, out, reporter, { debug: true, dev: {} });
}

/** The config files that a preview may read, whether or not they exist yet. */
export function possibleConfigs({ source, config }: BuildOptions): string[] {
  if (config !== undefined) return [config];
  if (devServerOf(source)) return PROJECT_CONFIGS;
  if (source === undefined) return [CONFIG_FILE, join(siteFolderOf(Deno.cwd()) ?? ".", CONFIG_FILE)];
  return [join(tryStat(source)?.isFile ? dirname(source) : source, CONFIG_FILE)];
}
