/** Works out everything about an app from the user's options and the site, reading but never writing. */
import { basename, join, parse, resolve } from "node:path";
import { type AppManifest, PERMISSIONS } from "../../common/manifest/mod.ts";
import { exclusionTest } from "../../common/site/exclusions.ts";
import { declaredHtmlEncoding, htmlEncoding, isUtf8 } from "../../common/text/encoding.ts";
import { DEFAULT_TARGET_NAME, type EngineChoice, type Target, targetNamed } from "../host/targets.ts";
import type { IconRequest } from "../icon/mod.ts";
import { readInput } from "../input/files.ts";
import { platformOf } from "../platforms/mod.ts";
import { InputError } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { findEntry } from "../site/entry.ts";
import { type HtmlPage, parseHtml } from "../site/html.ts";
import { locateSource, type Site, type Source } from "../site/mod.ts";
import { scanWithoutUnusedModules } from "../site/node_modules.ts";
import { projectRootWarning } from "../site/project_root.ts";
import { checkHeaders, checkRedirects, readRuleFiles } from "../site/rules.ts";
import { scanFolder } from "../site/scan_folder.ts";
import { scanPage } from "../site/scan_page.ts";
import type { UpdateRequest } from "../updates/mod.ts";
import { type BackendRequest, backendRequest } from "./backend.ts";
import { baseSetting } from "./base.ts";
import { loadConfig } from "./config_file.ts";
import { type DistributionSettings, distributionSettings, withoutKeyFiles } from "./distribution.ts";
import { defaultId, tidyName } from "./naming.ts";
import { openWithOptions } from "./open_with.ts";
import { httpSettings } from "./origin.ts";
import { checkOptions, type Options } from "./schema.ts";
import { identifySite } from "./site_identity.ts";
import { updateRequest } from "./updates.ts";
import { type CssColorRequest, cssColorRequest, windowSettings } from "./window.ts";

export interface BuildOptions extends Options {
  /** A config file to read in place of the site's own. */
  config?: string;
}

/** What is known of a source beyond its files. */
export interface SourceContext {
  /** Names the app in place of the folder's name. */
  fallbackName?: string;
  /** The config came with the site from someone else, and has no say in signing. */
  ignoresCredentials?: boolean;
  /** The folder holds only a copy of a dev server's page, so the files that it names are not missing. */
  isServed?: boolean;
}

/** The settings that go into `app.json` as they are. */
type RuntimeSettings = Pick<
  AppManifest,
  | "entry"
  | "name"
  | "id"
  | "version"
  | "window"
  | "menuBarOnly"
  | "urlSchemes"
  | "network"
  | "http"
  | "crossOriginIsolated"
  | "ruleFiles"
  | "openWith"
  | "webappfind"
  | "permissions"
  | "debug"
>;

export interface AppSettings extends Readonly<RuntimeSettings> {
  readonly source: Source;
  readonly site: Site;
  readonly icon: IconRequest;
  readonly exclude: string[];
  readonly externalSource: boolean;
  readonly target: Target;
  readonly engine: EngineChoice;
  readonly out: string;
}

export interface Settings extends AppSettings {
  /** What the user asked for that takes further code or tools to check. Only planning reads it. */
  readonly requests: {
    /** A background colour that is not hexadecimal. */
    cssColor?: CssColorRequest;
    backend?: BackendRequest;
    quickLookPage?: string;
    updates?: UpdateRequest;
    distribution: DistributionSettings;
    targets: Target[];
  };
}

const WITHOUT_CREDENTIALS: Options = {
  sign: undefined,
  notarize: undefined,
  updateUrl: undefined,
  updateKey: undefined,
  releaseNotes: undefined,
};

