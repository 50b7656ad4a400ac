import type { Command } from "commander";
import type { Preview } from "../tools/preview/mod.ts";
import { examples, SOURCE_HELP } from "./help.ts";
import { operandsOf } from "./operands.ts";
import { showPreview } from "./preview.ts";
import { addSiteFlags } from "./site_flags.ts";
import { paint, print, printable, terminalReporter } from "./terminal.ts";

export function addDevCommand(program: Command): void {
  const command = program.command("dev")
    .description("work on a site in a native window that reloads on change and prints its console here")
    .argument("[source]", `a local dev server's address, or ${SOURCE_HELP}`)
    .argument("[items...]", "files, folders and links to open in it, after --")
    .addHelpText("after", examples([["dev site", "a folder"], ["dev http://localhost:5173", "a running dev server"]]));
  addSiteFlags(command).action(async () => {
    const { source, items } = await operandsOf(command);
    const flags = command.opts();
    const { buildDevPreview, possibleConfigs } = await import("../tools/preview/mod.ts");
    const options = { source, ...flags };
    async function build(folder: string): Promise<Preview> {
      const preview = await buildDevPreview(options, folder, terminalReporter());
      const shown = printable(preview.shown);
      print(`${paint("green", "Showing", Deno.stderr)} ${shown}. Close the window to stop.`, Deno.stderr);
      return preview;
    }
    await showPreview(items, build, { configs: possibleConfigs(options) });
  });
}
