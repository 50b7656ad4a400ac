/**
 * Tells the core of each key on its way to the page. DuckDuckGo's web view hears `keyDown:` in the same way, and wry's
 * `performKeyEquivalent:`, through which a key with Command comes.
 * https://github.com/duckduckgo/macos-browser/blob/main/DuckDuckGo/Tab/View/WebView.swift
 * https://github.com/tauri-apps/wry/blob/dev/src/wkwebview/class/wry_web_view.rs
 */
import type { Pointer } from "../../ffi/types.ts";
import type { WebViewEvents } from "../../shell/mod.ts";
import { NSEvent, NSEventType } from "../declarations/desktop.ts";
import { NSEventModifierFlags } from "../declarations/menus.ts";

/** AppKit gives arrows and other function keys these private characters (NSEvent.h). */
const FUNCTION_KEY = /[\uF700-\uF8FF]/;

interface KeyOverrides {
  "keyDown:"(inherited: (event: Pointer) => void, event: Pointer): void;
  "performKeyEquivalent:"(inherited: (event: Pointer) => boolean, event: Pointer): boolean;
}

/** For the web view's class. */
export function keyOverrides(events: WebViewEvents): KeyOverrides {
  function report(event: Pointer): void {
    // `characters` raises an exception for an event of another type.
    if (NSEvent.type(event) !== NSEventType.KeyDown) return;
    const { Control, Command } = NSEventModifierFlags;
    events.keyPressed({
      character: NSEvent.characters(event).replace(FUNCTION_KEY, ""),
      isShortcut: (NSEvent.modifierFlags(event) & (Control | Command)) !== 0,
      timestamp: NSEvent.timestamp(event),
    });
  }

  return {
    "keyDown:"(inherited, event): void {
      report(event);
      inherited(event);
    },
    "performKeyEquivalent:"(inherited, event): boolean {
      report(event);
      return inherited(event);
    },
  };
}
