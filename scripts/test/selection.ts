/** Which test files a run takes, and in which order. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { isInside } from "../../common/paths.ts";
import type { TaskArguments } from "./arguments.ts";

export const ARM64_FOLDER = "tests/arm64";

/** The files that `deno task test:slow` runs. docs/testing.md says why each is here. */
export const SLOW = [
  ARM64_FOLDER,
  "tests/cli/app_archives_test.ts",
  "tests/cli/engines_test.ts",
  "tests/cli/macos/mac_update_test.ts",
  "tests/cli/release/npm_test.ts",
  "tests/cli/release/package_test.ts",
  "tests/cli/release/release_test.ts",
  "tests/cli/zip_cache_test.ts",
  "tests/cocoa",
  "tests/faults",
  "tests/window/backend/loop_test.ts",
  "tests/window/idle_bridge_test.ts",
  "tests/window/endings_test.ts",
  "tests/window/endless_saves_test.ts",
  "tests/window/many_windows_test.ts",
  "tests/window/files/open_files_test.ts",
  "tests/window/updates_test.ts",
];

/** These start first, so that a run does not end with one long file and idle cores. In a folder, larger files lead. */
export const LONGEST_FIRST = [
  ARM64_FOLDER,
  "tests/cocoa",
  "tests/cli/release/npm_test.ts",
  "tests/cli/release/package_test.ts",
  "tests/cli/release/release_test.ts",
  "tests/docs/tutorial_test.ts",
  "tests/window/endings_test.ts",
  "tests/window/examples_test.ts",
  "tests/window/idle_bridge_test.ts",
  "tests/window/many_windows_test.ts",
  "tests/window/updates_test.ts",
  "tests/window/files/viewer_test.ts",
  "tests/cli/macos/macos_bundle_test.ts",
  "tests/window",
  "tests/browser",
  "tests/cli",
];

/** A file stands for itself, and a folder for the test files below it. */
export function testFilesAt(path: string): string[] {
  if (!existsSync(path)) return [];
  if (statSync(path).isFile()) return [relative(".", path)];
  const names = readdirSync(path, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith("_test.ts")).map((name) => relative(".", join(path, name)));
}

function rankOf(file: string): number {
  const index = LONGEST_FIRST.findIndex((path) => isInside(path, file));
  return index === -1 ? LONGEST_FIRST.length : index;
}

function isSlow(file: string): boolean {
  return SLOW.some((path) => isInside(path, file));
}

/** Paths take the place of the task's own choice, so they may name slow files too. */
export function selectFiles({ slow, paths }: TaskArguments): string[] {
  const files = paths.length > 0
    ? [...new Set(paths.flatMap(testFilesAt))]
    : testFilesAt("tests").filter((file) => isSlow(file) === slow);
  return files.sort((a, b) => rankOf(a) - rankOf(b) || statSync(b).size - statSync(a).size);
}
