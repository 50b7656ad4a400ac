/** Tells the core what the view shows: its document, title and history, and how a page asked for it. */
import { bindFunctions } from "../../ffi/calls.ts";
import { buffer, i32, memoryAt, none, type Pointer, ptr, str, u32 } from "../../ffi/types.ts";
import type { WebViewEvents, WindowFeatures } from "../../shell/mod.ts";
import { connect, disconnectAll, messageOf } from "../glib.ts";
import { gtk, intPair } from "../gtk.ts";
import { bool, webkitSymbol } from "../libraries.ts";

const c = bindFunctions(webkitSymbol, {
  gtk_widget_get_toplevel: [ptr, ptr],
  webkit_network_error_quark: [u32],
  webkit_policy_error_quark: [u32],
  webkit_web_view_can_go_back: [bool, ptr],
  webkit_web_view_can_go_forward: [bool, ptr],
  webkit_web_view_get_back_forward_list: [ptr, ptr],
  webkit_web_view_get_title: [str, ptr],
  webkit_web_view_get_uri: [str, ptr],
  webkit_web_view_get_window_properties: [ptr, ptr],
  webkit_window_properties_get_geometry: [none, ptr, buffer],
});

export const WEBKIT_LOAD_COMMITTED = 2;
const WEBKIT_NETWORK_ERROR_CANCELLED = 302;
const WEBKIT_POLICY_ERROR_FRAME_LOAD_INTERRUPTED_BY_POLICY_CHANGE = 102;

/** A `GError` starts with its domain and its code. */
function isCancellation(error: Pointer): boolean {
  const domain = memoryAt(error).getUint32();
  const code = memoryAt(error).getInt32(4);
  if (domain === c.webkit_network_error_quark()) return code === WEBKIT_NETWORK_ERROR_CANCELLED;
  return domain === c.webkit_policy_error_quark() &&
    code === WEBKIT_POLICY_ERROR_FRAME_LOAD_INTERRUPTED_BY_POLICY_CHANGE;
}

/** Only a size shows that the page wants a popup. What it did not give is zero, or what the window has already. */
function featuresOf(view: Pointer): WindowFeatures {
  const geometry = new Int32Array(4);
  c.webkit_window_properties_get_geometry(c.webkit_web_view_get_window_properties(view), geometry);
  const present = [0, 0, ...intPair((a, b) => gtk.gtk_window_get_size(c.gtk_widget_get_toplevel(view), a, b))];
  const [x, y, width, height] = [...geometry].map((value, index) =>
    value && value !== present[index] ? value : undefined
  );
  return { isPopup: width !== undefined || height !== undefined, x, y, width, height };
}

export function relayPageState(view: Pointer, events: WebViewEvents): void {
  let wasReady = false;

  function reportHistory(): void {
    events.historyChanged({
      back: c.webkit_web_view_can_go_back(view),
      forward: c.webkit_web_view_can_go_forward(view),
    });
  }

  connect(view, "load-changed", [none, ptr, i32], (_, stage) => {
    if (stage === WEBKIT_LOAD_COMMITTED) events.committed(c.webkit_web_view_get_uri(view) ?? "");
  });
  connect(view, "load-failed", [bool, ptr, i32, str, ptr], (_view, stage, _url, error) => {
    if (stage < WEBKIT_LOAD_COMMITTED) events.loadFailed(isCancellation(error) ? undefined : messageOf(error));
    // Returning true keeps WebKit's error page from replacing the app.
    return true;
  });
  connect(view, "notify::title", [none], () => events.titleChanged(c.webkit_web_view_get_title(view) ?? ""));
  connect(c.webkit_web_view_get_back_forward_list(view), "changed", [none], reportHistory);
  connect(view, "ready-to-show", [none], () => {
    // The signal is emitted twice for a form.
    if (!wasReady) events.featuresKnown(featuresOf(view));
    wasReady = true;
  });
  connect(view, "close", [none], () => events.closedByScript());
  connect(view, "web-process-terminated", [none], () => events.crashed());
}

export function stopRelayingPageState(view: Pointer): void {
  disconnectAll(c.webkit_web_view_get_back_forward_list(view));
}
