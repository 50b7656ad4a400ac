/** Warns of what will fail once the site is an app: things that come from the network, and files that it lacks. */
import { posix } from "node:path";
import { isBelow } from "../../common/manifest/backend.ts";
import { candidatesFor } from "../../common/site/file_paths.ts";
import { matchRule } from "../../common/site/rules/redirects.ts";
import { canonicalPath } from "../../common/site/url_paths.ts";
import { decodeText } from "../../common/text/encoding.ts";
import { readInput } from "../input/files.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { isSinglePage } from "./entry.ts";
import { baseHrefOf, parseHtml } from "./html.ts";
import { cssLoads, type Load, pageLoads, scriptLoads } from "./loads.ts";
import { foldedPath, isHtmlPath, type Site, type SiteFile } from "./mod.ts";
import { baseFolder, localPathOf, resolveSitePath } from "./references.ts";

/** A budget keeps the check quick on a large site. The entry page and what it loads are read first. */
const BUDGET = { files: 300, bytes: 4e6 } as const;
const WARNINGS_SHOWN = 10;
const REMOTE = /^(https?:)?\/\//i;
/** A template's placeholder, or a path that the runtime serves. */
const NOT_A_FILE = /\{\{|\$\{|<%|^\/\.htmltoapp\//;
const NEEDS_BUNDLER = /\.(tsx?|jsx|vue|svelte|s[ac]ss|less)$/i;

/** A rule that answers every path with one page brings no missing script or image. */
function isRedirected({ redirects = [] }: Site, sitePath: string, kind: Load["kind"]): boolean {
  const match = matchRule(redirects, { path: canonicalPath(`/${sitePath}`), query: "", fragment: "" }, () => false);
  if (!match || match.rule.status >= 400) return false;
  return kind === "link" || typeof match.target === "string" || !/(\.html?|\/)$/i.test(match.target.path);
}

/** `base` is what the file's relative addresses count from: a folder in the site, or an address on the network. */
async function readLoads({ sitePath, diskPath }: SiteFile, site: Site): Promise<{ loads: Load[]; base: string | URL }> {
  const bytes = readInput(diskPath);
  const folder = posix.dirname(sitePath);
  if (!isHtmlPath(sitePath)) {
    const text = decodeText(bytes);
    return { loads: /\.css$/i.test(sitePath) ? cssLoads(text) : await scriptLoads(text), base: folder };
  }
  const page = parseHtml(bytes);
  const href = baseHrefOf(page) ?? "";
  const remoteBase = REMOTE.test(href) && URL.parse(href, "https://localhost");
  return { loads: await pageLoads(page), base: remoteBase || resolveSitePath(folder, baseFolder(href), site.base) };
}

/** Gives one message for each address, however many files name it. */
async function findProblems(site: Site, entry: string, backendRoutes: string[]): Promise<Map<string, string>> {
  const files = new Map(site.files.map((file) => [foldedPath(file.sitePath), file]));
  const problems = new Map<string, string>();
  const hasRoutes = isSinglePage(site, entry);
  const report = (address: string, message: string): unknown => problems.has(address) || problems.set(address, message);

  /** Checks one address. Returns the site's file for it, if that file should be searched too. */
  function check({ url, kind }: Load, base: string | URL, from: string): SiteFile | undefined {
    const path = localPathOf(url);
    if (REMOTE.test(url) || (path !== undefined && base instanceof URL)) {
      if (kind === "file" || kind === "link") return;
      const address = base instanceof URL ? URL.parse(url, base)?.href ?? url : url;
      report(
        address,
        `"${from}" loads the ${kind} ${address} from the network, which fails offline. Copy it into the site.`,
      );
      return;
    }
    if (path === undefined || base instanceof URL || NOT_A_FILE.test(path)) return;
    const sitePath = resolveSitePath(base, path, site.base);
    const file = candidatesFor(sitePath).map((candidate) => files.get(foldedPath(candidate))).find(Boolean);
    if (!file) {
      if (sitePath === "" || kind === "link" && hasRoutes && !/\.[a-z]\w*$/i.test(sitePath)) return;
      if (isRedirected(site, sitePath, kind)) return;
      if (backendRoutes.some((route) => isBelow(route, canonicalPath(posix.resolve(site.base ?? "/", base, path))))) {
        return;
      }
      const isLeftOut = site.leftOut.some((out) => out === sitePath || out.endsWith("/") && sitePath.startsWith(out));
      const reason = isLeftOut
        ? "is left out of the app. Check --exclude"
        : "is not in the site. Add it, or fix the path";
      report(sitePath, `"${from}" refers to "${url}", which ${reason}.`);
    } else if (kind === "script" || kind === "style sheet") {
      if (!NEEDS_BUNDLER.test(sitePath)) return file;
      report(
        sitePath,
        `"${from}" loads "${url}", which no browser can read. Build the project, and pass what it makes.`,
      );
    }
  }

  const seen = new Set<SiteFile>();
  let bytesLeft: number = BUDGET.bytes;
  async function visit(file: SiteFile | undefined): Promise<void> {
    if (!file || seen.has(file) || seen.size >= BUDGET.files || (seen.size > 0 && file.size > bytesLeft)) return;
    if (seen.size > 0) bytesLeft -= file.size;
    seen.add(file);
    const { loads, base } = await readLoads(file, site);
    for (const next of loads.map((load) => check(load, base, file.sitePath))) await visit(next);
  }

  await visit(site.files.find(({ sitePath }) => sitePath === entry));
  for (const file of site.files) {
    if (isHtmlPath(file.sitePath) && !/(^|\/)node_modules\//.test(file.sitePath)) await visit(file);
  }
  return problems;
}

export async function warnAboutOffline(
  site: Site,
  entry: string,
  reporter: Reporter,
  backendRoutes: string[] = [],
): Promise<void> {
  const messages = [...(await findProblems(site, entry, backendRoutes)).values()];
  const more = messages.length - WARNINGS_SHOWN;
  for (const message of messages.slice(0, WARNINGS_SHOWN)) reporter.warn(message);
  if (more > 0) {
    reporter.warn(
      `${more} more ${more === 1 ? "address" : "addresses"} will fail too. Fix those above to see the rest.`,
    );
  }
}
