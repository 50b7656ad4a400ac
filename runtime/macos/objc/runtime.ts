/** The C functions of the Objective-C runtime and of libSystem that the shell calls. */
import { bindFunctions } from "../../ffi/calls.ts";
import { NULL, type Pointer } from "../../ffi/types.ts";
import { system } from "./system.ts";
import { BOOL, bytes, cText, id, idOrNil, int32, pointer, rawSelector, uint, uint32, VOID } from "./types.ts";

export const C_FUNCTIONS = {
  _Block_copy: [pointer, pointer],
  _Block_release: [VOID, pointer],
  calloc: [pointer, uint, uint],
  class_addMethod: [BOOL, id, rawSelector, pointer, cText],
  class_addProtocol: [BOOL, id, pointer],
  class_getInstanceMethod: [pointer, id, rawSelector],
  class_getMethodImplementation: [pointer, id, rawSelector],
  method_setImplementation: [pointer, pointer, pointer],
  objc_allocateClassPair: [idOrNil, id, cText, uint],
  objc_autoreleasePoolPop: [VOID, pointer],
  objc_autoreleasePoolPush: [pointer],
  objc_getClass: [idOrNil, cText],
  objc_getProtocol: [pointer, cText],
  objc_registerClassPair: [VOID, id],
  proc_listallpids: [int32, bytes, int32],
  proc_pidfdinfo: [int32, int32, int32, int32, bytes, int32],
  proc_pidinfo: [int32, int32, int32, uint, bytes, int32],
  proc_pidpath: [int32, int32, bytes, uint32],
  sel_registerName: [rawSelector, cText],
} as const;

export const objc = bindFunctions((name) => system().symbol(name), C_FUNCTIONS);

/** What `lsof` learns about processes and their sockets from. */
export const libproc: Pick<typeof objc, Extract<keyof typeof objc, `proc_${string}`>> = objc;

export function classNamed(name: string): Pointer {
  const found = objc.objc_getClass(name);
  if (found === NULL) throw new Error(`The system has no class ${name}`);
  return found;
}

/** Frees what `action` autoreleases. An object that must outlive it needs retaining. */
export function withPool<T>(action: () => T): T {
  const pool = objc.objc_autoreleasePoolPush();
  try {
    return action();
  } finally {
    objc.objc_autoreleasePoolPop(pool);
  }
}
