/** The app's error log, in the platform's usual place. Logging never throws. */
import { makeFolders, tryStat, writeToFile } from "../../common/system/file_io.ts";
import { engine, fs } from "../../common/system/mod.ts";

/** At this size the log becomes `<name>.1`, replacing the one before. */
const MAX_LOG_BYTES = 512 * 1024;
const MAX_ENTRY_LENGTH = 8192;

let folder: string | undefined;

export function openLog(logFolder: string): void {
  folder = logFolder;
}

export function logPath(): string | undefined {
  return folder && `${folder}/app.log`;
}

function textOf(problem: unknown): string {
  return (typeof problem === "string" ? problem : engine.inspect(problem)).slice(0, MAX_ENTRY_LENGTH);
}

/** Writes to standard error and to the log, and `details` to the log alone. Returns the log's path, if that worked. */
export function logError(problem: unknown, details?: unknown): string | undefined {
  const text = textOf(problem) + (details === undefined ? "" : `\n${textOf(details)}`);
  try {
    console.error("%s", textOf(problem));
  } catch {
    // Standard error is closed.
  }
  const path = logPath();
  if (!folder || !path) return undefined;
  try {
    makeFolders(folder);
    if ((tryStat(path)?.size ?? 0) > MAX_LOG_BYTES) fs.rename(path, `${path}.1`);
    writeToFile(path, new TextEncoder().encode(`${new Date().toISOString()} ${text}\n`), { append: true });
    return path;
  } catch {
    return undefined;
  }
}

/** For the terminal of `dev`. The text may hold control characters, which a terminal would obey. */
export function printForDeveloper(label: string, text: string): void {
  console.log("%s", `[${label}] ${text}`.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD"));
}
