/** Activation tokens. A desktop raises a window only for a token that shows that the user asked for it. */
import { thisProcess } from "../../common/system/mod.ts";
import { bindFunctions } from "../ffi/calls.ts";
import { none, type Pointer, ptr, str } from "../ffi/types.ts";
import type { Cancel } from "../shell/mod.ts";
import { after, glib } from "./glib.ts";
import { gtkSymbol } from "./libraries.ts";

const c = bindFunctions(gtkSymbol, {
  gdk_wayland_display_set_startup_notification_id: [none, ptr, str],
  gtk_widget_get_display: [ptr, ptr],
  gtk_window_set_startup_id: [none, ptr, str],
});

/** A token from an old click would keep a window behind. */
const TOKEN_LIFE_MS = 10_000;

/** What this process was started with. GTK clears the variables as it loads, and uses them for the first window. */
export const launchToken: string | undefined = thisProcess.env("XDG_ACTIVATION_TOKEN") ||
  thisProcess.env("DESKTOP_STARTUP_ID");

let offered: { token: string; cancelExpiry: Cancel } | undefined;

/** Keeps a token for the next window that is shown. */
export function offerToken(token: string): void {
  offered?.cancelExpiry();
  offered = { token, cancelExpiry: after(TOKEN_LIFE_MS, () => offered = undefined) };
}

/** Applies the pending token. Call it just before the window is presented. */
export function spendToken(window: Pointer): void {
  if (!offered) return;
  const { token, cancelExpiry } = offered;
  offered = undefined;
  cancelExpiry();
  const display = c.gtk_widget_get_display(window);
  // On Wayland GTK 3 takes it from the display.
  if (glib.g_type_name_from_instance(display) === "GdkWaylandDisplay") {
    c.gdk_wayland_display_set_startup_notification_id(display, token);
  } else {
    c.gtk_window_set_startup_id(window, token);
  }
}
