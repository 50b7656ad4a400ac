/** The licences of all that a program embeds. The npm packages are found from its imports, so none is forgotten. */
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { GENERATOR } from "../../common/manifest/mod.ts";
import { inScratchFolder } from "../engine/deno_command.ts";
import { PAGE_ENTRY_WITH_BACKEND } from "../engine/runtime_bundle.ts";
import type { Machine } from "../host/targets.ts";
import { derivedFile, projectPath, readPackageFile, readProjectFile } from "../embedded/project_files.ts";

const LICENCE_FILE = /^(licen[sc]e|copying|notice)/i;
const RULE = `\n\n${"=".repeat(78)}\n\n`;

/** What `deno info --json` says of a module's imports. */
interface ModuleGraph {
  modules: { npmPackage?: string }[];
  npmPackages: Record<string, NpmPackage>;
}

interface NpmPackage {
  name: string;
  version: string;
  dependencies: string[];
  localPath: string;
}

async function packagesOf(entry: string): Promise<NpmPackage[]> {
  const args = ["info", "--json", "--config", projectPath("deno.json"), "--frozen", entry];
  const { modules, npmPackages }: ModuleGraph = JSON.parse(await inScratchFolder((_, deno) => deno(...args)));
  const ids = new Set(modules.flatMap(({ npmPackage }) => npmPackage ?? []));
  for (const id of ids) for (const dependency of npmPackages[id].dependencies) ids.add(dependency);
  return [...ids].map((id) => npmPackages[id]);
}

function packageNotice({ name, version, localPath }: NpmPackage): string {
  const read = (file: string): string => Deno.readTextFileSync(join(localPath, file)).trim();
  const files = [...Deno.readDirSync(localPath)].filter(({ name, isFile }) => isFile && LICENCE_FILE.test(name));
  const { license } = JSON.parse(read("package.json"));
  return [`${name} ${version} (npm), licence: ${license}`, ...files.map(({ name }) => name).sort().map(read)].join(
    "\n\n",
  );
}

/** `entries` are what `deno info` takes: a module's path, or an `npm:` specifier. */
export async function noticesFor(introduction: string, entries: string[]): Promise<Uint8Array> {
  const packages = new Set((await Promise.all(entries.map(packagesOf))).flat().map(packageNotice));
  const [own, engine, emoji] = ["LICENSE", "compiler/notices/engine.txt", "compiler/notices/emoji.txt"]
    .map((file) => Deno.readTextFileSync(projectPath(file)).trim());
  const sections = [introduction, `${GENERATOR}\n\n${own}`, engine, emoji, ...[...packages].sort()];
  return new TextEncoder().encode(`${sections.join(RULE)}\n`);
}

export function appEntries(os: Machine["os"]): string[] {
  return [`runtime/${os}/main.ts`, PAGE_ENTRY_WITH_BACKEND].map(projectPath);
}

/** The Quick Look extension's notice, for an app that has the extension and for a release, which embeds it. */
export function quickLookNotice(): Uint8Array {
  const introduction = readProjectFile("compiler/macos/quick_look/notice.txt");
  return Buffer.concat([
    Buffer.from(RULE.slice(1)),
    introduction,
    Buffer.from("\n"),
    readPackageFile("quicklookjs/LICENSE.txt"),
  ]);
}

export async function appNotices(os: Machine["os"], { hasQuickLook = false } = {}): Promise<Uint8Array> {
  const introduction = "This app embeds the software below. These terms do not apply to its own pages.";
  const notices = await derivedFile(
    `notices-${os}`,
    ["runtime", "bridge", "common", "compiler/notices"],
    () => noticesFor(introduction, appEntries(os)),
  );
  return hasQuickLook ? Buffer.concat([notices, quickLookNotice()]) : notices;
}
