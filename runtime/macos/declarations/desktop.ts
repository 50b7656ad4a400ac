/** The Dock, the menu bar's status items, other apps, events and drags. */
import { objcClass, objcConstants, objcEnum, objcProtocol, SEL } from "../objc/declare.ts";
import { BOOL, double, float, id, idOrNil, int, point, size, uint, VOID } from "../objc/types.ts";
import { fileUrl } from "./foundation.ts";
import { arrayOf, data, orNil, string } from "./values.ts";

export const { NSVariableStatusItemLength } = objcConstants({ NSVariableStatusItemLength: -1 });
export const NSCellImagePosition = objcEnum("NSCellImagePosition", {
  NoImage: 0,
  ImageOnly: 1,
  ImageLeft: 2,
  ImageRight: 3,
});
export const NSDragOperation = objcEnum("NSDragOperation", { None: 0, Copy: 1 });
export const NSEventMask = objcEnum("NSEventMask", { LeftMouseUp: 1 << 2, RightMouseUp: 1 << 4 });
export const NSEventType = objcEnum("NSEventType", { LeftMouseDown: 1, RightMouseUp: 4, KeyDown: 10 });

export const NSDockTile = objcClass("NSDockTile", { "setBadgeLabel:": [VOID, orNil(string)] });

export const NSWorkspace = objcClass("NSWorkspace", {
  "+sharedWorkspace": [id],
  "activateFileViewerSelectingURLs:": [VOID, arrayOf(fileUrl)],
  "openURL:": [BOOL, id],
});

export const NSStatusBar = objcClass("NSStatusBar", {
  "+systemStatusBar": [id],
  "removeStatusItem:": [VOID, id],
  "statusItemWithLength:": [id, double],
});

export const NSStatusItem = objcClass("NSStatusItem", { "button": [id], "setMenu:": [VOID, idOrNil] });

export const NSStatusBarButton = objcClass("NSStatusBarButton", {
  "performClick:": [VOID, idOrNil],
  "sendActionOn:": [int, uint],
  "setAction:": [VOID, SEL],
  "setImage:": [VOID, idOrNil],
  "setImagePosition:": [VOID, uint],
  "setTarget:": [VOID, id],
  "setTitle:": [VOID, string],
  "setToolTip:": [VOID, orNil(string)],
});

export const NSImage = objcClass("NSImage", {
  "+alloc": [id],
  "initWithData:": [idOrNil, data],
  "setSize:": [VOID, size],
  "setTemplate:": [VOID, BOOL],
  "size": [size],
});

export const NSEvent = objcClass("NSEvent", {
  "+mouseEventWithType:location:modifierFlags:timestamp:windowNumber:context:eventNumber:clickCount:pressure:": [
    id,
    uint,
    point,
    uint,
    double,
    int,
    idOrNil,
    int,
    int,
    float,
  ],
  "+modifierFlags": [uint],
  "+mouseLocation": [point],
  "+pressedMouseButtons": [uint],
  "buttonNumber": [int],
  "characters": [string],
  "modifierFlags": [uint],
  "timestamp": [double],
  "type": [uint],
});

export const NSPasteboard = objcClass("NSPasteboard", {
  "readObjectsForClasses:options:": [arrayOf(id), arrayOf(id), idOrNil],
});

/** A protocol, whose methods the shell sends. */
export const NSDraggingInfo = objcClass("NSDraggingInfo", { "draggingPasteboard": [id], "draggingSource": [idOrNil] });

/** What the shell's own class of web view overrides. */
export const WebViewOverrides = objcProtocol("NSView", {
  "acceptsFirstMouse:": [BOOL, idOrNil],
  "draggingUpdated:": [uint, id],
  "keyDown:": [VOID, id],
  "otherMouseDown:": [VOID, id],
  "otherMouseUp:": [VOID, id],
  "performDragOperation:": [BOOL, id],
  "performKeyEquivalent:": [BOOL, id],
  "willOpenMenu:withEvent:": [VOID, id, id],
});
