/** Completes a Linux app folder whose manifest and site are in place. */
import { RESOURCES } from "../../common/manifest/mod.ts";
import { EXECUTABLE_MODE } from "../app/files.ts";
import type { StagedApp } from "../app/staged_app.ts";
import { DENO_ARGUMENTS, DENO_SWITCHES, IGNORED_VARIABLES } from "../app/stock_launch.ts";
import { partsOf } from "../bytes/binary.ts";
import { desktopEntry } from "./desktop_entry.ts";
import { desktopFileName, LINUX_RESOURCES, LINUX_STOCK_ENGINE } from "./layout.ts";

/** Gives stock `deno` its arguments. It leaves a working folder that is gone, where `deno` refuses to start. */
const STOCK_LAUNCHER = `#!/bin/sh
self=$(readlink -f "$0")
export ${DENO_SWITCHES.map((name) => `${name}=1`).join(" ")}
unset ${IGNORED_VARIABLES.join(" ")}
[ "$PWD" -ef . ] || cd /
exec "\${self%/*}/${LINUX_STOCK_ENGINE}" ${DENO_ARGUMENTS.join(" ")} \\
  "\${self%/*}/${LINUX_RESOURCES}/${RESOURCES.runtime}" "$@"
`;

export async function finishFolder(app: StagedApp): Promise<void> {
  const { manifest, engine } = app;
  await app.writeEngine(partsOf(engine.binaries[0]));
  if (engine.kind === "stock") app.write(manifest.executable, STOCK_LAUNCHER, EXECUTABLE_MODE);
  app.write(desktopFileName(manifest.id), await desktopEntry(manifest), EXECUTABLE_MODE);
}
