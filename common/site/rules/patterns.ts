/** A rule's path, such as `/blog/:year/*`. All paths here are canonical, and count from the site's folder. */
import { canonicalPath, withoutBase } from "../url_paths.ts";
import { quoted, RuleError } from "./lines.ts";

/** The text that each placeholder matched, by its name. The name of `*` is `splat`. */
export type Captures = Map<string, string>;

export interface PathPattern {
  /** The one path that the pattern matches, if it has no placeholder. */
  exact?: string;
  match(path: string): Captures | undefined;
}

/** A placeholder starts its segment, and there is one splat at most, so no match takes long. */
const WILDCARD = /(\/\*$|\*|(?<=\/):[A-Za-z]\w*)/;
const MAX_PATTERN_LENGTH = 2000;

export const WEB_ADDRESS = /^(https?:)?\/\//i;

function withoutLastSlash(path: string): string {
  return path.endsWith("/") ? path.slice(0, -1) : path;
}

function sourceOf(wildcard: string): string {
  if (wildcard === "/*") return "(?:/(.*))?";
  return wildcard === "*" ? "(.*)" : "([^/]+)";
}

function checkPattern(written: string): void {
  if (WEB_ADDRESS.test(written)) {
    throw new RuleError(`${quoted(written)} names a host, and an app has none. Write only the path`);
  }
  if (!/^[/*]/.test(written)) throw new RuleError(`${quoted(written)} is not a path. Start it with /`);
  if (written.split("*").length > 2) throw new RuleError(`${quoted(written)} has more than one *. Use :name instead`);
  if (/[?#]/.test(written)) throw new RuleError(`${quoted(written)} has a query or a fragment. Write only the path`);
  if (written.length > MAX_PATTERN_LENGTH) {
    throw new RuleError(`The path has over ${MAX_PATTERN_LENGTH} characters. Shorten it`);
  }
}

/** A slash at the end plays no part, as on Netlify. `base` is canonical. */
export function parsePattern(written: string, base: string): PathPattern {
  checkPattern(written);
  const path = withoutBase(base, canonicalPath(written.replace(/^\*/, "/*")));
  const trimmed = withoutLastSlash(path);
  const parts = trimmed.split(WILDCARD);
  if (parts.length === 1) {
    return { exact: path, match: (given) => withoutLastSlash(given) === trimmed ? new Map() : undefined };
  }
  const names = parts.filter((_, index) => index % 2).map((part) => part.endsWith("*") ? "splat" : part.slice(1));
  const source = parts.map((part, index) => index % 2 ? sourceOf(part) : RegExp.escape(part)).join("");
  const expression = new RegExp(`^${source}/?$`);
  return {
    match(given): Captures | undefined {
      const found = expression.exec(given);
      return found ? new Map(names.map((name, index) => [name, found[index + 1] ?? ""])) : undefined;
    },
  };
}

/** Puts what was matched in the place of each `:name`. */
export function fillPlaceholders(template: string, captures: Captures): string {
  return template.replace(/:([A-Za-z]\w*)/g, (written, name) => captures.get(name) ?? written);
}
