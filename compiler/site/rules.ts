/** Reads a site's `_redirects` and `_headers` as the app will, and warns of what it will not follow. */
import { join } from "node:path";
import type { ExclusionTest } from "../../common/site/exclusions.ts";
import { candidatesFor } from "../../common/site/file_paths.ts";
import {
  EMBEDDER_POLICY,
  type HeaderRule,
  headersFor,
  isHostHeader,
  OPENER_POLICY,
  parseHeaders,
} from "../../common/site/rules/headers.ts";
import { HEADERS_FILE, quoted, REDIRECTS_FILE, RULE_FILES, type RuleProblem } from "../../common/site/rules/lines.ts";
import { WEB_ADDRESS } from "../../common/site/rules/patterns.ts";
import { followRules, isRedirect, parseRedirects, type RedirectRule } from "../../common/site/rules/redirects.ts";
import { canonicalPath, decodePath, entryPath } from "../../common/site/url_paths.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { decodeText } from "../../common/text/encoding.ts";
import { readInput } from "../input/files.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { foldedPath, isHtmlPath, type Site, type Source } from "./mod.ts";

const WARNINGS_SHOWN = 10;
/** Following a rule tries all the others, so only this many are followed in search of a loop. */
const RULES_FOLLOWED = 500;

/** The text of each rule file that the site has, by its name. */
export type RuleTexts = Map<string, string>;

export function readRuleFiles({ root, page }: Source, isExcluded: ExclusionTest, reporter: Reporter): RuleTexts {
  const texts: RuleTexts = new Map();
  for (const name of page ? [] : RULE_FILES) {
    const info = tryStat(join(root, name));
    if (!info && tryStat(join(root, `${name}.txt`))) {
      reporter.warn(`"${name}.txt" is not read for rules. Rename it to "${name}".`);
    }
    if (info?.isFile && !isExcluded(name)) texts.set(name, decodeText(readInput(join(root, name), "rules")));
  }
  return texts;
}

function report(name: string, problems: RuleProblem[], reporter: Reporter): void {
  for (const { line, message } of problems.toSorted((a, b) => a.line - b.line).slice(0, WARNINGS_SHOWN)) {
    reporter.warn(`"${name}", line ${line}: ${message}.`);
  }
  const more = problems.length - WARNINGS_SHOWN;
  if (more > 0) reporter.warn(`"${name}" has ${more} more like these. Fix those above to see the rest.`);
}

function skipped({ line, message }: RuleProblem): RuleProblem {
  return { line, message: `${message}. The line is ignored` };
}

function sitePathOf(urlPath: string): string {
  return foldedPath(decodePath(urlPath)).split("/").filter(Boolean).join("/");
}

