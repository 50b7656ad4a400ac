import { cString } from "../../../common/system/libc.ts";
import { memoryAt } from "../../../runtime/ffi/types.ts";
import { c, symbol } from "./libraries.ts";

// Left to itself, GNUstep would take Deno's arguments for documents.
const programName = cString("App");
const argv = BigUint64Array.of(Deno.UnsafePointer.value(Deno.UnsafePointer.of(programName)), 0n);
c.GSInitializeProcess(1, argv, memoryAt(symbol("environ")).getBigUint64());
c.objc_autoreleasePoolPush();
