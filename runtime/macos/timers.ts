/** Deferred work goes through the run loop. The main dispatch queue would stand still under a menu or a dialog. */
import { NULL, type Pointer } from "../ffi/types.ts";
import type { Cancel } from "../shell/mod.ts";
import { NSRunLoop, NSRunLoopCommonModes, NSTimer } from "./declarations/foundation.ts";
import { target, TARGET_ACTION } from "./objc/delegates.ts";

/** The pending actions, by timer. The run loop keeps a timer alive for as long as it is here. */
const pending = new Map<Pointer, { action: () => void }>();
let timerTarget: Pointer | undefined;

function fire(timer: Pointer): void {
  const entry = pending.get(timer);
  pending.delete(timer);
  entry?.action();
}

/** In the default mode, a timer waits for as long as a menu or a modal dialog is open. */
export function after(milliseconds: number, action: () => void, mode: Pointer = NSRunLoopCommonModes()): Cancel {
  timerTarget ??= target(fire);
  const create = NSTimer["+timerWithTimeInterval:target:selector:userInfo:repeats:"];
  const timer = create(milliseconds / 1000, timerTarget, TARGET_ACTION, NULL, false);
  const entry = { action };
  NSRunLoop["addTimer:forMode:"](NSRunLoop["+mainRunLoop"](), timer, mode);
  pending.set(timer, entry);
  return () => {
    // Once this timer has fired, a new one may have its address.
    if (pending.get(timer) !== entry) return;
    pending.delete(timer);
    NSTimer.invalidate(timer);
  };
}
