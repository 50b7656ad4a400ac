/**
 * Entering or leaving full screen takes about a second. A second toggle meanwhile can leave a phantom window, so Electron
 * holds that back, and closing too: see `SetFullScreen` and `Close` in
 * https://github.com/electron/electron/blob/96f3996d8d/shell/browser/native_window_mac.mm
 */
import { NULL } from "../../ffi/types.ts";
import type { Cancel } from "../../shell/mod.ts";
import { NSWindow, NSWindowStyleMask } from "../declarations/appkit.ts";
import { after } from "../timers.ts";
import type { Views } from "./views.ts";

/** A transition counts as over after this long, since AppKit may ignore a toggle without telling the delegate. */
const TRANSITION_LIMIT_MS = 5000;

interface FullScreenEvents {
  transitionWillBegin(): void;
  /** No transition is under way any more, and none is wanted. */
  transitionsEnded(): void;
}

export class MacFullScreen {
  /** What to do once the transition is over. */
  #wanted?: boolean;
  /** Present during a transition. */
  #cancelEnd?: Cancel;

  /** For the window's delegate. The end is acted on in a later turn, since that may free the delegate. */
  readonly delegateMethods = {
    "windowWillEnterFullScreen:": () => this.#begin(),
    "windowWillExitFullScreen:": () => this.#endAfter(TRANSITION_LIMIT_MS),
    "windowDidEnterFullScreen:": () => this.#endAfter(0),
    "windowDidExitFullScreen:": () => this.#endAfter(0),
    "windowDidFailToEnterFullScreen:": () => this.#endAfter(0),
    "windowDidFailToExitFullScreen:": () => this.#endAfter(0),
  };

  constructor(private readonly views: Views, private readonly events: FullScreenEvents) {}

  get isOn(): boolean {
    return (NSWindow.styleMask(this.views.window) & NSWindowStyleMask.FullScreen) !== 0;
  }

  get isInTransition(): boolean {
    return this.#cancelEnd !== undefined;
  }

  get isOnOrInTransition(): boolean {
    return this.isOn || this.isInTransition;
  }

  set(isOn: boolean): void {
    if (this.isInTransition) {
      this.#wanted = isOn;
    } else if (isOn !== this.isOn) {
      // The delegate may hear of the transition only later.
      this.#begin();
      NSWindow["toggleFullScreen:"](this.views.window, NULL);
    }
  }

  forgetRequest(): void {
    this.#wanted = undefined;
  }

  #begin(): void {
    this.#endAfter(TRANSITION_LIMIT_MS);
    this.events.transitionWillBegin();
  }

  #endAfter(milliseconds: number): void {
    this.#cancelEnd?.();
    this.#cancelEnd = after(milliseconds, () => {
      const wanted = this.#wanted;
      this.#cancelEnd = undefined;
      this.#wanted = undefined;
      if (wanted !== undefined) this.set(wanted);
      if (!this.isInTransition) this.events.transitionsEnded();
    });
  }
}
