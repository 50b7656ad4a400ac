/** Objects that the app offers on the session bus. */
import { ffi } from "../../common/system/mod.ts";
import { bindFunctions, nativeCallback } from "../ffi/calls.ts";
import { none, NULL, type Pointer, ptr, str, u32 } from "../ffi/types.ts";
import { connectionTo } from "./dbus.ts";
import { gtkSymbol } from "./libraries.ts";
import { unpack, variant } from "./variants.ts";

const c = bindFunctions(gtkSymbol, {
  g_bus_watch_name_on_connection: [u32, ptr, str, u32, ptr, ptr, ptr, ptr],
  g_dbus_connection_register_object: [u32, ptr, str, ptr, ptr, ptr, ptr, ptr],
  g_dbus_method_invocation_return_dbus_error: [none, ptr, str, str],
  g_dbus_method_invocation_return_value: [none, ptr, ptr],
  g_dbus_node_info_lookup_interface: [ptr, ptr, str],
  g_dbus_node_info_new_for_xml: [ptr, str, ptr],
});

/** A `GDBusInterfaceVTable` has three functions, and padding. */
const VTABLE_SLOTS = 11;

/** GDBus checks each call against the types that are given here. */
export interface BusObject {
  path: string;
  interface: string;
  properties: Record<string, { type: string; get(): Pointer }>;
  /** `call` gives the reply's values, if it has any, or an error for the caller. */
  methods: Record<string, { takes: string[]; gives?: string[]; call(...args: never[]): Pointer[] | Error | void }>;
  signals: Record<string, string[]>;
}

const vtables: BigUint64Array[] = [];

function argumentsXml(types: string[], direction: "in" | "out"): string {
  return types.map((type) => `<arg type="${type}" direction="${direction}"/>`).join("");
}

function introspectionOf({ interface: name, properties, methods, signals }: BusObject): string {
  const members = [
    ...Object.entries(properties).map(([key, { type }]) => `<property name="${key}" type="${type}" access="read"/>`),
    ...Object.entries(methods).map(([key, { takes, gives = [] }]) =>
      `<method name="${key}">${argumentsXml(takes, "in")}${argumentsXml(gives, "out")}</method>`
    ),
    ...Object.entries(signals).map(([key, types]) => `<signal name="${key}">${argumentsXml(types, "out")}</signal>`),
  ];
  return `<node><interface name="${name}">${members.join("")}</interface></node>`;
}

/** Exports an object for the life of the process. There must be a session bus. */
export function exportObject(object: BusObject): void {
  const onCall = nativeCallback(
    [none, ptr, ptr, ptr, ptr, str, ptr, ptr],
    (_connection, _sender, _path, _interface, method, args, invocation) => {
      const result = object.methods[method!].call(...unpack(args) as never[]);
      if (result instanceof Error) {
        c.g_dbus_method_invocation_return_dbus_error(invocation, "org.freedesktop.DBus.Error.Failed", result.message);
      } else {
        c.g_dbus_method_invocation_return_value(invocation, variant.tuple(result ?? []));
      }
    },
  );
  const onGet = nativeCallback(
    [ptr, ptr, ptr, ptr, ptr, str],
    (_connection, _sender, _path, _interface, property) => object.properties[property!].get(),
  );
  const vtable = new BigUint64Array(new ArrayBuffer(VTABLE_SLOTS * BigUint64Array.BYTES_PER_ELEMENT));
  vtable.set([onCall, onGet]);
  vtables.push(vtable);
  const node = c.g_dbus_node_info_new_for_xml(introspectionOf(object), NULL);
  const info = c.g_dbus_node_info_lookup_interface(node, object.interface);
  const address = ffi.addressOf(vtable);
  c.g_dbus_connection_register_object(connectionTo("session"), object.path, info, address, NULL, NULL, NULL);
}

/** Calls `listener` soon, and then whenever the name gains or loses its owner. There must be a session bus. */
export function watchName(name: string, listener: (isOwned: boolean) => void): void {
  const appeared = nativeCallback([none], () => listener(true));
  const vanished = nativeCallback([none], () => listener(false));
  c.g_bus_watch_name_on_connection(connectionTo("session"), name, 0, appeared, vanished, NULL, NULL);
}
