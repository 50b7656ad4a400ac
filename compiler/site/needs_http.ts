/** Warns of what works only at an HTTP origin. A library often holds code that a site never calls, so most signs come in twos. */
import { posix } from "node:path";
import type { AppManifest } from "../../common/manifest/mod.ts";
import { readInput } from "../input/files.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { type HtmlElement, parseHtml } from "./html.ts";
import { isHtmlPath, type Site, type SiteFile } from "./mod.ts";

/** A budget keeps the check quick on a large site. The entry page is read first, then the files nearest the root. */
const BUDGET = { files: 500, bytes: 16e6 } as const;
/** A page without one of these is not worth parsing. */
const ANY_SIGN = /serviceWorker|youtube|openstreetmap|pixi|referrerpolicy/i;
const RUNNING_TYPE = /^(|module|importmap|(text|application)\/(java|ecma)script)$/i;

/** Matches a service worker's registration, and captures the script's address if that is a literal. */
const REGISTRATION = /\bserviceWorker\s*\??\.\s*register\s*\(\s*(?:["'`]([^"'`$?#]+\.m?js)\b)?/g;
const WORKER_NAME = /(^|[/._-])(ng)?sw([._-][^/]*)?\.m?js$|service[._-]?worker[^/]*\.m?js$/i;
const WORKER_CODE = /\baddEventListener\(\s*["'`](fetch|install)["'`]|\bprecacheAndRoute\(/g;
/** The worker that only adds the isolation headers. */
const ISOLATING_WORKER = /(^|\/)(coi-serviceworker|mini-coi)[^/]*$/;
const YOUTUBE_PLAYER = /\/\/(www\.)?youtube(-nocookie)?\.com\/(embed\/|(iframe|player)_api)/g;
/** Editors and players hold the bare address for videos that a user may name. */
const YOUTUBE_VIDEO = /\/\/(www\.)?youtube(-nocookie)?\.com\/embed\/[\w-]{11}(?![\w-])/g;
/** The policies under which another site gets a Referer. */
const SENDING_POLICY = /^(no-referrer-when-downgrade|(strict-)?origin(-when-cross-origin)?|unsafe-url)$/i;
/** These sites' embed code has such a policy. YouTube is checked apart, and the others mostly need no Referer. */
const STOCK_EMBED = /^[^/]*\/\/((www\.)?(youtube(-nocookie)?\.com|google\.com\/maps)|player\.vimeo\.com)\//i;
const MAP_TILES = /\btile\.openstreetmap\.org\/\{z\}/g;
const PIXI = /\bPixiJS\b|\bPIXI\.Assets\b|\bpixi(\.min)?\.m?js\b/g;
const ASSET_BY_ROOT_PATH = /["'`]\/([^"'`\s?#]{1,200}\.(?:png|jpe?g|webp|avif|svg|json|fnt|ktx2?|atlas))["'`?]/g;

interface Code {
  path: string;
  /** A script, or a page's scripts with the addresses of what it embeds. */
  text: string;
  /** The elements, if the file is a page. */
  elements?: HtmlElement[];
}

function codeOfPage(path: string, bytes: Uint8Array): Code {
  const { elements } = parseHtml(bytes);
  const parts = elements.flatMap(({ tag, text, attributes }) => {
    const handlers = Object.keys(attributes).filter((name) => name.startsWith("on")).map((name) => attributes[name]);
    if (tag === "iframe") return [attributes.src, attributes["data-src"], ...handlers];
    return tag === "script" && RUNNING_TYPE.test(attributes.type ?? "") ? [attributes.src, text] : handlers;
  });
  return { path, text: parts.join("\n"), elements };
}

function readCode(files: SiteFile[], entry: string): Code[] {
  const rank = ({ sitePath }: SiteFile): number => sitePath === entry ? 0 : sitePath.split("/").length;
  const candidates = files.filter(({ sitePath }) =>
    (isHtmlPath(sitePath) || /\.m?js$/i.test(sitePath)) && !/(^|\/)node_modules\//.test(sitePath)
  );
  const found: Code[] = [];
  let bytesLeft: number = BUDGET.bytes;
  for (const { sitePath, diskPath, size } of candidates.sort((a, b) => rank(a) - rank(b)).slice(0, BUDGET.files)) {
    if (size > bytesLeft) continue;
    bytesLeft -= size;
    const bytes = readInput(diskPath);
    const text = new TextDecoder().decode(bytes);
    if (!isHtmlPath(sitePath)) found.push({ path: sitePath, text });
    else if (ANY_SIGN.test(text)) found.push(codeOfPage(sitePath, bytes));
  }
  return found;
}

/** Finds only a comment that starts its line, since any other cannot be told from a string without parsing. */
function isInComment(text: string, index: number): boolean {
  const before = text.slice(Math.max(0, index - 2000), index);
  if (/^\s*(\/\/|\* )/.test(before.slice(before.lastIndexOf("\n") + 1))) return true;
  const opening = before.lastIndexOf("/*");
  return opening > before.lastIndexOf("*/") && /(^|\n)[ \t]*$/.test(before.slice(Math.max(0, opening - 80), opening));
}

function matchesIn({ text }: Code, pattern: RegExp): IteratorObject<RegExpExecArray> {
  return text.matchAll(pattern).filter(({ index }) => !isInComment(text, index));
}

function has(code: Code, pattern: RegExp): boolean {
  return matchesIn(code, pattern).some(() => true);
}

function serviceWorkerSign(code: Code[], paths: string[], isIsolated: boolean): string | undefined {
  const matters = (path: string): boolean => !(isIsolated && ISOLATING_WORKER.test(path));
  const workers = paths.filter(matters);
  function isOfSite([, address]: RegExpExecArray): boolean {
    if (address) return workers.some((path) => posix.basename(path) === posix.basename(address));
    return workers.some((path) => WORKER_NAME.test(path)) ||
      code.some((each) => !each.elements && matters(each.path) && has(each, WORKER_CODE));
  }
  const found = code.find((each) => matters(each.path) && matchesIn(each, REGISTRATION).some(isOfSite));
  return found && `"${found.path}" registers a service worker, which will not run`;
}

function youTubeSign(code: Code[]): string | undefined {
  const found = code.find((each) => has(each, each.elements ? YOUTUBE_PLAYER : YOUTUBE_VIDEO));
  return found && `"${found.path}" embeds YouTube, which plays nothing without a Referer`;
}

function asksForReferer({ tag, attributes: { src = "", referrerpolicy = "" } }: HtmlElement): boolean {
  return tag === "iframe" && /^(https?:)?\/\//i.test(src) && SENDING_POLICY.test(referrerpolicy) &&
    !STOCK_EMBED.test(src);
}

function frameSign(code: Code[]): string | undefined {
  for (const { path, elements } of code) {
    const frame = elements?.find(asksForReferer);
    if (frame) return `"${path}" asks to send a Referer to the frame ${frame.attributes.src}, which will get none`;
  }
}

function mapTilesSign(code: Code[]): string | undefined {
  const found = code.find((each) => has(each, MAP_TILES));
  return found && `"${found.path}" loads OpenStreetMap's tiles, which are refused without a Referer`;
}

function jupyterLiteSign(paths: string[]): string | undefined {
  const [found] = paths.filter((path) => posix.basename(path) === "jupyter-lite.json").sort((a, b) =>
    a.length - b.length
  );
  return found && `"${found}" belongs to JupyterLite, which will start no kernel`;
}

function pixiSign(code: Code[], paths: string[], base = "/"): string | undefined {
  if (!code.some((each) => has(each, PIXI))) return undefined;
  const known = new Set(paths.map((path) => base.slice(1) + path));
  for (const each of code) {
    const asset = matchesIn(each, ASSET_BY_ROOT_PATH).find(([, path]) => known.has(path));
    if (asset) return `"${each.path}" names "/${asset[1]}", and PixiJS will load nothing by such a root path`;
  }
}

export function warnAboutOrigin(
  { site, entry, http, crossOriginIsolated }:
    & { site: Site }
    & Pick<AppManifest, "entry" | "http" | "crossOriginIsolated">,
  reporter: Reporter,
): void {
  if (http) return;
  const code = readCode(site.files, entry);
  const paths = site.files.map(({ sitePath }) => sitePath).filter((path) => !/(^|\/)node_modules\//.test(path));
  const signs = [
    jupyterLiteSign(paths) ?? serviceWorkerSign(code, paths, crossOriginIsolated),
    youTubeSign(code),
    frameSign(code),
    mapTilesSign(code),
    pixiSign(code, paths, site.base),
  ];
  for (const sign of signs) {
    if (sign) reporter.warn(`${sign}. That needs an HTTP origin: add --origin http.`);
  }
}
