import type { Command } from "commander";
import { summaryRows } from "./summary.ts";
import { printJson, printRows, terminalReporter } from "./terminal.ts";

function shortNames(entitlements: string[] | undefined): string | undefined {
  return entitlements?.map((name) => name.replace("com.apple.security.", "")).join(", ");
}

export function addInspectCommand(program: Command): void {
  program.command("inspect").description("describe a built app")
    .argument("<app>", "a .app, a Linux app's folder, or the zip file or disk image of one")
    .option("--json", "print the description as JSON")
    .action(async (path: string, { json }) => {
      const { examine, inspectApp } = await import("../tools/inspect/mod.ts");
      const app = await examine(path, inspectApp, terminalReporter());
      const { signature } = app;
      if (json) return printJson(app);
      const unsigned = "signature" in app ? "unreadable" : undefined;
      printRows([
        ...summaryRows(app),
        ["Signature", signature ? `${signature.kind} (${signature.architectures.join(", ")})` : unsigned],
        ["Entitlements", shortNames(signature?.entitlements)],
        [
          "Extension",
          app.quickLook && `${app.quickLook.id}: ${shortNames(app.quickLookSignature?.entitlements) ?? "unreadable"}`,
        ],
      ]);
    });
}
