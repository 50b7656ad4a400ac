/** Decides what a request for the site gets, as a good static host would. */
import { type AppManifest, servedOriginOf } from "../../common/manifest/mod.ts";
import { candidatesFor, indexPagesOf } from "../../common/site/file_paths.ts";
import { followRules, isRedirect, type RuleMatch, type SiteAddress } from "../../common/site/rules/redirects.ts";
import { canonicalPath, decodePath, entryPath, escapeUnprintable, withoutBase } from "../../common/site/url_paths.ts";
import type { ResourceRequest, ResourceResponse } from "../shell/mod.ts";
import { mimeTypeOf } from "./content_type.ts";
import { httpRedirect, notice, redirectPage } from "./notices.ts";
import { findFile, type FoundFile, withCompression } from "./precompressed.ts";
import { destinationOf, isNavigation, queryOf, withForwardSlashes } from "./requests.ts";
import { textResponse } from "./responses.ts";
import type { SiteFiles } from "./site_files.ts";
import { openSiteRules, type SiteRules } from "./site_rules.ts";

export interface FileAnswer {
  file: FoundFile;
  status: number;
  /** From the site's `_headers`. */
  headers: Record<string, string>;
}

export type Answer = FileAnswer | ResourceResponse;

/** Converts a URL's path to a site path. Undefined if no file can have it. */
function sitePathOf(urlPath: string): string | undefined {
  const segments = decodePath(urlPath).split("/").filter(Boolean);
  return segments.some((segment) => /^\.\.?$|\0/.test(segment)) ? undefined : segments.join("/");
}

export class SiteResolver {
  readonly #base: string;
  readonly #rules: SiteRules;

  constructor(private readonly manifest: AppManifest, private readonly files: SiteFiles) {
    this.#base = canonicalPath(manifest.base ?? "/");
    this.#rules = openSiteRules(manifest, files);
  }

  /** `urlPath` is as it stands in the URL, without query and fragment. */
  resolve(urlPath: string, request: ResourceRequest): Answer {
    const asked = canonicalPath(withForwardSlashes(urlPath));
    const address = this.#addressOf(asked, request.url);
    const isOffCourse = !asked.startsWith(this.#base) || urlPath.includes("\\");
    if (isOffCourse && isNavigation(request)) return this.#redirect(302, address, request);

    const { matches, isLoop } = this.#follow(address);
    if (isLoop) return notice(508, `The rule on line ${matches.at(-1)!.rule.line} of _redirects is a loop`, request);
    const redirects = matches.filter(({ rule }) => isRedirect(rule));
    const arrival = redirects.at(-1)?.target ?? address;
    // A page that redirects to a download would stay behind, in the place of the page with the link.
    const isFile = redirects.length > 0 && typeof arrival !== "string" && this.#isOtherThanPage(arrival.path);
    if (redirects.length > 0 && (this.#isOverHttp(request) || (isNavigation(request) && !isFile))) {
      return this.#redirect(redirects[0].rule.status, arrival, request);
    }
    if (typeof arrival === "string") return textResponse(502, "Only with --origin http can a file redirect to the web");
    const rewrite = matches.find(({ rule }) => !isRedirect(rule));
    return rewrite ? this.#rewritten(arrival, rewrite, request) : this.#direct(arrival, request);
  }

  /** A path or a web address, if a redirect applies to `url`, whose path is `urlPath`. */
  redirectOf(urlPath: string, url: string): string | undefined {
    const { matches, isLoop } = this.#follow(this.#addressOf(canonicalPath(withForwardSlashes(urlPath)), url));
    const last = matches.findLast(({ rule }) => isRedirect(rule));
    return last && !isLoop ? this.#locationOf(last.target) : undefined;
  }

  #addressOf(path: string, url: string): SiteAddress {
    return { path: withoutBase(this.#base, path), query: queryOf(url), fragment: "" };
  }

  #locationOf(target: RuleMatch["target"]): string {
    if (typeof target === "string") return target;
    return this.#base + target.path.replace(/^\/+/, "") + target.query + target.fragment;
  }

  #follow(address: SiteAddress): ReturnType<typeof followRules> {
    return followRules(this.#rules.redirects(), address, (path) => this.#hasFile(path));
  }

  #isOtherThanPage(urlPath: string): boolean {
    return /\.(?!x?html?$|php$)\w+$/i.test(urlPath) && this.#first([sitePathOf(urlPath) ?? ""]) !== undefined;
  }

  /**
   * Whether the request came to the HTTP origin. The media server, whose addresses start with a secret, does not count.
   */
  #isOverHttp({ url }: ResourceRequest): boolean {
    return this.manifest.http !== undefined && url.startsWith(`${servedOriginOf(this.manifest)}/`);
  }

