import { NULL, type Pointer } from "../ffi/types.ts";
import type { Accelerator, MenuEntry, MenuItem, NamedKey } from "../shell/mod.ts";
import { NSApplication } from "./declarations/appkit.ts";
import { NSObject } from "./declarations/foundation.ts";
import {
  KEY_CHARACTERS as KEYS,
  NSControlStateValueOn,
  NSEventModifierFlags,
  NSMenu,
  NSMenuItem,
  RESPONDER_ACTIONS,
} from "./declarations/menus.ts";
import { target, TARGET_ACTION } from "./objc/delegates.ts";

const NAMED_KEYS: Record<NamedKey, number> = {
  Enter: KEYS.NSCarriageReturnCharacter,
  Tab: KEYS.NSTabCharacter,
  Escape: 0x1B,
  Backspace: KEYS.NSBackspaceCharacter,
  Delete: KEYS.NSDeleteFunctionKey,
  Up: KEYS.NSUpArrowFunctionKey,
  Down: KEYS.NSDownArrowFunctionKey,
  Left: KEYS.NSLeftArrowFunctionKey,
  Right: KEYS.NSRightArrowFunctionKey,
  Home: KEYS.NSHomeFunctionKey,
  End: KEYS.NSEndFunctionKey,
  PageUp: KEYS.NSPageUpFunctionKey,
  PageDown: KEYS.NSPageDownFunctionKey,
};

function keyEquivalent({ key }: Accelerator): string {
  if ([...key].length === 1) return key;
  return String.fromCharCode(NAMED_KEYS[key as NamedKey] ?? KEYS.NSF1FunctionKey + Number(key.slice(1)) - 1);
}

function modifierMask({ shift, control, alt, meta }: Accelerator): number {
  const { Shift, Control, Option, Command } = NSEventModifierFlags;
  return (shift ? Shift : 0) | (control ? Control : 0) | (alt ? Option : 0) | (meta ? Command : 0);
}

/** Builds one menu at a time, and runs the actions of the one built last. */
export class MenuBuilder {
  /** The items' actions, by tag. No tag is used twice, since an earlier menu may still be open. */
  readonly #actions = new Map<number, () => void>();
  #lastTag = 0;
  #target?: Pointer;
  #services?: Pointer;

  /** The menu is autoreleased. */
  build(entries: MenuEntry[]): Pointer {
    this.#actions.clear();
    return this.#menu("", entries);
  }

  #menu(title: string, entries: MenuEntry[]): Pointer {
    const menu = NSObject.autorelease(NSMenu["initWithTitle:"](NSMenu["+alloc"](), title));
    for (const entry of entries) {
      if (entry === "separator") NSMenu["addItem:"](menu, NSMenuItem["+separatorItem"]());
      else NSMenu["addItem:"](menu, entry.managed === "services" ? this.#servicesItem(entry) : this.#item(entry));
      if (entry !== "separator" && entry.alternate) NSMenu["addItem:"](menu, this.#alternateItem(entry));
    }
    return menu;
  }

  #item(given: MenuItem): Pointer {
    // AppKit enables items by itself, and disables one that does nothing.
    const { title, accelerator, checked, managed } = given;
    const { action, submenu }: Partial<MenuItem> = given.disabled ? {} : given;
    const selector = typeof action === "string" ? RESPONDER_ACTIONS[action] : action ? TARGET_ACTION : null;
    const init = NSMenuItem["initWithTitle:action:keyEquivalent:"];
    const item = NSObject.autorelease(
      init(NSMenuItem["+alloc"](), title, selector, accelerator ? keyEquivalent(accelerator) : ""),
    );
    if (accelerator) NSMenuItem["setKeyEquivalentModifierMask:"](item, modifierMask(accelerator));
    if (checked) NSMenuItem["setState:"](item, NSControlStateValueOn);
    if (typeof action === "function") {
      this.#target ??= target((chosen) => this.#actions.get(NSMenuItem.tag(chosen))?.());
      NSMenuItem["setTarget:"](item, this.#target);
      this.#actions.set(++this.#lastTag, action);
      NSMenuItem["setTag:"](item, this.#lastTag);
    }
    if (submenu) {
      // The menu bar shows a submenu's title, and not its item's.
      const menu = this.#menu(title, submenu);
      const application = NSApplication["+sharedApplication"]();
      NSMenuItem["setSubmenu:"](item, menu);
      if (managed === "services") NSApplication["setServicesMenu:"](application, menu);
      if (managed === "help") NSApplication["setHelpMenu:"](application, menu);
      if (managed === "windows") NSApplication["setWindowsMenu:"](application, menu);
    }
    return item;
  }

  /** An item has one shortcut, so a hidden twin takes the other. */
  #alternateItem(entry: MenuItem): Pointer {
    const item = this.#item({ ...entry, accelerator: entry.alternate });
    NSMenuItem["setHidden:"](item, true);
    NSMenuItem["setAllowsKeyEquivalentWhenHidden:"](item, true);
    return item;
  }

  /**
   * AppKit goes on filling the first Services menu that it was given, so that item moves from menu to menu. Emacs too makes
   * one, and `mac_fill_menubar` moves it: https://github.com/jdtsmith/emacs-mac/blob/189247cbd6/src/macappkit.m
   */
  #servicesItem(entry: MenuItem): Pointer {
    const item = this.#services ??= NSObject.retain(this.#item(entry));
    const parent = NSMenuItem.menu(item);
    if (parent !== NULL) NSMenu["removeItem:"](parent, item);
    return item;
  }
}
