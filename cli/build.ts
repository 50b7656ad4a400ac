import type { Command } from "commander";
import type { BuildResult } from "../compiler/build.ts";
import { ENGINE_CHOICES, TARGET_NAMES } from "../compiler/host/targets.ts";
import { InputError } from "../compiler/reporting/errors.ts";
import { examples, SOURCE_HELP } from "./help.ts";
import { addSiteFlags, lowerCase, lowerCaseList } from "./site_flags.ts";
import { summaryRows } from "./summary.ts";
import { paint, print, printable, printJson, printRows, terminalReporter } from "./terminal.ts";

const LEFT_OUT_SHOWN = 6;
const SIGNATURES = { "ad-hoc": "ad hoc", "developer-id": "Developer ID", notarized: "Developer ID, notarized" };

/** Lists what was left out. A `node_modules` comes first, since a site is most likely to miss that. */
function describeLeftOut(paths: string[]): string | undefined {
  const isModules = (path: string): boolean => /(^|\/)node_modules\/?$/.test(path);
  const sorted = [...paths.filter(isModules), ...paths.filter((path) => !isModules(path))];
  const more = paths.length - LEFT_OUT_SHOWN;
  return sorted.slice(0, LEFT_OUT_SHOWN).join(", ") + (more > 0 ? ` and ${more} more` : "") || undefined;
}

function printResult(result: BuildResult): void {
  print(`${paint("green", "Built")} ${paint("bold", printable(result.name))}`);
  printRows([
    ...summaryRows(result).toSpliced(4, 0, ["Left out", describeLeftOut(result.leftOut)]),
    ["Zip", result.zip],
    ["Disk image", result.dmg],
    ["Update files", result.updateFiles?.join(", ")],
    ["Signature", result.signing && SIGNATURES[result.signing]],
  ]);
}

export function addBuildCommand(program: Command): void {
  const command = program.command("build").description("turn a site into an app")
    .argument("[source]", SOURCE_HELP)
    .optionsGroup("Output:")
    .option("-o, --out <folder>", "where to put the app (default: the current folder)")
    .option("--target <target,...>", `one or more of ${TARGET_NAMES.join(", ")}`, lowerCaseList)
    .option("--external-source", "serve the site from where it is, and copy nothing into the app")
    .option("--engine <engine>", ENGINE_CHOICES.join(", "), lowerCase)
    .option("--quick-look <page>", "have Finder preview the app's document types with this page")
    .option("--json", "print the result as JSON")
    .optionsGroup("Handing it out:")
    .option("--zip", "also write the app as a zip file")
    .option("--no-zip", "write no zip file, whatever the config says")
    .option("--dmg", "also write the app as a disk image")
    .option("--no-dmg", "write no disk image, whatever the config says")
    .option("--sign <identity>", "sign with a Developer ID: its name on a Mac, and elsewhere a .p12 file")
    .option("--no-sign", "sign ad hoc and do not notarize, whatever the config says")
    .option("--notarize <profile>", "have Apple notarize it: a notarytool profile on a Mac, and elsewhere a key file")
    .option("--no-notarize", "do not notarize, whatever the config says")
    .optionsGroup("Updates:")
    .option("--update-url <url>", "the HTTPS folder in which the app looks for updates")
    .option("--no-update-url", "build without updates, whatever the config says")
    .option("--update-key <file>", "the private key that signs updates, from keygen")
    .option("--release-notes <file>", "text that the app shows when it offers this version");
  addSiteFlags(command)
    .addHelpText(
      "after",
      examples([
        ["build", "the built site of the project in this folder"],
        ["build site.zip -o apps", "a zipped site, into the folder apps"],
        ["build page.html --name Notes", "one page and the files that it needs"],
        ["build --target macos,linux --zip", "two apps, each also as a zip file"],
      ]),
    )
    .action(async (source: string | undefined, { json, target: targets, ...flags }) => {
      const { buildTargets } = await import("../compiler/build.ts");
      if (targets?.length === 0) throw new InputError(`--target is empty. Use one of ${TARGET_NAMES.join(", ")}.`);
      const target = targets?.length === 1 ? targets[0] : targets;
      const results = await buildTargets({ source, target, ...flags }, terminalReporter());
      if (json) printJson(results.length > 1 || new Set(targets).size > 1 ? results : results[0]);
      else results.forEach(printResult);
    });
}
