/** `_redirects`: on each line, `from [name=:value ...] to [status[!]] [conditions]`. */
import { canonicalPath, escapeUnprintable, withoutBase } from "../url_paths.ts";
import { type ParsedRules, quoted, readLines, RuleError } from "./lines.ts";
import { type Captures, fillPlaceholders, parsePattern, type PathPattern, WEB_ADDRESS } from "./patterns.ts";

const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
/** Browsers follow at most this many redirects. */
const MAX_REDIRECTS = 20;
/** A rule that repeats its splat doubles the address with each step. */
const MAX_ADDRESS_LENGTH = 64 * 1024;

export interface RedirectRule {
  line: number;
  from: PathPattern;
  /** Parameters that the request must have, each with its value or a placeholder. */
  query: [name: string, value: string][];
  /** A path that counts from the site's folder, or a web address. */
  to: string;
  status: number;
  /** Whether it applies even where the site has a file. */
  isForced: boolean;
}

/** The path is canonical and relative to the site's folder. The query and fragment are empty or start with ? and #. */
export interface SiteAddress {
  path: string;
  query: string;
  fragment: string;
}

export interface RuleMatch {
  rule: RedirectRule;
  /** The target is a string where it is an address on the web. */
  target: SiteAddress | string;
}

export function isRedirect({ status }: RedirectRule): boolean {
  return REDIRECT_STATUSES.includes(status);
}

function splitAddress(address: string): SiteAddress {
  const [, path, query = "", fragment = ""] = /^([^?#]*)(\?[^#]*)?(#[^]*)?$/.exec(address)!;
  return { path, query, fragment };
}

function parseStatus(written: string): number {
  const status = /^\d{3}!?$/.test(written) ? parseInt(written) : 0;
  if (status === 200 || REDIRECT_STATUSES.includes(status) || (status >= 400 && status < 600)) return status;
  throw new RuleError(`${quoted(written)} is not a status. Use 200, 301, 302, 404 or the like, and %20 for a space`);
}

function parseTarget(written: string, base: string): string {
  if (WEB_ADDRESS.test(written)) {
    const address = escapeUnprintable(written.replace(/^\/\//, "https://"));
    if (!URL.canParse(address.replace(/:[A-Za-z]\w*/g, "a"))) {
      throw new RuleError(`${quoted(written)} is not a valid address. Check its host`);
    }
    return address;
  }
  const { path, query, fragment } = splitAddress(written);
  return withoutBase(base, canonicalPath(path)) + escapeUnprintable(query + fragment);
}

function parseParameter(written: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.*)$/.exec(written) ?? [];
  if (!name) throw new RuleError(`${quoted(written)} is neither a target nor name=value. Use %20 for a space`);
  return [name, value];
}

function parseRule(content: string, line: number, base: string): RedirectRule {
  const [source, ...words] = content.replace(/\s#.*/s, "").trim().split(/\s+/);
  const from = parsePattern(source, base);
  const targetAt = words.findIndex((word) => word.startsWith("/") || WEB_ADDRESS.test(word));
  if (targetAt < 0) throw new RuleError("It has no target. Add one that starts with / or https://, after a space");
  const rest = words.slice(targetAt + 1);
  const condition = rest.find((word) => word.includes("="));
  if (condition) throw new RuleError(`An app cannot check the condition ${quoted(condition)}. Add a rule without it`);
  const [written = "301", extra] = rest;
  const status = parseStatus(written);
  if (extra) throw new RuleError(`${quoted(extra)} follows the status. Remove it, or start a comment with #`);
  const query = words.slice(0, targetAt).map(parseParameter);
  return { line, from, query, to: parseTarget(words[targetAt], base), status, isForced: written.endsWith("!") };
}

/** A path may be written with the site's base or without it. */
export function parseRedirects(text: string, base = "/"): ParsedRules<RedirectRule> {
  const rules: RedirectRule[] = [];
  const canonicalBase = canonicalPath(base);
  const problems = readLines(text, (content, line) => rules.push(parseRule(content, line, canonicalBase)));
  return { rules, problems };
}

function capturesOf(rule: RedirectRule, { path, query }: SiteAddress): Captures | undefined {
  const captures = rule.from.match(path);
  if (!captures) return undefined;
  for (const [name, wanted] of rule.query) {
    const value = new URLSearchParams(query).get(name);
    if (value === null) return undefined;
    if (wanted.startsWith(":")) captures.set(wanted.slice(1), encodeURIComponent(value));
    else if (value !== wanted) return undefined;
  }
  return captures;
}

/** The request's query goes along, unless the rule reads it or has its own. */
function targetOf(rule: RedirectRule, captures: Captures, from: SiteAddress): RuleMatch["target"] {
  const target = splitAddress(fillPlaceholders(rule.to, captures));
  const query = target.query || (rule.query.length > 0 ? "" : from.query);
  const fragment = target.fragment || from.fragment;
  if (WEB_ADDRESS.test(rule.to)) return target.path + query + fragment;
  // Two slashes at the start would name a host.
  return { path: canonicalPath(target.path).replace(/^\/+/, "/"), query, fragment };
}

/** The first rule that applies. `hasFile` says whether the site has a file for a path. */
export function matchRule(
  rules: RedirectRule[],
  address: SiteAddress,
  hasFile: (path: string) => boolean,
): RuleMatch | undefined {
  let isShadowed: boolean | undefined;
  for (const rule of rules) {
    const captures = capturesOf(rule, address);
    if (!captures) continue;
    if (!rule.isForced) {
      isShadowed ??= hasFile(address.path);
      if (isShadowed) continue;
    }
    const target = targetOf(rule, captures, address);
    // A rule that only adds or drops the last slash also matches its own target.
    const staysPut = typeof target !== "string" && target.path === address.path && target.query === address.query;
    if (!staysPut || !isRedirect(rule)) return { rule, target };
  }
}

/** Each rule that a request meets on its way, in order. Only the last can be other than a redirect inside the site. */
export function followRules(
  rules: RedirectRule[],
  start: SiteAddress,
  hasFile: (path: string) => boolean,
): { matches: RuleMatch[]; isLoop: boolean } {
  const matches: RuleMatch[] = [];
  let address = start;
  while (matches.length <= MAX_REDIRECTS && (address.path + address.query).length <= MAX_ADDRESS_LENGTH) {
    const match = matchRule(rules, address, hasFile);
    if (match) matches.push(match);
    if (!match || !isRedirect(match.rule) || typeof match.target === "string") return { matches, isLoop: false };
    address = match.target;
  }
  return { matches, isLoop: matches.length > 0 };
}
