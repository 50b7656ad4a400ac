import { fileURLToPath } from "node:url";
import { PROJECT } from "../support/files.ts";
import { output } from "../support/process.ts";

const PACKAGE = "@nativescript/macos-node-api";

/** Reads a file of the npm package that holds Apple's declarations. It is data here, and none of its code runs. */
export function readSdkFile(path) {
  const read = () => Deno.readFileSync(fileURLToPath(new URL(path, import.meta.resolve(PACKAGE))));
  try {
    return read();
  } catch {
    output(Deno.execPath(), ["cache", "--quiet", "--config=tests/deno.dev.json", PACKAGE], { cwd: PROJECT });
    return read();
  }
}
