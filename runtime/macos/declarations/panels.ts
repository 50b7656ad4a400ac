import { block } from "../objc/blocks.ts";
import { objcAction, objcClass, objcConstants, objcEnum, SEL } from "../objc/declare.ts";
import { BOOL, double, id, idOrNil, int, pointer, rect, uint, VOID } from "../objc/types.ts";
import { fileUrl } from "./foundation.ts";
import { arrayOf, orNil, string } from "./values.ts";

export const NSAlertStyle = objcEnum("NSAlertStyle", { Critical: 2 });
export const MODAL_RESPONSES = objcConstants({
  NSModalResponseAbort: -1001,
  NSModalResponseCancel: 0,
  NSModalResponseOK: 1,
  NSAlertFirstButtonReturn: 1000,
});

/** What alerts and panels have in common. */
const MODAL = { "beginSheetModalForWindow:completionHandler:": [VOID, id, block(int)], "runModal": [int] } as const;

export const NSAlert = objcClass("NSAlert", {
  ...MODAL,
  "+new": [id],
  "addButtonWithTitle:": [id, string],
  "layout": [VOID],
  "setAccessoryView:": [VOID, id],
  "setAlertStyle:": [VOID, uint],
  "setInformativeText:": [VOID, string],
  "setMessageText:": [VOID, string],
  "window": [id],
});

export const NSButton = objcClass("NSButton", {
  "+alloc": [id],
  "initWithFrame:": [id, rect],
  "setAction:": [VOID, SEL],
  "setBezelStyle:": [VOID, uint],
  "setKeyEquivalent:": [VOID, string],
  "setRefusesFirstResponder:": [VOID, BOOL],
  "setTarget:": [VOID, id],
  "setTitle:": [VOID, string],
});
export const PERFORM_CLICK = objcAction("NSButton", "performClick:");

export const NSTextField = objcClass("NSTextField", {
  "+alloc": [id],
  "initWithFrame:": [id, rect],
  "setStringValue:": [VOID, string],
  "stringValue": [string],
});

export const NSSecureTextField = objcClass("NSSecureTextField", { "+alloc": [id] });

export const NSSavePanel = objcClass("NSSavePanel", {
  ...MODAL,
  "+savePanel": [id],
  "URL": [orNil(fileUrl)],
  // Deprecated, but its replacement takes only types that the system knows.
  "setAllowedFileTypes:": [VOID, arrayOf(string)],
  "setAllowsOtherFileTypes:": [VOID, BOOL],
  "setCanCreateDirectories:": [VOID, BOOL],
  "setDirectoryURL:": [VOID, fileUrl],
  "setExtensionHidden:": [VOID, BOOL],
  "setNameFieldStringValue:": [VOID, string],
});

export const NSOpenPanel = objcClass("NSOpenPanel", {
  "+openPanel": [id],
  "URLs": [arrayOf(fileUrl)],
  "setAllowsMultipleSelection:": [VOID, BOOL],
  "setCanChooseDirectories:": [VOID, BOOL],
  "setCanChooseFiles:": [VOID, BOOL],
});

export const NSPrintInfo = objcClass("NSPrintInfo", {
  "+sharedPrintInfo": [id],
  "setBottomMargin:": [VOID, double],
  "setHorizontallyCentered:": [VOID, BOOL],
  "setLeftMargin:": [VOID, double],
  "setRightMargin:": [VOID, double],
  "setTopMargin:": [VOID, double],
  "setVerticallyCentered:": [VOID, BOOL],
});

export const NSPrintPanelOptions = objcEnum("NSPrintPanelOptions", { PaperSize: 4, Orientation: 8, Scaling: 16 });
export const NSPrintPanel = objcClass("NSPrintPanel", { "options": [uint], "setOptions:": [VOID, uint] });

export const NSPrintOperation = objcClass("NSPrintOperation", {
  "printPanel": [id],
  "runOperationModalForWindow:delegate:didRunSelector:contextInfo:": [VOID, id, idOrNil, SEL, pointer],
  "view": [id],
});
