import { NULL, type Pointer } from "../../ffi/types.ts";
import type { PrintDone } from "../../shell/mod.ts";
import { NSView, NSWindow } from "../declarations/appkit.ts";
import { CANCEL_OPERATION, NSObject, NSOperation } from "../declarations/foundation.ts";
import {
  MODAL_RESPONSES,
  NSPrintInfo,
  NSPrintOperation,
  NSPrintPanel,
  NSPrintPanelOptions,
} from "../declarations/panels.ts";
import { WKWebView } from "../declarations/webkit.ts";
import type { Action } from "../objc/declare.ts";
import { defineAlias } from "../objc/delegates.ts";
import { BOOL, id, pointer, VOID } from "../objc/types.ts";
import { after } from "../timers.ts";
import { leaveElementFullScreen, type Views } from "./views.ts";

const DID_RUN: Action = { selector: "htmlToAppPrintOperation:didRun:context:" };
const POLL_MS = 100;
/** 0.4 inches, as browsers have it. A page's `@page` rule comes first. */
const PRINT_MARGIN_POINTS = 28.8;

let flagClass: Pointer | undefined;

/**
 * WebKit prints on a thread of its own, where AppKit may then report the end, and where no JavaScript can run. So the
 * report goes to an `NSOperation`, as a message that cancels it, and this thread looks at that from time to time.
 * Native programs need no such detour. See `setCanSpawnSeparateThread` in
 * https://github.com/WebKit/WebKit/blob/main/Source/WebKit/UIProcess/mac/WebViewImpl.mm
 */
function createFlag(done: () => void): Pointer {
  flagClass ??= defineAlias(
    "PrintFlag",
    NSOperation.classObject(),
    DID_RUN,
    [VOID, id, BOOL, pointer],
    CANCEL_OPERATION,
  );
  const flag = NSObject.subclass(flagClass)["+new"]();
  function look(): void {
    if (!NSOperation.isCancelled(flag)) return void after(POLL_MS, look);
    // The other thread may still be inside that message.
    after(POLL_MS, () => NSObject.release(flag));
    done();
  }
  after(POLL_MS, look);
  return flag;
}

/** The print settings. The default ones have margins of an inch or more, and centre a short page on the paper. */
function printInfo(): Pointer {
  const info = NSPrintInfo["+sharedPrintInfo"]();
  for (const side of ["Top", "Bottom", "Left", "Right"] as const) {
    NSPrintInfo[`set${side}Margin:`](info, PRINT_MARGIN_POINTS);
  }
  NSPrintInfo["setHorizontallyCentered:"](info, false);
  NSPrintInfo["setVerticallyCentered:"](info, false);
  return info;
}

/** Without these the panel expects a Page Setup dialog, which the app does not have. */
function offerPageSetup(panel: Pointer): void {
  const { PaperSize, Orientation, Scaling } = NSPrintPanelOptions;
  NSPrintPanel["setOptions:"](panel, NSPrintPanel.options(panel) | PaperSize | Orientation | Scaling);
}

/** Nil if the frame has gone, or if the view has no page, as before its first load and after its process has ended. */
function createOperation(webView: Pointer, frame: Pointer): Pointer {
  const info = printInfo();
  const forFrame = frame === NULL
    ? undefined
    : WKWebView["_printOperationWithPrintInfo:forFrame:"](webView, info, frame);
  return forFrame ?? WKWebView["printOperationWithPrintInfo:"](webView, info);
}

/**
 * Only the print panel may be ended, and only with Cancel. The sheet that follows it shows the progress of a thread that
 * reads the page. See `runPrintOperation` in BrowserTabViewController.swift of https://github.com/duckduckgo/macos-browser
 */
function cancelPanel(window: Pointer, panel: Pointer): void {
  if (panel === NULL || NSWindow.attachedSheet(window) !== panel) return;
  NSWindow["endSheet:returnCode:"](window, panel, MODAL_RESPONSES.NSModalResponseCancel);
}

/** `frame` is a handle from WebKit, or nil for the whole page. */
export function print(views: Views, frame: Pointer, done: PrintDone): void {
  const { webView, window } = views;
  const operation = createOperation(webView, frame);
  if (operation === NULL) return done("It has not loaded, or is no longer there.");
  leaveElementFullScreen(views);
  offerPageSetup(NSPrintOperation.printPanel(operation));
  // It raises an exception while its view has no size, and prints blank pages unless it runs as a sheet.
  NSView["setFrame:"](NSPrintOperation.view(operation), NSView.bounds(webView));
  const flag = createFlag(() => {
    views.cancelPrint = undefined;
    if (panel !== NULL) NSObject.release(panel);
    done();
  });
  const run = NSPrintOperation["runOperationModalForWindow:delegate:didRunSelector:contextInfo:"];
  run(operation, window, flag, DID_RUN, NULL);
  const panel = NSWindow.attachedSheet(window);
  // Retained, so that no later sheet can have its address.
  if (panel !== NULL) NSObject.retain(panel);
  views.cancelPrint = () => cancelPanel(window, panel);
}
