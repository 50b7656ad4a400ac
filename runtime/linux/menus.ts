import { bindFunctions } from "../ffi/calls.ts";
import { none, NULL, type Pointer, ptr, str, u32 } from "../ffi/types.ts";
import type { Accelerator, MenuEntry, MenuItem, NamedKey } from "../shell/mod.ts";
import { type NativeCommands, windowListItems } from "./app/window_list.ts";
import { after, connect, takeList } from "./glib.ts";
import { gtk } from "./gtk.ts";
import { bool, gtkSymbol } from "./libraries.ts";
import { lastInputTime } from "./screens.ts";

const c = bindFunctions(gtkSymbol, {
  gdk_keyval_from_name: [u32, str],
  gdk_unicode_to_keyval: [u32, u32],
  gtk_check_menu_item_new_with_label: [ptr, str],
  gtk_check_menu_item_set_active: [none, ptr, bool],
  gtk_check_menu_item_set_draw_as_radio: [none, ptr, bool],
  gtk_menu_attach_to_widget: [none, ptr, ptr, ptr],
  gtk_menu_item_new_with_label: [ptr, str],
  gtk_menu_item_set_submenu: [none, ptr, ptr],
  gtk_menu_new: [ptr],
  gtk_menu_popup: [none, ptr, ptr, ptr, ptr, ptr, u32, u32],
  gtk_menu_shell_append: [none, ptr, ptr],
  gtk_separator_menu_item_new: [ptr],
  gtk_widget_add_accelerator: [none, ptr, str, ptr, u32, u32, u32],
  gtk_widget_is_sensitive: [bool, ptr],
  gtk_widget_set_sensitive: [none, ptr, bool],
});

const GDK_MODIFIERS = { shift: 1 << 0, control: 1 << 2, alt: 1 << 3, meta: 1 << 26 } as const;
const GDK_KEY_NAMES: Partial<Record<NamedKey, string>> = {
  Enter: "Return",
  Backspace: "BackSpace",
  PageUp: "Page_Up",
  PageDown: "Page_Down",
};
/** On macOS the keypad types the same characters as the main keys. GDK has other names for them. */
const KEYPAD_NAMES: Record<string, string> = { "+": "KP_Add", "-": "KP_Subtract", "0": "KP_0" };
const GTK_ACCEL_VISIBLE = 1;

/** What a menu's items work through. */
export interface MenuWiring {
  accelerators: Pointer;
  commands: NativeCommands;
}

/** An accelerator group that belongs to no window, since a popup menu only displays its shortcuts. */
let popupAccelerators = NULL;

function keyvalsOf(key: string): number[] {
  if ([...key].length > 1) return [c.gdk_keyval_from_name(GDK_KEY_NAMES[key as NamedKey] ?? key)];
  const keyval = c.gdk_unicode_to_keyval(key.codePointAt(0)!);
  return key in KEYPAD_NAMES ? [keyval, c.gdk_keyval_from_name(KEYPAD_NAMES[key])] : [keyval];
}

/** Adds an item's shortcuts. The menu shows only the first. */
function addAccelerators(item: Pointer, group: Pointer, accelerators: Accelerator[]): void {
  let flags = GTK_ACCEL_VISIBLE;
  for (const accelerator of accelerators) {
    const modifiers = Object.entries(GDK_MODIFIERS)
      .reduce((mask, [name, bit]) => accelerator[name as keyof typeof GDK_MODIFIERS] ? mask | bit : mask, 0);
    for (const keyval of keyvalsOf(accelerator.key)) {
      c.gtk_widget_add_accelerator(item, "activate", group, keyval, modifiers, flags);
      flags = 0;
    }
  }
  // By itself GTK ignores the shortcuts of a menu bar that is hidden.
  connect(item, "can-activate-accel", [bool], () => c.gtk_widget_is_sensitive(item));
}

function createSubmenu({ submenu = [], managed }: MenuItem, wiring: MenuWiring): Pointer {
  const menu = fillMenu(c.gtk_menu_new(), submenu, wiring);
  // As AppKit does, list the windows when the menu opens: titles change far more often than that.
  if (managed === "windows") {
    connect(menu, "show", [none], () => void fillMenu(menu, [...submenu, "separator", ...windowListItems()], wiring));
  }
  return menu;
}

function createItem(entry: MenuItem, wiring: MenuWiring): Pointer {
  const { title, action, accelerator, alternate, submenu, disabled, checked, isRadio } = entry;
  const item = checked === undefined
    ? c.gtk_menu_item_new_with_label(title)
    : c.gtk_check_menu_item_new_with_label(title);
  if (checked) c.gtk_check_menu_item_set_active(item, true);
  if (isRadio) c.gtk_check_menu_item_set_draw_as_radio(item, true);
  if (disabled) c.gtk_widget_set_sensitive(item, false);
  if (submenu) c.gtk_menu_item_set_submenu(item, createSubmenu(entry, wiring));
  if (accelerator) addAccelerators(item, wiring.accelerators, alternate ? [accelerator, alternate] : [accelerator]);
  const perform = typeof action === "string" ? wiring.commands[action] : action;
  if (perform) connect(item, "activate", [none], () => perform());
  return item;
}

/** Replaces the items of a menu or a menu bar. */
export function fillMenu(menu: Pointer, entries: MenuEntry[], wiring: MenuWiring): Pointer {
  for (const old of takeList(gtk.gtk_container_get_children(menu))) gtk.gtk_widget_destroy(old);
  for (const entry of entries) {
    const item = entry === "separator" ? c.gtk_separator_menu_item_new() : createItem(entry, wiring);
    c.gtk_menu_shell_append(menu, item);
    gtk.gtk_widget_show(item);
  }
  return menu;
}

/** The menu opens beside a status icon, or else at the pointer. */
export function popUpMenu(
  entries: MenuEntry[],
  commands: NativeCommands,
  { window, statusIcon = NULL }: { window?: Pointer; statusIcon?: Pointer },
  closed: () => void,
): void {
  popupAccelerators ||= gtk.gtk_accel_group_new();
  const menu = fillMenu(c.gtk_menu_new(), entries, { accelerators: popupAccelerators, commands });
  // The chosen item is activated only after the menu has hidden.
  function finish(): void {
    after(0, () => {
      gtk.gtk_widget_destroy(menu);
      closed();
    });
  }
  if (window) c.gtk_menu_attach_to_widget(menu, window, NULL);
  // The newer functions want the event that caused the menu, which a page's call does not have. Without its time, the
  // end of that click would close the menu again.
  const position = statusIcon === NULL ? NULL : gtkSymbol("gtk_status_icon_position_menu");
  c.gtk_menu_popup(menu, NULL, NULL, position, statusIcon, 0, lastInputTime());
  // It does not open while another program holds the pointer.
  if (gtk.gtk_widget_get_visible(menu)) connect(menu, "hide", [none], finish);
  else finish();
}
