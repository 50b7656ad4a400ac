/** The command line. Each command loads the compiler's parts only when it runs. */
import { Command, CommanderError } from "commander";
import { GENERATOR } from "../common/manifest/mod.ts";
import { BuildError, InputError, reasonOf } from "../compiler/reporting/errors.ts";
import project from "../deno.json" with { type: "json" };
import { addBuildCommand } from "./build.ts";
import { addCompletionsCommand } from "./completions.ts";
import { addDevCommand } from "./dev.ts";
import { addDoctorCommand } from "./doctor.ts";
import { CommandFailed, EXIT } from "./exit_codes.ts";
import { examples } from "./help.ts";
import { addInitCommand } from "./init.ts";
import { addInspectCommand } from "./inspect.ts";
import { addKeygenCommand } from "./keygen.ts";
import { addRunCommand } from "./run.ts";
import { addSelftestCommand } from "./selftest.ts";
import { addServeCommand } from "./serve.ts";
import { printError } from "./terminal.ts";
import { addVerifyCommand } from "./verify.ts";

const COMMANDS = [
  addBuildCommand,
  addRunCommand,
  addDevCommand,
  addServeCommand,
  addInitCommand,
  addKeygenCommand,
  addInspectCommand,
  addVerifyCommand,
  addDoctorCommand,
  addSelftestCommand,
  addCompletionsCommand,
];

export function createProgram(): Command {
  const program = new Command(GENERATOR).description("Turn an HTML file or folder into a signed macOS app.")
    .version(project.version).showHelpAfterError("Add --help for the commands and their flags.").exitOverride()
    // Positional options keep `build --version 2.0` from being taken for the tool's own --version flag.
    .enablePositionalOptions()
    .addHelpText(
      "after",
      examples([
        ["init notes", "start a new app"],
        ["dev notes", "work on it"],
        ["build notes --zip", "make an app to hand out"],
        ["build --help", "see every flag of a command"],
      ]),
    );
  for (const add of COMMANDS) add(program);
  // A command without an app to give a version still tells the tool's.
  for (const command of program.commands) {
    if (!command.options.some(({ long }) => long === "--version")) command.version(project.version);
  }
  return program;
}

/** Runs one command and returns its exit code. */
export async function runCli(args: string[]): Promise<number> {
  try {
    await createProgram().parseAsync(args, { from: "user" });
    return EXIT.done;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    if (error instanceof CommandFailed) return EXIT.failed;
    if (error instanceof BuildError) printError(error.message);
    else if (Deno.env.get("HTMLTOAPP_TRACE")) printError(Deno.inspect(error));
    else printError(`${reasonOf(error)}. Set HTMLTOAPP_TRACE=1 to see where this came from.`);
    return error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}
