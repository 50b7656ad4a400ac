/** Other programs: finding them on the user's PATH, running them and stopping them. */
import { join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { tryStat } from "../../common/system/file_io.ts";
import { BuildError, reasonOf } from "../reporting/errors.ts";
import { exiting, takeWaitingSignals, temporaryFolder } from "./temporary_folders.ts";

export function findTool(name: string): string | undefined {
  return (Deno.env.get("PATH") ?? "").split(":").filter(Boolean).map((folder) => resolve(folder, name)).find((path) => {
    const info = tryStat(path);
    return info?.isFile && (info.mode! & 0o111) !== 0;
  });
}

const PART_OF_MACOS = "It is part of macOS: put /usr/bin on PATH.";
export const TOOL_FIXES = {
  codesign: PART_OF_MACOS,
  ditto: PART_OF_MACOS,
  hdiutil: PART_OF_MACOS,
  security: PART_OF_MACOS,
  tar: "Install it with your system's package manager.",
  xcrun: "Run xcode-select --install.",
  rcodesign: "Run cargo install apple-codesign, or download a release of it.",
} as const;

const FIRST_RETRY_PAUSE_MS = 1000;

type ToolOutput = Pick<Deno.CommandOutput, "success" | "stdout" | "stderr">;

export interface ToolResult {
  success: boolean;
  stdout: string;
  /** Standard output and standard error together, without secrets or colour codes. */
  printed: string;
}

export interface ToolOptions {
  env?: Record<string, string>;
  /** Text that must not be shown, even if the tool prints it. */
  secrets?: string[];
}

export interface RunOptions {
  cwd?: string;
  /** Runs the tool again if its output matches `when`. Each pause is twice the one before. */
  retry?: { when: RegExp; attempts: number };
}

/** An external program. Its arguments are never shown, since they may hold a secret. */
export class Tool {
  readonly #path: string;

  /** @throws {BuildError} If it is not on PATH. `purpose` says what needs it. */
  constructor(readonly name: keyof typeof TOOL_FIXES, purpose: string, readonly options: ToolOptions = {}) {
    const path = findTool(name);
    if (!path) throw new BuildError(`${purpose} needs ${name}, which is not on PATH. ${TOOL_FIXES[name]}`);
    this.#path = path;
  }

  async #output(args: string[], cwd?: string): Promise<ToolOutput> {
    const options: Deno.CommandOptions = { cwd, env: this.options.env, stdin: "null", signal: exiting };
    if (this.name !== "hdiutil") return await new Deno.Command(this.#path, { ...options, args }).output();
    // hdiutil's helper can hold a pipe open for ever. See hdiutil_retry in https://github.com/create-dmg/create-dmg
    return await inPrivateFolder(async (folder) => {
      const log = join(folder, "log");
      const redirected = ["-c", 'exec "$@" > "$0" 2>&1', log, this.#path, ...args];
      const { success, stderr } = await new Deno.Command("/bin/sh", { ...options, args: redirected }).output();
      return { success, stdout: Deno.readFileSync(log), stderr };
    });
  }

  async attempt(args: string[], cwd?: string): Promise<ToolResult> {
    const { secrets = [] } = this.options;
    let output: ToolOutput;
    try {
      output = await this.#output(args, cwd);
    } catch (cause) {
      throw new BuildError(`Cannot start "${this.#path}": ${reasonOf(cause)}. ${TOOL_FIXES[this.name]}`, { cause });
    }
    const [stdout, stderr] = [output.stdout, output.stderr].map((bytes) => new TextDecoder().decode(bytes));
    const printed = secrets.filter(Boolean)
      .reduce((text, secret) => text.replaceAll(secret, "***"), stripVTControlCharacters(`${stdout}\n${stderr}`));
    return { success: output.success, stdout, printed: printed.trim() };
  }

  /** Runs the tool from a clean-up at exit, which cannot await. Returns whether the tool succeeded. */
  attemptSync(args: string[]): boolean {
    const silent = { stdin: "null", stdout: "null", stderr: "null" } as const;
    return new Deno.Command(this.#path, { args, env: this.options.env, ...silent }).outputSync().success;
  }

  /** `failure` is the cause and the fix to report if the tool fails. What it printed follows them. */
  async run(args: string[], failure: string, { cwd, retry }: RunOptions = {}): Promise<string> {
    for (let attempts = 1;; attempts++) {
      const { success, stdout, printed } = await this.attempt(args, cwd);
      if (success) return stdout;
      if (!retry?.when.test(printed) || attempts === retry.attempts) throw new ToolError(failure, printed);
      await new Promise((resume) => setTimeout(resume, FIRST_RETRY_PAUSE_MS * 2 ** (attempts - 1)));
    }
  }
}

/** An external program's failure. The message is `summary`, followed by what the program printed. */
export class ToolError extends BuildError {
  constructor(summary: string, readonly printed: string, options?: ErrorOptions) {
    super(printed ? `${summary}\n${printed.replace(/\r/g, "").replace(/^/gm, "  ")}` : summary, options);
  }
}

/** Gives `use` a new folder that only this user can read, and removes it afterwards. */
export async function inPrivateFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const { path, remove } = temporaryFolder("htmltoapp-");
  try {
    return await use(path);
  } finally {
    remove();
    // Ctrl+C also ends a program that `use` ran. It must end this process before that is stored as a failure.
    await takeWaitingSignals();
  }
}

/** Does nothing if the child has ended, which Deno can know before `child.status` settles. */
export function signalChild(child: Deno.ChildProcess, signal: Deno.Signal): void {
  try {
    child.kill(signal);
  } catch (error) {
    // Deno throws a TypeError without a code for a child that has ended, and also for an unknown signal. Only the text
    // tells them apart: https://github.com/denoland/deno/issues/27112
    if (!/already terminated/.test((error as Error).message)) throw error;
  }
}
