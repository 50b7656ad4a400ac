import { bindFunctions } from "../ffi/calls.ts";
import { buffer, i32, i64, none, type Pointer, ptr, u32 } from "../ffi/types.ts";
import type { Rect, Screen } from "../shell/mod.ts";
import { glib } from "./glib.ts";
import { intPair } from "./gtk.ts";
import { bool, gtkSymbol } from "./libraries.ts";

const c = bindFunctions(gtkSymbol, {
  g_get_monotonic_time: [i64],
  gdk_display_get_default: [ptr],
  gdk_display_get_default_seat: [ptr, ptr],
  gdk_display_get_monitor: [ptr, ptr, i32],
  gdk_display_get_n_monitors: [i32, ptr],
  gdk_get_default_root_window: [ptr],
  gdk_monitor_get_geometry: [none, ptr, buffer],
  gdk_monitor_get_scale_factor: [i32, ptr],
  gdk_monitor_get_workarea: [none, ptr, buffer],
  gdk_monitor_is_primary: [bool, ptr],
  gdk_seat_get_pointer: [ptr, ptr],
  gdk_window_get_device_position: [ptr, ptr, ptr, buffer, buffer, buffer],
  gdk_x11_display_get_user_time: [u32, ptr],
});

const GDK_BUTTON1_MASK = 1 << 8;

function rectOf(monitor: Pointer, read: (monitor: Pointer, rect: Int32Array) => void): Rect {
  const rect = new Int32Array(4);
  read(monitor, rect);
  const [x, y, width, height] = rect;
  return { x, y, width, height };
}

export function listScreens(): Screen[] {
  const display = c.gdk_display_get_default();
  return Array.from(
    { length: c.gdk_display_get_n_monitors(display) },
    (_, index) => c.gdk_display_get_monitor(display, index),
  )
    .sort((a, b) => Number(c.gdk_monitor_is_primary(b)) - Number(c.gdk_monitor_is_primary(a)))
    .map((monitor, index) => ({
      bounds: rectOf(monitor, c.gdk_monitor_get_geometry),
      workArea: rectOf(monitor, c.gdk_monitor_get_workarea),
      scale: c.gdk_monitor_get_scale_factor(monitor),
      primary: index === 0,
    }));
}

export function pointerPosition(): { x: number; y: number; isPressed: boolean } {
  const pointer = c.gdk_seat_get_pointer(c.gdk_display_get_default_seat(c.gdk_display_get_default()));
  const mask = new Uint32Array(1);
  const [x, y] = intPair((a, b) =>
    c.gdk_window_get_device_position(c.gdk_get_default_root_window(), pointer, a, b, mask)
  );
  return { x, y, isPressed: (mask[0] & GDK_BUTTON1_MASK) !== 0 };
}

/**
 * The time of the last input, on the clock of input events. Wayland does not report it, but uses the monotonic clock.
 */
export function lastInputTime(): number {
  const display = c.gdk_display_get_default();
  if (glib.g_type_name_from_instance(display) === "GdkX11Display") return c.gdk_x11_display_get_user_time(display);
  return Math.floor(c.g_get_monotonic_time() / 1000) % 2 ** 32;
}
