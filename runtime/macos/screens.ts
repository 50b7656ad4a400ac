/** AppKit's y grows up from the bottom of the primary screen, and the core's down from its top. */
import type { Rect, Screen } from "../shell/mod.ts";
import { NSScreen } from "./declarations/appkit.ts";

/** Converts a y coordinate in either direction. */
export function flipped(y: number): number {
  const [primary] = NSScreen["+screens"]();
  return (primary === undefined ? 0 : NSScreen.frame(primary).height) - y;
}

export function fromAppKit({ x, y, width, height }: Rect): Rect {
  return { x: Math.round(x), y: Math.round(flipped(y + height)), width: Math.round(width), height: Math.round(height) };
}

export function listScreens(): Screen[] {
  return NSScreen["+screens"]().map((screen, index) => ({
    bounds: fromAppKit(NSScreen.frame(screen)),
    workArea: fromAppKit(NSScreen.visibleFrame(screen)),
    scale: NSScreen.backingScaleFactor(screen),
    primary: index === 0,
  }));
}
