/** Completes a Linux app folder whose manifest and site are in place. */
import { RESOURCES } from "../../common/manifest/mod.ts";
import { EXECUTABLE_MODE, writeAppFile } from "../app/files.ts";
import { desktopFileName, LINUX_STOCK_ENGINE, RESOURCES_FOLDER } from "../app/layout.ts";
import { DENO_ARGUMENTS, DENO_SWITCHES, IGNORED_VARIABLES } from "../app/stock_launch.ts";
import type { UnfinishedApp } from "../app/staged_app.ts";
import { partsOf } from "../bytes/binary.ts";
import { desktopEntry } from "./desktop_entry.ts";

/** It does what the boot library does on macOS. `deno` refuses to start in a folder that is gone. */
const STOCK_LAUNCHER = `#!/bin/sh
self=$(readlink -f "$0")
export ${DENO_SWITCHES.map((name) => `${name}=1`).join(" ")}
unset ${IGNORED_VARIABLES.join(" ")}
[ "$PWD" -ef . ] || cd /
exec "\${self%/*}/${LINUX_STOCK_ENGINE}" ${DENO_ARGUMENTS.join(" ")} \\
  "\${self%/*}/${RESOURCES_FOLDER.linux}/${RESOURCES.runtime}" "$@"
`;

export async function finishFolder({ root, manifest, engine, writeProgram }: UnfinishedApp): Promise<void> {
  await writeProgram(partsOf(engine.binaries[0]));
  if (engine.kind === "stock") writeAppFile(root, manifest.executable, STOCK_LAUNCHER, EXECUTABLE_MODE);
  writeAppFile(root, desktopFileName(manifest.id), await desktopEntry(manifest), EXECUTABLE_MODE);
}
