/** A subclass of WKWebView, for what it tells no delegate: dropped paths, keys, some clicks, and its context menu. */
import { NULL, type Pointer } from "../../ffi/types.ts";
import type { Rect, WebViewEvents } from "../../shell/mod.ts";
import { NSDraggingInfo, NSDragOperation, NSPasteboard, WebViewOverrides } from "../declarations/desktop.ts";
import { NSURL } from "../declarations/foundation.ts";
import { WKWebView } from "../declarations/webkit.ts";
import { instantiateSubclass } from "../objc/delegates.ts";
import { trimContextMenu } from "./context_menu.ts";
import { historyButtonOverrides } from "./history_buttons.ts";
import { keyOverrides } from "./keys.ts";

function pathsIn(drag: Pointer): string[] {
  // A page can start a drag that names any path. Only a drag from another app has no source.
  if (NSDraggingInfo.draggingSource(drag) !== NULL) return [];
  return NSPasteboard["readObjectsForClasses:options:"](
    NSDraggingInfo.draggingPasteboard(drag),
    [NSURL.classObject()],
    NULL,
  )
    .filter((url) => NSURL.isFileURL(url)).map((url) => NSURL.path(url)).filter(Boolean);
}

export function createWebView(
  frame: Rect,
  configuration: Pointer,
  events: WebViewEvents,
  { hasDragRegions }: { hasDragRegions: boolean },
): Pointer {
  const create = (subclass: Pointer): Pointer =>
    WKWebView["initWithFrame:configuration:"](WKWebView.subclass(subclass)["+alloc"](), frame, configuration);
  return instantiateSubclass("WebView", WKWebView.classObject(), WebViewOverrides, {
    ...historyButtonOverrides(events),
    ...keyOverrides(events),
    // A title bar moves its window from the first click on, and so must the page's stand-in for one.
    "acceptsFirstMouse:": (inherited, event) => hasDragRegions || inherited(event),
    // Otherwise only a part of the page that handles drops itself would take files.
    "draggingUpdated:": (inherited, drag) =>
      inherited(drag) || (pathsIn(drag).length ? NSDragOperation.Copy : NSDragOperation.None),
    "performDragOperation:"(inherited, drag): boolean {
      events.dropped(pathsIn(drag));
      return inherited(drag);
    },
    "willOpenMenu:withEvent:"(inherited, menu, event): void {
      inherited(menu, event);
      trimContextMenu(menu);
    },
  }, create);
}
