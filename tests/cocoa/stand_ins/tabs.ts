/** Window tabs, and the overview that View > Show All Tabs opens. */
import { rawFunction } from "../../../runtime/ffi/calls.ts";
import { allocateBlock } from "../../../runtime/macos/objc/blocks.ts";
import { extend, OLDEST_MACOS, stateOf } from "../host/define.ts";
import { c } from "../host/libraries.ts";
import { callbackOf, nil, send } from "../host/objc.ts";
import { require, violation } from "../host/violation.ts";

const VOID = [{ kind: "void" }];
const DISALLOWED = 2;

export const tabOverview = { isOpen: false };

// A private class, which is why the SDK cannot give its types. The oldest system stands for one that lacks it.
const ANIMATE = c.sel_registerName("startGridAnimation:completionHandler:");
const gridView = OLDEST_MACOS
  ? nil
  : c.objc_allocateClassPair(c.objc_getClass("NSObject"), "NSVisualTabPickerGridView", 0);
if (gridView !== nil) {
  const raise = callbackOf(
    VOID,
    4,
    () => violation("AppKit raises an exception as it animates a new tab in the overview"),
  );
  c.class_addMethod(gridView, ANIMATE, raise, "v@:@^v");
  c.objc_registerClassPair(gridView);
}

const closeOverview = callbackOf(VOID, 1, () => void (tabOverview.isOpen = false));

function animateOverview() {
  const view = send(send(gridView, "new"), "autorelease");
  const animate = rawFunction(c.objc_msg_lookup(view, ANIMATE), { result: "void", parameters: Array(4).fill("u64") });
  animate(view, ANIMATE, nil, allocateBlock(closeOverview, []));
}

extend("NSWindow", {
  "addTabbedWindow:ordered:"(state, other) {
    require(other !== state.object, "A window was made a tab of itself");
    require(stateOf(other).tabbingMode !== DISALLOWED, "A window that allows no tabs was made one");
    stateOf(other).tabOf = state.object;
    if (tabOverview.isOpen) animateOverview();
  },
});
