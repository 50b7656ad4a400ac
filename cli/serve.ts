import type { Command } from "commander";
import { LISTENING_LINE, SERVE_ARGUMENT } from "../common/manifest/serve.ts";
import type { ServedApp } from "../tools/serve/mod.ts";
import { examples, SOURCE_HELP } from "./help.ts";
import { operandsOf } from "./operands.ts";
import { showPreview } from "./preview.ts";
import { addSiteFlags } from "./site_flags.ts";
import { paint, print, printable, terminalReporter } from "./terminal.ts";

function announce({ name, url, origin, host, port }: ServedApp, { json }: { json: boolean }): void {
  if (json) return print(JSON.stringify({ url, origin, host, port }));
  print(`${paint("green", "Serving", Deno.stderr)} ${printable(name)}. Press Ctrl+C to stop.`, Deno.stderr);
  print(url);
}

/** Standard output is reserved for the address, so whatever else the app prints goes to standard error. */
async function relayOutput(output: ReadableStream<BufferSource>, listening: () => void): Promise<void> {
  let rest = "";
  for await (const text of output.pipeThrough(new TextDecoderStream())) {
    const lines = (rest + text).split("\n");
    rest = lines.pop()!;
    for (const line of lines) {
      if (line === LISTENING_LINE) listening();
      else print(line, Deno.stderr);
    }
  }
}

function startServer(app: ServedApp, items: string[], how: { json: boolean }): Deno.ChildProcess {
  // The app quits when its standard input closes, and so never outlives this command.
  const options: Deno.CommandOptions = { args: [SERVE_ARGUMENT, ...items], stdin: "piped", stdout: "piped" };
  const server = new Deno.Command(app.executable, options).spawn();
  relayOutput(server.stdout, () => announce(app, how));
  return server;
}

export function addServeCommand(program: Command): void {
  const command = program.command("serve").description("run an app with an ordinary browser in place of its windows")
    .argument("[source]", `a built app, or ${SOURCE_HELP}`)
    .argument("[items...]", "files, folders and links to open in it, after --")
    .addHelpText(
      "after",
      examples([
        ["serve site -- notes", "print an address at which the app has a folder open"],
        ["serve Notes.app --port 0 --json", "for a test"],
        ["serve site --host 0.0.0.0 --port 8080", "in a container"],
      ]),
    );
  addSiteFlags(command, { portHelp: "the port to listen on, or 0 for any (default: from the app's id)" })
    .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
    .option("--public-url <url>", "where browsers reach it, if that is another name or port")
    .option("--json", "print the address as one line of JSON")
    .action(async () => {
      const { source, items } = await operandsOf(command);
      const { host, port, publicUrl, json = false, ...flags } = command.opts();
      const { buildServedApp } = await import("../tools/serve/mod.ts");
      const build = (folder: string): Promise<ServedApp> =>
        buildServedApp({ source, ...flags }, { host, port, publicUrl }, folder, terminalReporter());
      await showPreview(items, build, { start: (app, args) => startServer(app, args, { json }) });
    });
}
