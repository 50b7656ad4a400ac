/** A window takes time to enter or leave full screen. A scene says when it is done, with `finishTransition`. */
import { extend, make, original, stateOf } from "../host/define.ts";
import { nil, send, tell } from "../host/objc.ts";
import { require } from "../host/violation.ts";
import "./panels.ts";

const RESIZABLE = 8;
const FULL_SCREEN = 1 << 14;

export const isFullScreen = (window) => (send(window, "styleMask") & FULL_SCREEN) !== 0;
export const isInTransition = (window) => stateOf(window).transition !== undefined;

function tellDelegate(window, selector, argument = make("NSObject")) {
  const state = stateOf(window);
  state.isTellingDelegate = true;
  tell(send(window, "delegate"), "NSWindowDelegate", selector, argument);
  state.isTellingDelegate = false;
}

/** AppKit gives up on a transition that meets a gesture or another animation. */
export function* finishTransition(window, { fails = false } = {}) {
  yield () => isInTransition(window);
  const state = stateOf(window);
  const { transition } = state;
  state.transition = undefined;
  if (fails) state.styleMask ^= FULL_SCREEN;
  if (fails) tellDelegate(window, `windowDidFailTo${transition}FullScreen:`, window);
  else tellDelegate(window, `windowDid${transition}FullScreen:`);
}

const close = original("NSWindow", "close");
const orderOut = original("NSWindow", "orderOut:");
const setContentSize = original("NSWindow", "setContentSize:");

// The rules are those that Electron's `native_window_mac.mm` and tao's `window.rs` keep.
extend("NSWindow", {
  "toggleFullScreen:"(state) {
    require(!state.transition, "toggleFullScreen: was sent during a transition, which can leave a phantom window");
    const transition = isFullScreen(state.object) ? "Exit" : "Enter";
    tellDelegate(state.object, `windowWill${transition}FullScreen:`);
    require(state.styleMask & RESIZABLE, "A window that cannot be resized does not fill the screen");
    require(send(state.object, "level") === 0, "A window above the normal level does not enter full screen");
    state.transition = transition;
    state.styleMask ^= FULL_SCREEN;
  },
  "setStyleMask:"(state, mask) {
    require(!state.transition && !isFullScreen(state.object), "A window's style was changed in full screen");
    state.styleMask = mask;
  },
  "setContentSize:"({ object, transition }, size) {
    require(!transition && !isFullScreen(object), "A window was resized in full screen");
    setContentSize(object, Float64Array.from(size));
  },
  "close"(state) {
    require(!state.transition, "A window was closed while it entered or left full screen");
    require(!state.isTellingDelegate, "A window was closed inside its delegate's method");
    require(send(state.object, "attachedSheet") === nil, "A window was closed while it had a sheet");
    state.isClosed = true;
    close(state.object);
  },
  "orderOut:"({ object, transition, isClosed }, sender) {
    require(
      isClosed || !transition && !isFullScreen(object),
      "A window that hides in full screen leaves a black space",
    );
    require(send(object, "attachedSheet") === nil, "A window was hidden with its sheet, which cannot show again");
    orderOut(object, sender);
  },
});
