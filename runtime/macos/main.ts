/** Where a macOS app starts, on the main thread and again in its Worker. */
import { engine } from "../../common/system/mod.ts";
import { bundledApp } from "../launch/bundled.ts";
import { launch } from "../launch/mod.ts";
import { requestedProgram, runProgram } from "../launch/other_programs.ts";
import { isTrial, prepareProcess, runTrial } from "../process/mod.ts";
import { isWorker, serveWorker } from "../worker/mod.ts";
import { createShell, createWorkerShell, showFatalError } from "./mod.ts";
import { classNamed } from "./objc/runtime.ts";
import { appleSystem, useSystem } from "./objc/system.ts";

const RESOURCES_FROM_EXECUTABLE = "../Resources";

/** It sends no message, and so needs no window server: a build over SSH has none. Every Mac has these classes. */
function tryLibraries(): undefined {
  classNamed("NSApplication");
  classNamed("WKWebView");
}

const program = requestedProgram();
prepareProcess();
useSystem(appleSystem());
if (isTrial()) runTrial(bundledApp(RESOURCES_FROM_EXECUTABLE), tryLibraries);
else if (isWorker()) serveWorker(createWorkerShell);
else if (program) await runProgram(program, bundledApp(RESOURCES_FROM_EXECUTABLE));
else {
  await engine.saveCodeCache();
  await launch({ ...bundledApp(RESOURCES_FROM_EXECUTABLE), createShell, showFatalError });
}
