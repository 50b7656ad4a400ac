/** GLib, GObject and GIO: the functions that the shell calls, signals and run-loop sources. */
import { bindFunctions, nativeCallback } from "../ffi/calls.ts";
import {
  buffer,
  type Callback,
  i32,
  i64,
  memoryAt,
  none,
  NULL,
  type Pointer,
  ptr,
  type Signature,
  str,
  u32,
  u64,
} from "../ffi/types.ts";
import type { Cancel } from "../shell/mod.ts";
import { bool, gtkSymbol } from "./libraries.ts";

export const glib = bindFunctions(gtkSymbol, {
  g_action_group_activate_action: [none, ptr, str, ptr],
  g_action_map_add_action: [none, ptr, ptr],
  g_application_activate: [none, ptr],
  g_application_get_is_remote: [bool, ptr],
  g_application_new: [ptr, str, u32],
  g_application_register: [bool, ptr, ptr, ptr],
  g_application_get_dbus_connection: [ptr, ptr],
  g_bytes_new: [ptr, buffer, u64],
  g_bytes_unref: [none, ptr],
  g_dbus_connection_flush_sync: [bool, ptr, ptr, ptr],
  g_error_free: [none, ptr],
  g_error_new_literal: [ptr, u32, i32, str],
  g_free: [none, ptr],
  g_idle_add_full: [u32, i32, ptr, ptr, ptr],
  g_io_error_quark: [u32],
  g_list_free: [none, ptr],
  g_memory_input_stream_new_from_bytes: [ptr, ptr],
  g_object_ref: [ptr, ptr],
  g_object_unref: [none, ptr],
  g_object_weak_ref: [none, ptr, ptr, ptr],
  g_set_application_name: [none, str],
  g_set_prgname: [none, str],
  g_signal_connect_data: [u64, ptr, str, ptr, ptr, ptr, u32],
  g_signal_handlers_disconnect_matched: [u32, ptr, u32, u32, u32, ptr, ptr, ptr],
  g_simple_action_new: [ptr, str, str],
  g_slist_free: [none, ptr],
  g_spawn_async: [bool, ptr, buffer, ptr, u32, ptr, ptr, ptr, buffer],
  g_strdup: [ptr, str],
  g_source_remove: [bool, u32],
  g_timeout_add: [u32, u32, ptr, ptr],
  g_type_name_from_instance: [str, ptr],
  g_unix_fd_add: [u32, i32, u32, ptr, ptr],
  g_unix_input_stream_new: [ptr, i32, bool],
  g_unix_signal_add: [u32, i32, ptr, ptr],
  close: [i32, i32],
  socketpair: [i32, i32, i32, i32, buffer],
  write: [i64, i32, buffer, u64],
});

export const G_PRIORITY_DEFAULT = 0;
const G_CONNECT_SWAPPED = 2;
const G_SIGNAL_MATCH_FUNC = 1 << 3;
const G_IO_OUT = 4;
const G_IO_CLOSED = 8 | 16;

/**
 * Signal handlers, by their connection's user data. GLib reports when a connection ends, at the latest with its
 * instance.
 */
const handlers = new Map<Pointer, (...args: never[]) => unknown>();
const forgetHandler = nativeCallback([none, ptr], (key) => void handlers.delete(key));
/** A native callback lives for good, so all connections to one signal share one. */
const signalCallbacks = new Map<string, Pointer>();
let lastKey = NULL;

function signalCallback(signal: string, [result, _instance, ...parameters]: Signature): Pointer {
  const name = [signal, result.native, ...parameters.map(({ native }) => native)].join();
  const call = (key: Pointer, ...args: never[]): unknown => handlers.get(key)!(...args);
  const callback = signalCallbacks.get(name) ?? nativeCallback([result, ptr, ...parameters], call as never);
  signalCallbacks.set(name, callback);
  return callback;
}

/** `signature` is the signal's, starting with the instance. It may stop short of the last parameters. */
export function connect<const S extends Signature>(
  instance: Pointer,
  signal: string,
  signature: S,
  handler: Callback<S>,
): void {
  handlers.set(++lastKey, (...args) => (handler as (...args: unknown[]) => unknown)(instance, ...args));
  // Swapped, the user data comes first, where it can be found whatever the signal's parameters are.
  const callback = signalCallback(signal, signature);
  glib.g_signal_connect_data(instance, signal, callback, lastKey, forgetHandler, G_CONNECT_SWAPPED);
}

