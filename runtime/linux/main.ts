/** Where a Linux app starts, on the main thread and again in its Worker. */
import { RESOURCES } from "../../common/manifest/mod.ts";
import { WEBKIT_GTK } from "../../common/system/libraries.ts";
import { engine, ffi } from "../../common/system/mod.ts";
import { bundledApp } from "../launch/bundled.ts";
import { launch } from "../launch/mod.ts";
import { requestedProgram, runProgram } from "../launch/other_programs.ts";
import { isTrial, prepareProcess, runTrial } from "../process/mod.ts";
import { isWorker, serveWorker } from "../worker/mod.ts";
import { createShell, createWorkerShell, showFatalError } from "./mod.ts";
import { webkit } from "./webkit.ts";

const RESOURCES_FROM_EXECUTABLE = "resources";

/** It needs no display. A machine that only builds may well lack WebKitGTK, which says nothing about the engine. */
function tryLibraries(): string | undefined {
  try {
    ffi.load(WEBKIT_GTK.file);
  } catch (error) {
    return (error as Error).message;
  }
  webkit.webkit_web_view_get_type();
}

const program = requestedProgram(["--install", RESOURCES.installer], ["--uninstall", RESOURCES.installer]);
prepareProcess();
if (isTrial()) runTrial(bundledApp(RESOURCES_FROM_EXECUTABLE), tryLibraries);
else if (isWorker()) serveWorker(createWorkerShell);
else if (program) await runProgram(program, bundledApp(RESOURCES_FROM_EXECUTABLE));
else {
  await engine.saveCodeCache();
  await launch({ ...bundledApp(RESOURCES_FROM_EXECUTABLE), createShell, showFatalError });
}
