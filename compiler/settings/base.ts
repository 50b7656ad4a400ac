/** Where in its origin a site is served. */
import { join } from "node:path";
import { COMPRESSED_SUFFIXES } from "../../common/site/file_paths.ts";
import { REDIRECTS_FILE } from "../../common/site/rules/lines.ts";
import { matchRule, parseRedirects } from "../../common/site/rules/redirects.ts";
import { canonicalPath, decodePath } from "../../common/site/url_paths.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { detectBase, tidyBase } from "../site/base.ts";
import type { HtmlPage } from "../site/html.ts";
import { isHtmlPath, type Source } from "../site/mod.ts";
import type { RuleTexts } from "../site/rules.ts";

export function baseSetting(given: string | undefined, { root }: Source, page: HtmlPage, texts: RuleTexts): string {
  if (given !== undefined) return tidyBase(given);
  const { rules } = parseRedirects(texts.get(REDIRECTS_FILE) ?? "");
  const suffixes = ["", ...COMPRESSED_SUFFIXES.map(([suffix]) => suffix)];
  const isFile = (path: string): boolean => suffixes.some((end) => tryStat(join(root, path + end))?.isFile);

  /** A site may bring its files to the paths that it uses by a rule of its own. */
  function isRewritten(path: string): boolean {
    const target = matchRule(rules, { path: canonicalPath(`/${path}`), query: "", fragment: "" }, () => false)?.target;
    return typeof target === "object" && !isHtmlPath(target.path) && isFile(decodePath(target.path));
  }

  return detectBase(page, (path) => !path.includes("\0") && (isFile(path) || isRewritten(path)));
}