/** Undoes every `connect` to an instance. */
export function disconnectAll(instance: Pointer): void {
  for (const callback of signalCallbacks.values()) {
    glib.g_signal_handlers_disconnect_matched(instance, G_SIGNAL_MATCH_FUNC, 0, 0, NULL, callback, NULL);
  }
}

/** The items of a `GList` or a `GSList`. */
export function itemsOf(list: Pointer): Pointer[] {
  const items: Pointer[] = [];
  for (let link = list; link !== NULL; link = memoryAt(link).getBigUint64(8)) items.push(memoryAt(link).getBigUint64());
  return items;
}

/** The items of a `GList` or a `GSList` that the caller owns. The list is freed. */
export function takeList(list: Pointer, free: (list: Pointer) => void = glib.g_list_free): Pointer[] {
  const items = itemsOf(list);
  free(list);
  return items;
}

/** Reads a C string that the caller owns, and frees it. */
export function takeString(owned: Pointer): string {
  const text = memoryAt(owned).getCString();
  glib.g_free(owned);
  return text;
}

/** Calls `use` with a null-terminated `char **` that is valid during the call. */
export function withStringVector<T>(texts: string[], use: (vector: BigUint64Array) => T): T {
  const copies = texts.map((text) => glib.g_strdup(text));
  try {
    return use(BigUint64Array.of(...copies, NULL));
  } finally {
    for (const copy of copies) glib.g_free(copy);
  }
}

/** The message of a `GError`, which follows two 32-bit fields. */
export function messageOf(error: Pointer): string {
  return memoryAt(memoryAt(error).getBigUint64(8)).getCString();
}

export function takeError(error: Pointer): string {
  const message = messageOf(error);
  glib.g_error_free(error);
  return message;
}

export function memoryStream(bytes: Uint8Array): Pointer {
  const copy = glib.g_bytes_new(bytes, bytes.length);
  const stream = glib.g_memory_input_stream_new_from_bytes(copy);
  glib.g_bytes_unref(copy);
  return stream;
}

/** One-time actions, by the user data of the callback that runs them. */
const actions = new Map<Pointer, (argument: never) => void>();

function keyFor(action: (argument: never) => void): Pointer {
  actions.set(++lastKey, action);
  return lastKey;
}

function fire(key: Pointer, argument?: unknown): boolean {
  const action = actions.get(key)!;
  actions.delete(key);
  action(argument as never);
  return false;
}

const onTimeout = nativeCallback([bool, ptr], fire);
const onWritable = nativeCallback(
  [bool, i32, u32, ptr],
  (_, condition, key) => fire(key, (condition & G_IO_CLOSED) !== 0),
);
const onFreed = nativeCallback([none, ptr], (key) => void fire(key));
/** The `GAsyncReadyCallback` that goes with a key from `whenReady`. */
export const onAsyncReady: Pointer = nativeCallback([none, ptr, ptr, ptr], (_, result, key) => void fire(key, result));
/** The `GtkClipboardReceivedFunc` for a key from `whenReady`. Its signature is that of a `GAsyncReadyCallback`. */
export const onDataReady: Pointer = onAsyncReady;

export function after(milliseconds: number, action: () => void): Cancel {
  const key = keyFor(() => action());
  const source = glib.g_timeout_add(milliseconds, onTimeout, key);
  return () => void (actions.delete(key) && glib.g_source_remove(source));
}

/** Calls `action` once, when a socket has room or its reader has gone. */
export function whenWritable(descriptor: number, action: (readerGone: boolean) => void): void {
  glib.g_unix_fd_add(descriptor, G_IO_OUT | G_IO_CLOSED, onWritable, keyFor(action));
}

/** Calls `action` when the last reference to an object has gone. */
export function whenFreed(object: Pointer, action: () => void): void {
  glib.g_object_weak_ref(object, onFreed, keyFor(action));
}

/** Gives the user data for an asynchronous call. `action` gets its `GAsyncResult`. */
export function whenReady(action: (result: Pointer) => void): Pointer {
  return keyFor(action);
}
