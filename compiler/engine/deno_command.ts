import { stripVTControlCharacters } from "node:util";
import { DENO_SWITCHES, IGNORED_VARIABLES } from "../app/stock_launch.ts";
import { inPrivateFolder } from "../host/programs.ts";
import { exiting } from "../host/temporary_folders.ts";
import { BuildError } from "../reporting/errors.ts";

/** No download needs this long. Without a limit, a firewall that drops packets would hold a build for much longer. */
const TIMEOUT_MS = 180_000;

/** Turns off Deno's colours, and its backtrace, whose numbered lines would be mistaken for an error's causes. */
export const PLAIN_ERRORS = { NO_COLOR: "1", RUST_LIB_BACKTRACE: "0" };

/** The user's own, less whatever would find its way into an engine. */
function denoEnvironment(): Record<string, string> {
  const env = { ...Deno.env.toObject(), ...PLAIN_ERRORS } as Record<string, string>;
  for (const name of IGNORED_VARIABLES) delete env[name];
  for (const name of DENO_SWITCHES) env[name] = "1";
  return env;
}

async function runDeno(args: string[], cwd: string, environment: Record<string, string>): Promise<string> {
  const env = { ...denoEnvironment(), ...environment };
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  const signal = AbortSignal.any([timeout, exiting]);
  const options: Deno.CommandOptions = { args, cwd, env, clearEnv: true, stdin: "null", signal };
  const result = await new Deno.Command(Deno.execPath(), options).output();
  if (timeout.aborted) throw new BuildError(`no result after ${TIMEOUT_MS / 1000} seconds`);
  if (result.success) return new TextDecoder().decode(result.stdout);
  const lines = stripVTControlCharacters(new TextDecoder().decode(result.stderr)).trim().split("\n");
  const root = lines.findLast((line) => /^\s*(error|\d+): /.test(line)) ?? lines.at(-1)!;
  throw new BuildError(root.replace(/^\s*(error|\d+): /, "").trim() || `deno ${args[0]} failed`);
}

/** Runs the Deno that runs us, in a new empty folder that `use` may fill and read. A release has no such Deno. */
export function inScratchFolder<T>(
  use: (folder: string, deno: (...args: string[]) => Promise<string>) => Promise<T>,
  environment: Record<string, string> = {},
): Promise<T> {
  return inPrivateFolder((folder) => use(folder, (...args) => runDeno(args, folder, environment)));
}
