/** What the selftest needs from the system that it runs on. */
import type { BuildResult } from "../../compiler/build.ts";

export interface Launch {
  app: BuildResult;
  /** Files and links for the app to open. */
  items: readonly string[];
  /** The file that receives the app's standard error. */
  errorFile: string;
}

export interface Crash {
  path: string;
  headline: string;
  summary: string;
}

/** Whose crashes count, and from when. */
export interface CrashSubject {
  id: string;
  executable: string;
  since: Date;
}

export interface Desktop {
  /** Starts the app as its user would, and runs until the app ends. */
  launchCommand(launch: Launch): string[];
  /** Hands a file or a link to the app while it runs. */
  openCommand(app: BuildResult, item: string): string[];
  /** Needed where killing the launch command leaves the app running. */
  killApp?(app: BuildResult): void;
  /** Why one of the two commands failed. */
  failureOf(output: Deno.CommandOutput, appErrors: string): string;
  /** The folders that the system keeps for an app, besides the app's own. */
  systemFolders(id: string): string[];
  /** The crash reports that the system has written. With `wait`, it waits some seconds for the first. */
  crashes?(subject: CrashSubject, options: { wait: boolean }): Promise<Crash[]>;
  versions(): { system: string; webKit: string };
}

export function orUnknown(findVersion: () => string | undefined): string {
  try {
    return findVersion() || "unknown";
  } catch {
    return "unknown";
  }
}
