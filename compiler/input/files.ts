/** Reads the files and folders that a user points at, with errors that say what to do. */
import { statOrNothing } from "../../common/system/file_io.ts";
import type { FileStatus } from "../../common/system/interface/fs.ts";
import { InputError, LimitError, reasonOf } from "../reporting/errors.ts";
import { INPUT_LIMITS } from "./limits.ts";

const TOO_LARGE_FIXES = {
  page: "Move what it embeds into files of their own.",
  json: "Check that it is the right file.",
  rules: "Merge its rules with *, or leave it out with --exclude.",
  image: "Use an image of 1024×1024 pixels.",
} as const;

export function unreadable(path: string, cause: unknown): InputError {
  const fix = cause instanceof Deno.errors.NotFound
    ? "Check the path."
    : "Make it readable, or leave it out with --exclude.";
  return new InputError(`Cannot read "${path}": ${reasonOf(cause)}. ${fix}`, { cause });
}

/** Returns the status of a path that the user gave, or nothing if no file is there. */
export function statInput(path: string): FileStatus | undefined {
  try {
    return statOrNothing(path);
  } catch (cause) {
    throw unreadable(path, cause);
  }
}

/** Reads a file that the user gave us, which as a `kind` may have only so many bytes. */
export function readInput(path: string, kind: keyof typeof TOO_LARGE_FIXES = "page"): Uint8Array {
  try {
    const { isFile, size } = Deno.statSync(path);
    const limit = INPUT_LIMITS[kind];
    if (!isFile) throw new InputError(`"${path}" is not a regular file. Check the path.`);
    if (size > limit) {
      throw new LimitError(`"${path}" is over the limit of ${limit / 2 ** 20} MiB. ${TOO_LARGE_FIXES[kind]}`);
    }
    return Deno.readFileSync(path);
  } catch (cause) {
    throw cause instanceof InputError ? cause : unreadable(path, cause);
  }
}

export function listFolder(path: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(path)].sort((a, b) => a.name < b.name ? -1 : 1);
  } catch (cause) {
    throw unreadable(path, cause);
  }
}
