/** `CodeResources`: the list of a bundle's files and their hashes, which the main executable's signature covers. */
import type { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { join } from "node:path";
import type { ListedApp } from "../app/staged_app.ts";
import { readInChunks } from "../bytes/hashing.ts";
import { checkForSignals } from "../host/temporary_folders.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { encodePlist, type PlistDictionary } from "./plist.ts";

// These are the rules that codesign writes. Its check for weak rules compares the patterns as strings.
const LOCALIZATION_RULES: PlistDictionary = {
  "^Resources/.*\\.lproj/": { optional: true, weight: 1000 },
  "^Resources/Base\\.lproj/": { weight: 1010 },
  "^Resources/.*\\.lproj/locversion.plist$": { omit: true, weight: 1100 },
};
const RULES: PlistDictionary = { ...LOCALIZATION_RULES, "^Resources/": true, "^version.plist$": true };
const RULES2: PlistDictionary = {
  ...LOCALIZATION_RULES,
  "^.*": true,
  "^[^/]+$": { nested: true, weight: 10 },
  "^(Frameworks|SharedFrameworks|PlugIns|Plug-ins|XPCServices|Helpers|MacOS|Library/(Automator|Spotlight|LoginItems))/":
    {
      nested: true,
      weight: 10,
    },
  ".*\\.dSYM($|/)": { weight: 11 },
  "^Info\\.plist$": { omit: true, weight: 20 },
  "^PkgInfo$": { omit: true, weight: 20 },
  "^Resources/": { weight: 20 },
  "^embedded\\.provisionprofile$": { weight: 20 },
  "^version\\.plist$": { weight: 20 },
  "^(.*/)?\\.DS_Store$": { omit: true, weight: 2000 },
};

async function sha1AndSha256(path: string, reporter: Reporter): Promise<Buffer[]> {
  const hashes = [createHash("sha1"), createHash("sha256")];
  const { size } = Deno.statSync(path);
  let done = 0;
  for (const chunk of readInChunks(path)) {
    for (const each of hashes) each.update(chunk);
    done += chunk.length;
    reporter.progress("Sealing the app", done / size);
    await checkForSignals();
  }
  return hashes.map((each) => each.digest());
}

/**
 * Seals the resources that the app has so far below `contents`, which is its own Contents folder or an extension's.
 * `nestedCode` has the cdhashes of each nested program's slices, by its path from `contents`.
 */
export async function codeResources(
  app: ListedApp,
  contents: string,
  nestedCode: Map<string, Buffer[]>,
  reporter: Reporter,
): Promise<Buffer> {
  const files: PlistDictionary = {};
  const files2: PlistDictionary = {};
  for (const path of [...app.files.keys()].filter((path) => path.startsWith(`${contents}/Resources/`)).sort()) {
    const file = path.slice(contents.length + 1);
    const [hash, hash2] = await sha1AndSha256(join(app.root, path), reporter);
    files[file] = hash;
    files2[file] = { hash2 };
  }
  for (const [file, cdhashes] of nestedCode) {
    const requirement = cdhashes.map((cdhash) => `cdhash H"${cdhash.toString("hex")}"`).join(" or ");
    files2[file] = { cdhash: cdhashes[0], requirement };
  }
  return encodePlist({ files, files2, rules: RULES, rules2: RULES2 });
}
