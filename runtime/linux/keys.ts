/**
 * As on macOS, the page sees a key before the menus do, and WebKit sends a key that the page left alone round again.
 * WebKitGTK keeps the keys that scroll, though, even with Alt and nothing to scroll. For those a script reports instead.
 */
import type { KeyPress } from "../../bridge/typing.ts";
import { bindFunctions } from "../ffi/calls.ts";
import { buffer, i32, none, type Pointer, ptr, str, u32 } from "../ffi/types.ts";
import type { StartScript } from "../webkit/start_scripts.ts";
import { connect } from "./glib.ts";
import { bool, webkitSymbol } from "./libraries.ts";

const c = bindFunctions(webkitSymbol, {
  gdk_event_get_keyval: [bool, ptr, buffer],
  gdk_event_get_state: [bool, ptr, buffer],
  gdk_event_get_time: [u32, ptr],
  gdk_keyval_to_unicode: [u32, u32],
  gtk_accel_groups_activate: [bool, ptr, u32, u32],
  gtk_window_activate_key: [bool, ptr, ptr],
  gtk_window_propagate_key_event: [bool, ptr, ptr],
  jsc_value_to_int32: [i32, ptr],
  webkit_javascript_result_get_js_value: [ptr, ptr],
  webkit_user_content_manager_register_script_message_handler: [bool, ptr, str],
});

const HANDLER = "htmltoappUnusedKey";
const GDK_CONTROL_MASK = 1 << 2;
const GDK_MOD1_MASK = 1 << 3;
/** GDK's keyvals by the DOM's `keyCode`: Page Up, Page Down, End, Home, and the four arrows. */
const SCROLLING_KEYS = new Map([
  [33, 0xFF55],
  [34, 0xFF56],
  [35, 0xFF57],
  [36, 0xFF50],
  [37, 0xFF51],
  [38, 0xFF52],
  [39, 0xFF53],
  [40, 0xFF54],
]);

/** It runs in any site's frame. A report that a frame forges can only let through the key that was really pressed. */
export const UNUSED_KEY_SCRIPT: StartScript = {
  mainFrameOnly: false,
  source: `addEventListener("keydown", (event) => {
    if (!event.isTrusted || !event.altKey) return;
    setTimeout(() => event.defaultPrevented || webkit.messageHandlers.${HANDLER}.postMessage(event.keyCode));
  }, true);`,
};

/** The last key, if it was pressed with Alt and the page has it. */
let pending: { window: Pointer; keyval: number; modifiers: number } | undefined;

function keyOf(event: Pointer): { keyval: number; modifiers: number } {
  const keyval = new Uint32Array(1);
  const modifiers = new Uint32Array(1);
  c.gdk_event_get_keyval(event, keyval);
  c.gdk_event_get_state(event, modifiers);
  return { keyval: keyval[0], modifiers: modifiers[0] };
}

function remember(window: Pointer, event: Pointer): void {
  const key = keyOf(event);
  pending = key.modifiers & GDK_MOD1_MASK ? { window, ...key } : undefined;
}

export function keyPressOf(event: Pointer): KeyPress {
  const { keyval, modifiers } = keyOf(event);
  const codePoint = c.gdk_keyval_to_unicode(keyval);
  return {
    character: codePoint === 0 ? "" : String.fromCodePoint(codePoint),
    isShortcut: (modifiers & (GDK_CONTROL_MASK | GDK_MOD1_MASK)) !== 0,
    timestamp: c.gdk_event_get_time(event),
  };
}

export function relayKeys(window: Pointer): void {
  connect(window, "key-press-event", [bool, ptr, ptr], (_, event) => {
    if (c.gtk_window_propagate_key_event(window, event)) remember(window, event);
    else c.gtk_window_activate_key(window, event);
    return true;
  });
}

/** Call before the window is destroyed. */
export function forgetKeys(window: Pointer): void {
  if (pending?.window === window) pending = undefined;
}

/** Hears `UNUSED_KEY_SCRIPT`, and hands its key to the menus. */
export function receiveUnusedKeys(content: Pointer): void {
  connect(content, `script-message-received::${HANDLER}`, [none, ptr, ptr], (_, result) => {
    const keyCode = c.jsc_value_to_int32(c.webkit_javascript_result_get_js_value(result));
    if (!pending || pending.keyval !== SCROLLING_KEYS.get(keyCode)) return;
    const { window, keyval, modifiers } = pending;
    pending = undefined;
    c.gtk_accel_groups_activate(window, keyval, modifiers);
  });
  c.webkit_user_content_manager_register_script_message_handler(content, HANDLER);
}
