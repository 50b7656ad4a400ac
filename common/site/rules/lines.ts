/** What `_redirects` and `_headers` share: a rule or a part of one on each line, and comments after `#`. */

export const REDIRECTS_FILE = "_redirects";
export const HEADERS_FILE = "_headers";
export const RULE_FILES = [REDIRECTS_FILE, HEADERS_FILE];
/** The largest rule file, in bytes. It is small because an app reads these files on its main thread. */
export const MAX_RULE_FILE_SIZE = 1024 * 1024;

export interface RuleProblem {
  line: number;
  /** The message names the cause and the fix. */
  message: string;
}

export interface ParsedRules<Rule> {
  rules: Rule[];
  problems: RuleProblem[];
}

/** A line that cannot be used. Its message names the cause and the fix. */
export class RuleError extends Error {}

/** Quotes a piece of a rule for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** Calls `read` with each trimmed line but blanks and comments. A `RuleError` skips only its own line. */
export function readLines(text: string, read: (content: string, line: number) => void): RuleProblem[] {
  const problems: RuleProblem[] = [];
  for (const [index, written] of text.split(/\r{0,2}\n|\r/).entries()) {
    // Text that was pasted from a web page can hold characters without width, and DOS ends a file with Ctrl+Z.
    const content = written.replace(/[\u200B\u2060\uFEFF]/g, "").replace("\x1A", "").trim();
    if (content === "" || content.startsWith("#")) continue;
    try {
      read(content, index + 1);
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      problems.push({ line: index + 1, message: error.message });
    }
  }
  return problems;
}
