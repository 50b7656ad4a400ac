import { ffi } from "../../../common/system/mod.ts";
import { createWorkerShell } from "../../../runtime/macos/mod.ts";
import { useSystem } from "../../../runtime/macos/objc/system.ts";
import { serveWorker } from "../../../runtime/worker/mod.ts";
import "../stand_ins/notifications.ts";
import { symbol } from "./libraries.ts";
import { gnustepSystem } from "./system.ts";

// Linux's C library has no copyfile(3), so that of glue.c stands in.
const copyfile = symbol("copyfile");
const { findSymbol } = ffi;
ffi.findSymbol = (library, name) => name === "copyfile" ? copyfile : findSymbol(library, name);

useSystem(gnustepSystem({ isWorker: true }));
serveWorker(createWorkerShell);
