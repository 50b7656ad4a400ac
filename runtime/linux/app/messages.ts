/**
 * Receives what pages post to `webkit.messageHandlers`. Every call of the bridge passes through here, so the functions
 * are declared with types that need no converting.
 */
import { ANSWER_AS_ERROR, MESSAGE_HANDLER } from "../../../bridge/protocol/messages.ts";
import { cString } from "../../../common/system/libc.ts";
import { WEBKIT_GTK } from "../../../common/system/libraries.ts";
import { bindLeafFunctions, nativeCallback } from "../../ffi/calls.ts";
import { buffer, i32, memoryAt, none, NULL, type Pointer, ptr } from "../../ffi/types.ts";
import type { WebEvents } from "../../shell/mod.ts";
import { glib } from "../glib.ts";
import { bool } from "../libraries.ts";
import { webkit } from "../webkit.ts";

const c = bindLeafFunctions(WEBKIT_GTK.file, {
  g_free: [none, ptr],
  g_object_ref: [ptr, ptr],
  g_object_unref: [none, ptr],
  jsc_value_get_context: [ptr, ptr],
  jsc_value_is_string: [i32, ptr],
  jsc_value_new_string: [ptr, ptr, buffer],
  jsc_value_to_string: [ptr, ptr],
  webkit_script_message_reply_ref: [ptr, ptr],
  webkit_script_message_reply_return_error_message: [none, ptr, buffer],
  webkit_script_message_reply_return_value: [none, ptr, ptr],
  webkit_script_message_reply_unref: [none, ptr],
});

/** A reused buffer, which spares most answers an allocation. */
const scratch = new Uint8Array(4096);
const MAX_BYTES_A_CHARACTER = 3;
/** Half of the time for which WebKit keeps its context after a message. */
const CONTEXT_IS_CURRENT_MS = 5000;
const encoder = new TextEncoder();

/** Encodes a C string that is valid until the next call. */
function briefCString(text: string): Uint8Array {
  if (text.length * MAX_BYTES_A_CHARACTER >= scratch.length) return cString(text);
  const { written } = encoder.encodeInto(text, scratch);
  scratch[written] = 0;
  return scratch;
}

/** Text with a NUL ends there. JSON has none. */
function textOf(value: Pointer): string | undefined {
  if (!c.jsc_value_is_string(value)) return undefined;
  const owned = c.jsc_value_to_string(value);
  const text = memoryAt(owned).getCString();
  c.g_free(owned);
  return text;
}

/**
 * Call once.
 *
 * WebKit reads an answer in a JavaScript context that it shares between all messages, and replaces that context after
 * ten seconds without use. A string from the old context corrupts the new one's heap, and the app crashes some time
 * later. So an answer is made in the newest message's context. After a pause nothing gives the current context, so the
 * answer then travels as the text of an error, which needs none. See `sendValue` and `SharedJSContextWK` in
 * https://github.com/WebKit/WebKit/blob/main/Source/WebKit/UIProcess/API/glib/WebKitUserContentManager.cpp and
 * https://github.com/WebKit/WebKit/blob/main/Source/WebKit/Shared/API/APISerializedScriptValue.cpp.
 */
export function receiveMessages(content: Pointer, events: WebEvents): void {
  let context = NULL;
  let lastMessageAt = 0;

  function followContextOf(value: Pointer): void {
    lastMessageAt = performance.now();
    const newest = c.jsc_value_get_context(value);
    if (newest === context) return;
    if (context !== NULL) c.g_object_unref(context);
    context = c.g_object_ref(newest);
  }

  function answer(reply: Pointer, json: string): void {
    if (performance.now() - lastMessageAt < CONTEXT_IS_CURRENT_MS) {
      const value = c.jsc_value_new_string(context, briefCString(json));
      c.webkit_script_message_reply_return_value(reply, value);
      c.g_object_unref(value);
    } else {
      c.webkit_script_message_reply_return_error_message(reply, cString(ANSWER_AS_ERROR + json));
    }
    c.webkit_script_message_reply_unref(reply);
  }

  const onMessage = nativeCallback([bool, ptr, ptr, ptr], (_, value, reply) => {
    followContextOf(value);
    c.webkit_script_message_reply_ref(reply);
    events.message(textOf(value), (json) => answer(reply, json));
    return true;
  });
  const signal = `script-message-with-reply-received::${MESSAGE_HANDLER}`;
  glib.g_signal_connect_data(content, signal, onMessage, NULL, NULL, 0);
  webkit.webkit_user_content_manager_register_script_message_handler_with_reply(content, MESSAGE_HANDLER, null);
}