  #redirect(status: number, target: RuleMatch["target"], request: ResourceRequest): ResourceResponse {
    const location = this.#locationOf(target);
    return this.#isOverHttp(request) ? httpRedirect(status, escapeUnprintable(location)) : redirectPage(location);
  }

  #hasFile(urlPath: string): boolean {
    const path = sitePathOf(urlPath);
    return path !== undefined && candidatesFor(path).some((candidate) => this.files(candidate));
  }

  #first(paths: string[]): FoundFile | undefined {
    for (const path of paths) {
      const file = path === "" || this.#rules.fileNames.includes(path) ? undefined : findFile(this.files, path);
      if (file) return file;
    }
  }

  #answer(found: FoundFile, status: number, { path }: SiteAddress, request: ResourceRequest): FileAnswer {
    const { "Content-Encoding": declared, ...headers } = this.#rules.headers(path);
    return { file: withCompression(this.files, found, declared, request), status, headers };
  }

  /** Answers with a fallback page, which does not take the missing file's type or encoding. */
  #standIn(file: FoundFile, status: number, { path }: SiteAddress): FileAnswer {
    const headers = this.#rules.headers(path);
    delete headers["Content-Type"];
    delete headers["Content-Encoding"];
    return { file, status, headers };
  }

  #rewritten(address: SiteAddress, { rule, target }: RuleMatch, request: ResourceRequest): Answer {
    if (typeof target === "string") return notice(502, "An app does not pass requests on to a server", request);
    const path = sitePathOf(target.path);
    const file = path === undefined ? undefined : this.#first([path, `${path}.html`, ...indexPagesOf(path)]);
    if (!file) return this.#notFound(address, request);
    const isStandIn = /\.html?$/i.test(file.name) && mimeTypeOf(address.path) !== undefined;
    return isStandIn ? this.#standIn(file, rule.status, address) : this.#answer(file, rule.status, address, request);
  }

  #direct(address: SiteAddress, request: ResourceRequest): Answer {
    const path = sitePathOf(address.path);
    if (path === undefined) return textResponse(404, "Not found");
    const asFile = [path, `${path}.html`];
    const isFolder = address.path.endsWith("/");
    const exact = this.#first(isFolder ? indexPagesOf(path) : asFile);
    if (exact) return this.#answer(exact, 200, address, request);

    const near = this.#first(isFolder ? [`${path}.html`] : indexPagesOf(path));
    if (near && !isNavigation(request)) return this.#answer(near, 200, address, request);
    if (near && path !== "") {
      // The page's relative links resolve as it expects only if the address ends as its path does.
      const corrected = isFolder ? address.path.replace(/\/+$/, "") : `${address.path}/`;
      if (!this.#isRedirected({ ...address, path: corrected })) {
        return this.#redirect(302, { ...address, path: corrected }, request);
      }
      return this.#answer(near, 200, address, request);
    }
    const start = { ...address, path: entryPath(this.manifest.entry) };
    if (path === "" && start.path !== "/" && isNavigation(request) && !this.#isRedirected(start)) {
      return this.#redirect(302, start, request);
    }
    const fallback = this.#isRoute(path, request) ? this.#first(["200.html", this.manifest.entry]) : undefined;
    return fallback ? this.#standIn(fallback, 200, address) : this.#notFound(address, request);
  }

  /** A rule may lead straight back from where the app would send a page. */
  #isRedirected(address: SiteAddress): boolean {
    return this.#follow(address).matches.some(({ rule }) => isRedirect(rule));
  }

  /**
   * Whether a missing path is a client-side route. One may end like a file name, but a frame's missing file is no
   * route, nor is a missing page beside the site's own.
   */
  #isRoute(path: string, request: ResourceRequest): boolean {
    if (path === "") return true;
    if (!this.manifest.singlePage || !isNavigation(request)) return false;
    const type = mimeTypeOf(path);
    if (type === undefined) return true;
    if (/^(i?frame|embed|object)$/.test(destinationOf(request) ?? "")) return false;
    const folder = path.split("/").slice(0, -1).join("/");
    return type !== "text/html" || (folder !== "" && !this.#first(indexPagesOf(folder)));
  }

  #notFound(address: SiteAddress, request: ResourceRequest): Answer {
    if (!isNavigation(request)) return textResponse(404, "Not found");
    const page = this.#first(["404.html"]);
    return page ? this.#standIn(page, 404, address) : notice(404, "This page is not part of the app", request);
  }
}
