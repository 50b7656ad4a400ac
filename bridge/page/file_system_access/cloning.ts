/** Turns cloned handles back into handles, wherever a page receives a cloned value. */
import { adoptHandle } from "./handles.ts";
import type { Access } from "./locator.ts";
import { beforeFirstHandle, locatorOfCopy } from "./records.ts";
import { type Adopt, restoreHandles, wrapGetter, wrapIndexedDbGetters } from "./restoring.ts";
import { hasHadHandle } from "./worker_links.ts";

/** Whether a message may contain handles. One from a port has no origin to check. */
function mayHoldHandles(event: MessageEvent, { frame }: Access): boolean {
  if (!event.isTrusted) return false;
  if (event.target instanceof frame.Worker) return hasHadHandle(event.target);
  return event.origin === "" || event.origin === origin;
}

/** Another window's first handle may arrive before the runtime's `handles.firstCloned` event. */
function mayBeFromOtherWindow({ source, target }: MessageEvent, { frame }: Access): boolean {
  const isBroadcast = frame.BroadcastChannel !== undefined && target instanceof frame.BroadcastChannel;
  return isBroadcast || (source !== null && (source as Window).top !== top);
}

export function keepHandlesThroughCloning(access: Access, mayCopiesExist: () => boolean): void {
  const { frame } = access;
  const adopt: Adopt = (object, copy) => adoptHandle(object, locatorOfCopy(copy, access));
  const restore = (value: unknown): unknown => restoreHandles(value, adopt, { isExpected: mayCopiesExist() });

  wrapIndexedDbGetters(frame, restore);
  wrapGetter(frame.MessageEvent.prototype, "data", (value, event) => {
    if (typeof value !== "object" || !mayHoldHandles(event, access)) return value;
    return restoreHandles(value, adopt, { isExpected: mayCopiesExist() || mayBeFromOtherWindow(event, access) });
  });

  // Safari has `structuredClone` from version 15.4.
  if (!frame.structuredClone) return;
  frame.structuredClone = new Proxy(frame.structuredClone, {
    apply(clone, _, args): unknown {
      let hasHandle = false;
      const copy = beforeFirstHandle(() => hasHandle = true, () => Reflect.apply(clone, frame, args));
      return hasHandle ? restoreHandles(copy, adopt, { isExpected: true }) : copy;
    },
  });
}
