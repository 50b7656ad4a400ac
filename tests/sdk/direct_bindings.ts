/** The C functions that code for a Mac binds through `Libc` or `Deno.dlopen`, outside the shell's tables. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { listFiles } from "../../compiler/host/folders.ts";
import { PROJECT } from "../support/files.ts";

const FOLDERS = ["bridge/", "cli/", "common/", "compiler/", "runtime/", "tools/"];
/** A function without parameters is called the same way everywhere. */
const BINDING = /(\w+): \{\s*parameters: (\[[^\]]+\]),\s*result: "(\w+)"/g;

/** As a table of signatures, result first. */
export function bindingsIn(source) {
  const bindings = [...source.matchAll(BINDING)];
  assert.equal(
    bindings.length,
    source.match(/\bparameters: \[(?!\])/g)?.length ?? 0,
    "A binding has a form that is unknown",
  );
  return Object.fromEntries(
    bindings.map(([, name, parameters, result]) => [
      name,
      [result, ...parameters.match(/\w+/g)].map((native) => ({ native })),
    ]),
  );
}

export function directBindings() {
  const sources = FOLDERS.flatMap((folder) => listFiles(PROJECT, folder))
    .filter((path) => path.endsWith(".ts") && !path.startsWith("runtime/linux/"))
    .map((path) => Deno.readTextFileSync(join(PROJECT, path)));
  return bindingsIn(sources.filter((source) => /Deno\.dlopen\(|class Libc/.test(source)).join("\n"));
}
