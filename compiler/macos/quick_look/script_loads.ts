/** Looks in the author's scripts for what Quick Look does not allow, such as loading a file while they run. */
import { Script as CompiledScript } from "node:vm";
import { tryStat } from "../../../common/system/file_io.ts";
import type { Reporter } from "../../reporting/reporter.ts";
import { localPathOf, scriptReferences } from "../../site/references.ts";
import { type References, refusal } from "./references.ts";

const LITERAL = "\\s*\\(\\s*[\"'`]([^\"'`\\n$]+)[\"'`]";
const LOADS = new RegExp(String.raw`(?<![\w$.])(?:(?:window|self)\.)?(?:fetch|new\s+(?:Shared)?Worker)${LITERAL}`, "g");
const BESIDE_MODULE = new RegExp(String.raw`\bnew\s+URL${LITERAL}\s*,\s*import\.meta\.url`, "g");
const DYNAMIC_IMPORT = new RegExp(String.raw`(?<![\w$.])import${LITERAL}`, "g");
const IMPORTS = /\b(?:from|import)\s*\(?\s*["'][^"'\n]+["']/g;
/** Strings are matched too, so that `//` inside one starts no comment. */
const STRINGS_AND_COMMENTS = /("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`)|\/\/.*|\/\*[^]*?\*\//g;
const FIX = 'which it would load as it runs. Import it in a module script, as with { type: "text" } or "bytes".';

export interface Script {
  text: string;
  path: string;
  isModule: boolean;
}

/** The extension declares these two names as globals. Compiling the script after them, unrun, shows a clash. */
function checkGlobalNames(text: string, path: string, reporter: Reporter): void {
  try {
    new CompiledScript(`let resolve, reject;\n${text}`);
  } catch (error) {
    const name = /'(resolve|reject)' has already been declared/.exec(String(error))?.[1];
    if (!name) return;
    reporter.warn(`"${path}" declares "${name}", as Quick Look does, so that script would not run. Rename it.`);
  }
}

export function checkScriptLoads({ text, path, isModule }: Script, references: References, reporter: Reporter): void {
  if (!isModule) checkGlobalNames(text, path, reporter);
  const code = text.replace(STRINGS_AND_COMMENTS, "$1");
  for (const pattern of [LOADS, BESIDE_MODULE, ...isModule ? [] : [DYNAMIC_IMPORT]]) {
    for (const [, url] of code.matchAll(pattern)) {
      if (localPathOf(url) !== undefined) throw refusal(path, url, FIX);
    }
  }
  // A string that is not an import may be no address at all, so it gets only a warning.
  for (const url of new Set(scriptReferences(code.replace(IMPORTS, "")).map(({ url }) => url))) {
    const named = references.pathOf(url, path);
    if (!named || !tryStat(named)?.isFile) continue;
    reporter.warn(`"${path}" names "${url}", which a Quick Look page cannot load. If it needs the file, import it.`);
  }
}
