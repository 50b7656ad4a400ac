import { lateLibrary } from "../libraries/mod.ts";

export const CONFIG_FILE = "htmltoapp.json";

const VERSION_CONTROL = [".git", ".hg", ".svn"];
const SECRETS = [
  ...[".env*", ".dev.vars*", ".npmrc", ".yarnrc", ".yarnrc.yml", ".pypirc", ".netrc", ".git-credentials"],
  ...[".htpasswd", ".pgpass", ".sentryclirc", ".ssh", ".aws", ".gnupg", "id_rsa", "id_dsa", "id_ecdsa", "id_ed25519"],
];
const EDITORS = [".vscode", ".idea", ".vs", ".zed", ".cursor", ".*.swp", "*.sublime-workspace"];
const SYSTEM_FILES = [".DS_Store", "__MACOSX", "._*", "Thumbs.db", "desktop.ini"];

/** These patterns are left out of every site, unless a `!pattern` brings a file back. */
const ALWAYS_EXCLUDED = [...VERSION_CONTROL, ...SECRETS, ...EDITORS, ...SYSTEM_FILES, `/${CONFIG_FILE}`];

/** Takes a site path, with a trailing `/` for a folder. */
export type ExclusionTest = (sitePath: string) => boolean;

/** Patterns follow `.gitignore`, ignoring case. A `!pattern` brings back what an earlier one left out. */
export function exclusionTest(patterns: readonly string[]): ExclusionTest {
  const anchored = patterns.map((pattern) => pattern.replace(/^(!?)\.\//, "$1/"));
  const ignore = lateLibrary("ignore");
  const rules = ignore({ allowRelativePaths: true }).add([...ALWAYS_EXCLUDED, ...anchored]);
  return (sitePath) => rules.ignores(sitePath);
}
