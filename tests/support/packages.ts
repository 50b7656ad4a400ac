/** The npm packages of the tool and of its tests, as their lock files name them. */
import { join } from "node:path";
import { PROJECT } from "./files.ts";

const readLock = (path) => JSON.parse(Deno.readTextFileSync(join(PROJECT, path)));

export const TOOL_LOCK = readLock("deno.lock");
export const TEST_LOCK = readLock("tests/deno.dev.lock");

/** Takes `name@version`, with or without `npm:` before it. */
export const packageName = (id) => /^(?:npm:)?(@?[^@]+)/.exec(id)[1];

export const TEST_ONLY_PACKAGES = TEST_LOCK.workspace.dependencies.map(packageName);
