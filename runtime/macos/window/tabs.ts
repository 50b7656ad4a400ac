/** Windows as tabs of one another. */
import { NULL, type Pointer } from "../../ffi/types.ts";
import { NSWindow, NSWindowOrderingMode, NSWindowTabbingMode } from "../declarations/appkit.ts";
import { block, type Completion } from "../objc/blocks.ts";
import { replacePrivateMethod } from "../objc/delegates.ts";
import { idOrNil, VOID } from "../objc/types.ts";

/** The window whose tab bar's plus button is being answered. */
let tabHost = NULL;
let isOverviewRepaired = false;

/**
 * On macOS 26, AppKit raises an exception as it animates a tab that is added while Show All Tabs is open. Ghostty catches
 * it, which JavaScript cannot. Electron skips the animation, as this does: https://github.com/electron/electron/pull/49917
 */
function repairOverview(): void {
  if (isOverviewRepaired) return;
  isOverviewRepaired = true;
  replacePrivateMethod(
    "NSVisualTabPickerGridView",
    "startGridAnimation:completionHandler:",
    [VOID, idOrNil, block()],
    (_animation: Pointer, done: Completion<[]>) => done(),
  );
}

export function setUpTabbing(window: Pointer, canBeTab: boolean): void {
  NSWindow["setTabbingMode:"](window, canBeTab ? NSWindowTabbingMode.Automatic : NSWindowTabbingMode.Disallowed);
  if (!canBeTab) return;
  NSWindow["setTabbingIdentifier:"](window, "document");
  repairOverview();
}

/** The window that `open` shows becomes a tab beside `host`. AppKit expects it before the plus button's action returns. */
export function openAsTab(host: Pointer, open: () => void): void {
  tabHost = host;
  try {
    open();
  } finally {
    tabHost = NULL;
  }
}

/** Call just before a window that can be a tab is ordered to the front. */
export function joinTabHost(window: Pointer): void {
  if (tabHost === NULL || tabHost === window) return;
  NSWindow["addTabbedWindow:ordered:"](tabHost, window, NSWindowOrderingMode.Above);
}
