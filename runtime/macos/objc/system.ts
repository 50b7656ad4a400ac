/** The two things that tie the shell to Apple's system: where symbols come from, and how a message is sent. */
import type { NativeResult, NativeSignature } from "../../../common/system/interface/ffi.ts";
import { thisProcess } from "../../../common/system/mod.ts";
import { loadLibraries, rawFunction, type SymbolLookup } from "../../ffi/calls.ts";

export interface ObjcSystem {
  symbol: SymbolLookup;
  /** A function of the receiver, the selector and the arguments, for methods of one C signature. */
  sender(definition: NativeSignature): (...args: unknown[]) => unknown;
}

/** Deno links none of these frameworks. The paths exist only in dyld's shared cache, so they cannot be checked first. */
const APPLE_LIBRARIES = [
  "/usr/lib/libobjc.A.dylib",
  "/usr/lib/libSystem.B.dylib",
  ...["Foundation", "AppKit", "WebKit", "UserNotifications", "CoreLocation"].map((name) =>
    `/System/Library/Frameworks/${name}.framework/${name}`
  ),
];

/** Intel returns a struct of over 16 bytes through a hidden first argument, which has an entry point of its own. */
function sendFunctionName(result: NativeResult): string {
  const size = typeof result === "object" ? 8 * result.struct.length : 0;
  return thisProcess.arch() === "x86_64" && size > 16 ? "objc_msgSend_stret" : "objc_msgSend";
}

export function appleSystem(symbol: SymbolLookup = loadLibraries(...APPLE_LIBRARIES)): ObjcSystem {
  return {
    symbol,
    sender: (definition) => rawFunction(symbol(sendFunctionName(definition.result)), definition),
  };
}

let current: ObjcSystem | undefined;

/** Each thread calls this once, before its first message. */
export function useSystem(system: ObjcSystem): void {
  current = system;
}

export function system(): ObjcSystem {
  if (!current) throw new Error("The Objective-C runtime is not loaded");
  return current;
}
