import { objcClass, objcConstants, objcEnum, objcObject, objcProtocol } from "../objc/declare.ts";
import { BOOL, double, id, idOrNil, int, point, rect, size, uint, VOID } from "../objc/types.ts";
import { arrayOf, string } from "./values.ts";

export const NSApplicationActivationPolicy = objcEnum("NSApplicationActivationPolicy", { Regular: 0, Accessory: 1 });
export const NSApplicationTerminateReply = objcEnum("NSApplicationTerminateReply", { Cancel: 0, Now: 1, Later: 2 });
export const NSAutoresizingMaskOptions = objcEnum("NSAutoresizingMaskOptions", {
  MinXMargin: 1,
  WidthSizable: 2,
  MinYMargin: 8,
  HeightSizable: 16,
});
export const NSBackingStoreType = objcEnum("NSBackingStoreType", { Buffered: 2 });
export const NSWindowCollectionBehavior = objcEnum("NSWindowCollectionBehavior", { FullScreenPrimary: 1 << 7 });
export const NSWindowTabbingMode = objcEnum("NSWindowTabbingMode", { Automatic: 0, Disallowed: 2 });
export const NSWindowOrderingMode = objcEnum("NSWindowOrderingMode", { Above: 1 });
export const NSWindowStyleMask = objcEnum("NSWindowStyleMask", {
  Titled: 1,
  Closable: 2,
  Miniaturizable: 4,
  Resizable: 8,
  FullScreen: 1 << 14,
  FullSizeContentView: 1 << 15,
});
export const NSWindowTitleVisibility = objcEnum("NSWindowTitleVisibility", { Hidden: 1 });
export const WINDOW_LEVELS = objcConstants({ NSNormalWindowLevel: 0, NSFloatingWindowLevel: 3 });

export const NSApplicationLaunchUserNotificationKey = objcObject("NSApplicationLaunchUserNotificationKey");
export const NSNotification = objcClass("NSNotification", { "userInfo": [idOrNil] });
export const UserInfo = objcClass("NSDictionary", { "objectForKey:": [idOrNil, id] });

export const NSApplication = objcClass("NSApplication", {
  "+sharedApplication": [id],
  "abortModal": [VOID],
  "activateIgnoringOtherApps:": [VOID, BOOL],
  "currentEvent": [idOrNil],
  "dockTile": [id],
  "mainMenu": [id],
  "replyToApplicationShouldTerminate:": [VOID, BOOL],
  "run": [VOID],
  "setActivationPolicy:": [BOOL, int],
  "setDelegate:": [VOID, id],
  "setHelpMenu:": [VOID, id],
  "setMainMenu:": [VOID, id],
  "setServicesMenu:": [VOID, id],
  "setWindowsMenu:": [VOID, id],
  "terminate:": [VOID, idOrNil],
});

export const NSApplicationDelegate = objcProtocol("NSApplicationDelegate", {
  "application:openURLs:": [VOID, id, arrayOf(id)],
  "applicationDockMenu:": [id, id],
  "applicationDidFinishLaunching:": [VOID, id],
  "applicationShouldHandleReopen:hasVisibleWindows:": [BOOL, id, BOOL],
  "applicationShouldTerminate:": [uint, id],
  "applicationSupportsSecureRestorableState:": [BOOL, id],
});

export const NSColor = objcClass("NSColor", {
  "+colorWithSRGBRed:green:blue:alpha:": [id, double, double, double, double],
});

export const NSScreen = objcClass("NSScreen", {
  "+screens": [arrayOf(id)],
  "backingScaleFactor": [double],
  "frame": [rect],
  "visibleFrame": [rect],
});

/** A class, one of whose methods the shell overrides. */
export const NSResponder = objcProtocol("NSResponder", { "keyDown:": [VOID, id] });

export const NSView = objcClass("NSView", {
  "+new": [id],
  "addSubview:": [VOID, id],
  "bounds": [rect],
  "removeFromSuperview": [VOID],
  "setAutoresizingMask:": [VOID, uint],
  "setAutoresizesSubviews:": [VOID, BOOL],
  "setFrame:": [VOID, rect],
  "setHidden:": [VOID, BOOL],
  "setNextKeyView:": [VOID, id],
  "window": [idOrNil],
});

export const NSWindow = objcClass("NSWindow", {
  "+alloc": [id],
  "initWithContentRect:styleMask:backing:defer:": [id, rect, uint, uint, BOOL],
  "addTabbedWindow:ordered:": [VOID, id, int],
  "attachedSheet": [idOrNil],
  "center": [VOID],
  "close": [VOID],
  "contentLayoutRect": [rect],
  "contentRectForFrameRect:": [rect, rect],
  "contentView": [id],
  "deminiaturize:": [VOID, idOrNil],
  "endSheet:returnCode:": [VOID, id, int],
  "frame": [rect],
  "isMiniaturized": [BOOL],
  "isVisible": [BOOL],
  "isZoomed": [BOOL],
  "makeFirstResponder:": [BOOL, id],
  "makeKeyAndOrderFront:": [VOID, idOrNil],
  "miniaturize:": [VOID, idOrNil],
  "mouseLocationOutsideOfEventStream": [point],
  "orderFrontRegardless": [VOID],
  "orderOut:": [VOID, idOrNil],
  "performWindowDragWithEvent:": [VOID, id],
  "setBackgroundColor:": [VOID, id],
  "setCollectionBehavior:": [VOID, uint],
  "setContentMaxSize:": [VOID, size],
  "setContentMinSize:": [VOID, size],
  "setContentSize:": [VOID, size],
  "setContentView:": [VOID, id],
  "setDelegate:": [VOID, idOrNil],
  "setDocumentEdited:": [VOID, BOOL],
  "setFrameTopLeftPoint:": [VOID, point],
  "setInitialFirstResponder:": [VOID, id],
  "setLevel:": [VOID, int],
  "setReleasedWhenClosed:": [VOID, BOOL],
  "setRepresentedFilename:": [VOID, string],
  "setStyleMask:": [VOID, uint],
  "setTabbingIdentifier:": [VOID, string],
  "setTabbingMode:": [VOID, int],
  "setTitle:": [VOID, string],
  "setTitleVisibility:": [VOID, int],
  "setTitlebarAppearsTransparent:": [VOID, BOOL],
  "styleMask": [uint],
  "toggleFullScreen:": [VOID, idOrNil],
  "windowNumber": [int],
  "zoom:": [VOID, idOrNil],
});

export const NSWindowDelegate = objcProtocol("NSWindowDelegate", {
  // An action, which a window passes on to its delegate.
  "newWindowForTab:": [VOID, idOrNil],
  "windowDidBecomeKey:": [VOID, id],
  "windowDidDeminiaturize:": [VOID, id],
  "windowDidEnterFullScreen:": [VOID, id],
  "windowDidExitFullScreen:": [VOID, id],
  "windowDidFailToEnterFullScreen:": [VOID, id],
  "windowDidFailToExitFullScreen:": [VOID, id],
  "windowDidMove:": [VOID, id],
  "windowDidResignKey:": [VOID, id],
  "windowDidResize:": [VOID, id],
  "windowShouldClose:": [BOOL, id],
  "windowWillEnterFullScreen:": [VOID, id],
  "windowWillExitFullScreen:": [VOID, id],
});
