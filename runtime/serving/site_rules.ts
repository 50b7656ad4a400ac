/** A site's `_redirects` and `_headers`, as a running app has them. The build has reported what is wrong in them. */
import type { AppManifest } from "../../common/manifest/mod.ts";
import {
  EMBEDDER_POLICY,
  type HeaderRule,
  headersFor,
  isHostHeader,
  OPENER_POLICY,
  parseHeaders,
} from "../../common/site/rules/headers.ts";
import {
  HEADERS_FILE,
  MAX_RULE_FILE_SIZE,
  type ParsedRules,
  REDIRECTS_FILE,
  RULE_FILES,
} from "../../common/site/rules/lines.ts";
import { parseRedirects, type RedirectRule } from "../../common/site/rules/redirects.ts";
import { decodeText } from "../../common/text/encoding.ts";
import type { SiteFiles } from "./site_files.ts";

export interface SiteRules {
  /** The files that hold rules, and so are not served. */
  fileNames: string[];
  redirects(): RedirectRule[];
  /** The headers that the app sends for a path. */
  headers(path: string): Record<string, string>;
}

function readText(files: SiteFiles, name: string): string {
  const file = files(name)?.();
  try {
    return file && file.size <= MAX_RULE_FILE_SIZE ? decodeText(file.read(0, file.size)) : "";
  } finally {
    file?.close();
  }
}

/** Cross-origin isolation applies to the whole app, so the router sends those headers. */
function isSent({ name }: HeaderRule): boolean {
  return !isHostHeader(name) && name !== OPENER_POLICY && name !== EMBEDDER_POLICY;
}

export function openSiteRules({ site, base, ruleFiles = [], dev }: AppManifest, files: SiteFiles): SiteRules {
  const fileNames = dev ? RULE_FILES : ruleFiles;

  /** A file on disk may change while the app runs. */
  function reader<Rule>(name: string, parse: (text: string, base?: string) => ParsedRules<Rule>): () => Rule[] {
    let known: { text: string; rules: Rule[] } | undefined;
    return () => {
      if (!fileNames.includes(name)) return [];
      if (known && site.kind === "archive") return known.rules;
      const text = readText(files, name);
      if (known?.text !== text) known = { text, rules: parse(text, base).rules };
      return known.rules;
    };
  }

  const headerRules = reader(HEADERS_FILE, parseHeaders);
  return {
    fileNames,
    redirects: reader(REDIRECTS_FILE, parseRedirects),
    headers: (path) => Object.fromEntries(headersFor(headerRules().filter(isSent), path)),
  };
}