function redirectProblem(rule: RedirectRule, hasFile: (path: string) => boolean): string | undefined {
  const { from: { exact }, to, isForced } = rule;
  const isLocal = !WEB_ADDRESS.test(to);
  const [path] = to.split(/[?#]/);
  if (!isLocal && !isRedirect(rule)) {
    return `An app does not pass requests on to ${quoted(to)}, so they fail. Have the page ask that server itself`;
  }
  if (isLocal && !isRedirect(rule) && !path.includes(":") && !hasFile(path)) {
    return `${quoted(to)} is not in the site. Add it, or fix the path`;
  }
  const onlyTidies = exact !== undefined && candidatesFor(sitePathOf(exact)).includes(sitePathOf(path));
  if (exact !== undefined && !isForced && !onlyTidies && hasFile(exact)) {
    return `The site has a file for ${
      quoted(exact)
    }, which is served instead. To apply the rule, write ${rule.status}!`;
  }
}

/** Finds redirect loops, by following each rule from its own target and looking for the rule again. */
function loopProblems(rules: RedirectRule[], hasFile: (path: string) => boolean): RuleProblem[] {
  const loops = new Map<string, RuleProblem>();
  for (
    const { to } of rules.filter((rule) => isRedirect(rule) && !WEB_ADDRESS.test(rule.to)).slice(0, RULES_FOLLOWED)
  ) {
    const { matches, isLoop } = followRules(rules, { path: to.split(/[?#]/)[0], query: "", fragment: "" }, hasFile);
    if (!isLoop) continue;
    const lines = [...new Set(matches.slice(matches.length >> 1).map(({ rule }) => rule.line))].sort((a, b) => a - b);
    const others = lines.length > 1 ? ` with line ${lines.slice(1).join(", ")}` : "";
    loops.set(lines.join(), { line: lines[0], message: `It redirects in a loop${others}. Change a target` });
  }
  return [...loops.values()];
}

/** Warns of each line in `_redirects` that the app will not follow, and returns the rules. */
export function checkRedirects(texts: RuleTexts, site: Site, base: string, reporter: Reporter): RedirectRule[] {
  const text = texts.get(REDIRECTS_FILE);
  if (text === undefined) return [];
  const { rules, problems } = parseRedirects(text, base);
  const paths = new Set(site.files.map(({ sitePath }) => foldedPath(sitePath)));
  const hasFile = (path: string): boolean => candidatesFor(sitePathOf(path)).some((name) => paths.has(name));
  const doubts = rules.flatMap((rule) => {
    const message = redirectProblem(rule, hasFile);
    return message ? [{ line: rule.line, message }] : [];
  });
  report(REDIRECTS_FILE, [...problems.map(skipped), ...doubts, ...loopProblems(rules, hasFile)], reporter);
  return rules;
}

function isolatesAPage(rules: HeaderRule[], { files }: Site): boolean {
  const pages = files.map(({ sitePath }) => sitePath).filter(isHtmlPath);
  const paths = pages.flatMap((page) => [entryPath(page), `/${page}`, `/${page.replace(/\.html$/i, "")}`]);
  return paths.some((path) => {
    const headers = headersFor(rules, canonicalPath(path));
    return /^same-origin ?(;|$)/.test(headers.get(OPENER_POLICY) ?? "") &&
      /^(require-corp|credentialless) ?(;|$)/.test(headers.get(EMBEDDER_POLICY) ?? "");
  });
}

function isolationProblems(policies: HeaderRule[], isolates: boolean): RuleProblem[] {
  if (isolates) {
    const message = "WebKit has no credentialless, so the app uses require-corp. Load other sites' files with CORS";
    return policies.filter(({ value }) => value?.startsWith("credentialless")).map(({ line }) => ({ line, message }));
  }
  return policies.filter(({ value }) => value !== undefined).slice(0, 1).map(({ line, name }) => ({
    line,
    message: `${name} is ignored. To isolate the app, give a page both ${OPENER_POLICY}: same-origin ` +
      `and ${EMBEDDER_POLICY}: require-corp`,
  }));
}

function warnOfHostHeaders(rules: HeaderRule[], reporter: Reporter): void {
  const ignored = Map.groupBy(rules.filter(({ name, value }) => value && isHostHeader(name)), ({ name }) => name);
  if (ignored.size === 0) return;
  const names = [...ignored].map(([name, [{ line }]]) => `${name} (line ${line})`).join(", ");
  const fix = ignored.has("Content-Security-Policy") ? " To keep the policy, put it in a <meta http-equiv> tag." : "";
  reporter.warn(`"${HEADERS_FILE}" has headers for a web host, which an app does not send: ${names}.${fix}`);
}

/** Warns of `_headers` lines that the app will not follow. Returns whether they ask for cross-origin isolation. */
export function checkHeaders(texts: RuleTexts, site: Site, base: string, reporter: Reporter): boolean {
  const { rules, problems } = parseHeaders(texts.get(HEADERS_FILE) ?? "", base);
  const policies = rules.filter(({ name }) => name === OPENER_POLICY || name === EMBEDDER_POLICY);
  const isolates = policies.length > 0 && isolatesAPage(policies, site);
  report(HEADERS_FILE, [...problems.map(skipped), ...isolationProblems(policies, isolates)], reporter);
  warnOfHostHeaders(rules, reporter);
  return isolates;
}
