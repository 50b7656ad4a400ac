import type { Command } from "commander";
import { examples, SOURCE_HELP } from "./help.ts";
import { operandsOf } from "./operands.ts";
import { showPreview } from "./preview.ts";
import { addSiteFlags } from "./site_flags.ts";
import { terminalReporter } from "./terminal.ts";

export function addRunCommand(program: Command): void {
  const command = program.command("run").description("open a site in a native window, without writing an app")
    .argument("[source]", SOURCE_HELP)
    .argument("[items...]", "files, folders and links to open in it, after --")
    .option("--quick-look <page>", "show this page as Finder would, for the file after --")
    .addHelpText("after", examples([["run site", "try a site"], ["run site -- notes.md", "and open a file in it"]]));
  addSiteFlags(command).action(async () => {
    const { source, items } = await operandsOf(command);
    const flags = command.opts();
    if (flags.quickLook !== undefined) {
      const { buildQuickLookPreview } = await import("../tools/preview/macos/quick_look.ts");
      return await showPreview(
        [],
        (folder) => buildQuickLookPreview({ source, ...flags }, items, folder, terminalReporter()),
      );
    }
    const { buildPreview } = await import("../tools/preview/mod.ts");
    await showPreview(items, (folder) => buildPreview({ source, ...flags }, folder, terminalReporter()));
  });
}
