/** `_headers`: a path on one line, then a `Name: value` or a `! Name` on each of the next. */
import { canonicalPath } from "../url_paths.ts";
import { type ParsedRules, quoted, readLines, RuleError } from "./lines.ts";
import { fillPlaceholders, parsePattern, type PathPattern, WEB_ADDRESS } from "./patterns.ts";

export const OPENER_POLICY = "Cross-Origin-Opener-Policy";
export const EMBEDDER_POLICY = "Cross-Origin-Embedder-Policy";

/** Headers for a host's server, cache or domain are ignored. In an app they would break a page or show an old build. */
const HOST_HEADERS = new RegExp(
  "^(Content-Security-Policy.*|Strict-Transport-Security|Access-Control-.*|Basic-Auth|Set-Cookie|Clear-Site-Data|" +
    ".*Cache-Control|Expires|Etag|Last-Modified|Age|Location|Alt-Svc|Report-To|Reporting-Endpoints|Nel|" +
    "Content-Length|Content-Range|Accept-Ranges|Transfer-Encoding|Connection|Keep-Alive|Upgrade|Trailer)$",
);
/** A later value replaces an earlier one. Those of other headers are joined. */
const SINGLE_VALUED = ["Content-Type", "Content-Encoding", "Content-Disposition", OPENER_POLICY, EMBEDDER_POLICY];
const HEADER_NAME = /^[A-Za-z][\w-]*$/;

export interface HeaderRule {
  line: number;
  path: PathPattern;
  /** The header's name, with a capital at the start of each word. */
  name: string;
  /** The header's value. It is absent where the rule removes the header. */
  value?: string;
}

export function isHostHeader(name: string): boolean {
  return HOST_HEADERS.test(name);
}

function parseName(written: string): string {
  if (!HEADER_NAME.test(written)) throw new RuleError(`${quoted(written)} is not a header's name. Write Name: value`);
  return written.toLowerCase().replace(/(^|-)[a-z]/g, (start) => start.toUpperCase());
}

function parseValue(name: string, written: string): string {
  const value = written.replace(/\s+/g, " ").trim();
  if (value === "") throw new RuleError(`${name} has no value. Add one after the colon`);
  if (/[^ -~]/.test(value)) throw new RuleError(`The value of ${name} is not plain ASCII. Percent-encode the rest`);
  if (name === "Content-Type" && !/^[\w.+-]+\/[\w.+-]+ ?(;|$)/.test(value)) {
    throw new RuleError(`${quoted(value)} is not a media type. Write one such as text/plain`);
  }
  if (name !== "Content-Encoding") return value;
  if (/^(gzip|br|identity)$/i.test(value)) return value.toLowerCase();
  throw new RuleError(`An app cannot decode ${quoted(value)}. Use gzip or br`);
}

function parseHeader(content: string): Pick<HeaderRule, "name" | "value"> {
  if (content.startsWith("!")) return { name: parseName(content.slice(1).trim()) };
  const colon = content.indexOf(":");
  const name = parseName(content.slice(0, colon).trim());
  return { name, value: parseValue(name, content.slice(colon + 1)) };
}

/** A path may be written with the site's base or without it. */
export function parseHeaders(text: string, base = "/"): ParsedRules<HeaderRule> {
  const rules: HeaderRule[] = [];
  let path: PathPattern | "refused" | undefined;
  const problems = readLines(text, (content, line) => {
    const isPath = /^[/*]|^[^\s:!./]*[./][^\s:]*$/.test(content) || WEB_ADDRESS.test(content);
    if (isPath) {
      // The headers under a path that is refused must not go to the path before it.
      path = "refused";
      const written = content.replace(/\s#.*/s, "").trim();
      if (/:\s/.test(written)) throw new RuleError("A header follows the path. Put it on a line of its own");
      path = parsePattern(written, canonicalPath(base));
    } else if (!/^!|:/.test(content)) {
      throw new RuleError(`${quoted(content)} is neither a path nor a header. Write /path or Name: value`);
    } else if (path === undefined) {
      throw new RuleError("No path comes before this header. Add a line such as /* above it");
    } else if (path !== "refused") {
      rules.push({ line, path, ...parseHeader(content) });
    }
  });
  return { rules, problems };
}

/** Returns the headers that the rules set for a path, which is canonical and relative to the site's folder. */
export function headersFor(rules: HeaderRule[], path: string): Map<string, string> {
  const headers = new Map<string, string>();
  for (const { path: pattern, name, value } of rules) {
    const captures = pattern.match(path);
    if (!captures) continue;
    if (value === undefined) {
      headers.delete(name);
      continue;
    }
    const earlier = SINGLE_VALUED.includes(name) ? undefined : headers.get(name);
    const filled = fillPlaceholders(value, captures);
    headers.set(name, earlier === undefined ? filled : `${earlier}, ${filled}`);
  }
  return headers;
}