/** Each setting comes from the first source that has it. */
function firstOf(...sources: Options[]): Options {
  const entries = sources.toReversed().flatMap(({ version, appVersion = version, ...rest }) =>
    Object.entries({ ...rest, appVersion })
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function readEntryPage(path: string, reporter: Reporter): HtmlPage {
  const bytes = readInput(path);
  if (bytes.length === 0) throw new InputError(`The entry page "${path}" is empty. Put the page's HTML in it.`);
  const encoding = htmlEncoding(bytes);
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    const problem = declaredHtmlEncoding(bytes) ? "says that it is UTF-8 but is not" : "is UTF-8 with stray bytes";
    reporter.warn(`"${path}" ${problem}, so some text will be garbled. Save it as UTF-8.`);
  } else if (!encoding.startsWith("utf-") && !declaredHtmlEncoding(bytes)) {
    reporter.warn(
      `"${path}" is not UTF-8 and declares no encoding, so it is read as ${encoding}. ` +
        `If that is wrong, add <meta charset> or save it as UTF-8.`,
    );
  }
  return parseHtml(bytes);
}

/** Takes a page or a folder. `openSource` also takes projects and zip files. */
export function resolveSettings(
  { source: path, config: configPath, ...flags }: BuildOptions & { source: string },
  reporter: Reporter,
  context: SourceContext = {},
): Settings {
  const given = checkOptions(flags, (key) => `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`);
  const environment = checkOptions({ engine: Deno.env.get("HTMLTOAPP_ENGINE") || undefined }, () => "HTMLTOAPP_ENGINE");
  const source = locateSource(path);
  const written = loadConfig(source, configPath);
  const config = context.ignoresCredentials ? { ...written, ...WITHOUT_CREDENTIALS } : written;
  const entry = findEntry(source, given.entry ?? config.entry);
  const page = readEntryPage(join(source.root, entry), reporter);
  if (page.isPartial && source.page) {
    reporter.warn(
      `"${entry}" is too large to search whole for the files that it needs. If one is missing, build its folder.`,
    );
  }
  const options = firstOf(given, environment, config, openWithOptions(page, reporter.warn));

  const targets = [...new Set([options.target ?? DEFAULT_TARGET_NAME].flat().map(targetNamed))];
  // One reading of the site serves every target. With a Mac among them, no flag is out of place.
  const target = targets.find((target) => platformOf(target).hasQuickLook) ?? targets[0];
  if (given.quickLook !== undefined && given.target !== undefined && !platformOf(target).hasQuickLook) {
    reporter.warn(`Only macOS has Quick Look, so --quick-look adds nothing to an app for ${target}.`);
  }
  const hint = source.page || options.entry ? undefined : projectRootWarning(source.root);
  if (hint) reporter.warn(hint);

  const exclude = [...config.exclude ?? [], ...given.exclude ?? []];
  const isExcluded = exclusionTest(exclude);
  const ruleTexts = readRuleFiles(source, isExcluded, reporter);
  const base = baseSetting(options.base, source, page, ruleTexts);
  let scanned: Site;
  if (source.page) scanned = scanPage(source.root, entry, isExcluded, reporter, base);
  else if (options.externalSource) scanned = scanFolder(source.root, isExcluded, reporter);
  else scanned = scanWithoutUnusedModules(source.root, entry, exclude, reporter);
  const site: Site = {
    ...withoutKeyFiles(scanned, [given, written]),
    base: base === "/" ? undefined : base,
    redirects: checkRedirects(ruleTexts, scanned, base, reporter),
  };
  const asksForIsolation = checkHeaders(ruleTexts, site, base, reporter);
  if (!site.files.some(({ sitePath }) => sitePath === entry)) {
    throw new InputError(`The entry page "${entry}" is left out of the site. Check its spelling and --exclude.`);
  }

  const identity = identifySite(site, entry, page, context.isServed ? { ...reporter, warn(): void {} } : reporter);
  const backgroundColor = options.backgroundColor ?? identity.backgroundColor;
  const pageName = source.page && !/^index\./i.test(source.page) ? parse(source.page).name : undefined;
  const name = tidyName(options.name ?? identity.name ?? pageName ?? context.fallbackName ?? basename(source.root));
  const id = options.id ?? defaultId(name);
  const extensions = (options.files ?? identity.files).map((extension) =>
    extension.toLowerCase().replace(/^\*?\./, "")
  );
  const window = windowSettings({ ...options, backgroundColor });
  const backend = backendRequest(options);
  return {
    source,
    site,
    entry,
    name,
    id,
    version: options.appVersion?.replace(/^v/, "") ?? "1.0.0",
    icon: { name, chosen: options.icon, found: identity.icons, label: options.iconLabel },
    openWith: { role: options.role ?? "viewer", files: [...new Set(extensions)], folders: options.folders ?? false },
    webappfind: options.webappfind,
    permissions: PERMISSIONS.filter((permission) => options.permissions?.includes(permission)),
    window,
    menuBarOnly: options.menuBarOnly ?? false,
    urlSchemes: [...new Set(options.urlScheme)],
    network: {
      sealed: options.network === "none",
      hosts: [...new Set(options.allowHost?.map((host) => host.toLowerCase()))],
    },
    http: httpSettings(options, id),
    crossOriginIsolated: options.crossOriginIsolated ?? asksForIsolation,
    ruleFiles: ruleTexts.size > 0 ? [...ruleTexts.keys()] : undefined,
    exclude,
    externalSource: options.externalSource ?? false,
    debug: options.debug ?? false,
    target,
    engine: options.engine ?? "auto",
    out: resolve(options.out ?? "."),
    requests: {
      cssColor: cssColorRequest(backgroundColor, !options.backgroundColor),
      backend,
      quickLookPage: options.quickLook,
      updates: updateRequest(options),
      distribution: distributionSettings(given, options, target),
      targets,
    },
  };
}
