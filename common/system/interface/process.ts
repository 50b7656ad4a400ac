/** The app's own process, and the programs that it starts. */

export interface ThisProcess {
  /** "darwin" or "linux". Only `operating_systems.ts` looks at it. */
  os(): string;
  arch(): "x86_64" | "aarch64";
  pid(): number;
  uid(): number | null;
  /** Those after the program's name. */
  args(): string[];
  executable(): string;
  cwd(): string;
  env(name: string): string | undefined;
  setEnv(name: string, value: string): void;
  exit(status: number): never;
  /** The listener runs in `exit`, but not when native code ends the process. */
  onExit(listener: () => void): void;
}

export interface ProgramOutput {
  success: boolean;
  stdout: Uint8Array;
  stderr: Uint8Array;
}

export interface DetachedProgram {
  /** Throws if the program has ended. */
  kill(): void;
  /** Closes the program's input, and waits for it to end. */
  finish(): Promise<void>;
}

/** Each fails with an error code if the program cannot be started. */
export interface ChildProcesses {
  /** Runs a program with no input. It is ended once the time is up. */
  run(path: string, args: string[], timeoutMs: number): Promise<ProgramOutput>;
  runSync(path: string, args: string[]): ProgramOutput;
  /**
   * Starts a program in `/`, in a session of its own. Its input is a pipe that closes when this process ends, however
   * that happens, or when the result is collected.
   */
  spawnDetached(path: string, args: string[]): DetachedProgram;
}
