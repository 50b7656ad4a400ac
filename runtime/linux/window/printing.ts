/**
 * WebKitGTK runs its print dialog in a nested main loop, and crashes if the view is destroyed meanwhile. It then draws
 * the pages and sends them to the printer in the background. So a print counts as done only when all of that is over.
 * https://github.com/WebKit/WebKit/blob/main/Source/WebKit/UIProcess/API/gtk/WebKitPrintOperation.cpp
 */
import { bindFunctions } from "../../ffi/calls.ts";
import { i32, none, NULL, type Pointer, ptr } from "../../ffi/types.ts";
import type { PrintDone, WebViewEvents } from "../../shell/mod.ts";
import { after, connect, glib, messageOf, takeList, whenFreed } from "../glib.ts";
import { bool, webkitSymbol } from "../libraries.ts";
import { WEBKIT_LOAD_COMMITTED } from "./page_state.ts";
import type { Widgets } from "./widgets.ts";

const c = bindFunctions(webkitSymbol, {
  g_main_context_iteration: [bool, ptr, bool],
  g_main_depth: [i32],
  gtk_dialog_response: [none, ptr, i32],
  gtk_window_get_transient_for: [ptr, ptr],
  gtk_window_list_toplevels: [ptr],
  webkit_print_operation_new: [ptr, ptr],
  webkit_print_operation_run_dialog: [i32, ptr, ptr],
});

const GTK_RESPONSE_CANCEL = -6;
/** A page that hangs never draws itself. Its window must not wait for that for ever. */
const MAX_SECONDS_AFTER_DIALOG = 60;

/** WebKitGTK does not hand out its dialog, so it is looked for among the app's windows. */
export function dismissPrintDialog(window: Pointer): void {
  for (const each of takeList(c.gtk_window_list_toplevels())) {
    const isPrintDialog = glib.g_type_name_from_instance(each) === "GtkPrintUnixDialog";
    if (isPrintDialog && c.gtk_window_get_transient_for(each) === window) {
      c.gtk_dialog_response(each, GTK_RESPONSE_CANCEL);
    }
  }
}

/** `depthOutsideDialog` is how deeply the main loop is nested before the operation's dialog runs. */
function whenPrinted(operation: Pointer, depthOutsideDialog: number, done: PrintDone): void {
  let secondsAfterDialog = 0;
  let problem: string | undefined;
  let isDone = false;

  function finish(): void {
    if (isDone) return;
    isDone = true;
    done(problem);
  }

  function countSecond(): void {
    if (isDone) return;
    if (c.g_main_depth() <= depthOutsideDialog) secondsAfterDialog++;
    if (secondsAfterDialog < MAX_SECONDS_AFTER_DIALOG) after(1000, countSecond);
    else finish();
  }

  connect(operation, "failed", [none, ptr, ptr], (_, error) => void (problem = messageOf(error)));
  connect(operation, "finished", [none], finish);
  // An operation whose dialog was cancelled is freed without a signal.
  whenFreed(operation, finish);
  after(1000, countSecond);
}

/**
 * When the page's process reports an error, such as a range with no pages, "finished" comes twice. WebKitGTK gives up
 * its one reference to the operation of a page's `print()` each time (`webkitWebViewPrintFrame`).
 */
function surviveSecondFinish(operation: Pointer): void {
  let hasFinished = false;
  connect(operation, "finished", [none], () => {
    if (hasFinished) glib.g_object_ref(operation);
    hasFinished = true;
  });
}

export class LinuxPrinting {
  #isPrintingFromMenu = false;

  constructor(private readonly widgets: Widgets) {}

  relay(events: WebViewEvents): void {
    const { webView } = this.widgets;
    // Only WebKitGTK's own handler can print a frame, and it runs when this one returns false. So this one waits its turn.
    connect(webView, "print", [bool, ptr, ptr], (_, operation) => {
      const depth = c.g_main_depth();
      let isShown = false;
      let hasEnded = false;
      function show(done: PrintDone): void {
        isShown = true;
        surviveSecondFinish(operation);
        whenPrinted(operation, depth, done);
      }
      events.print(show, () => void (hasEnded = true));
      while (!isShown && !hasEnded) c.g_main_context_iteration(NULL, true);
      return !isShown;
    });
    connect(webView, "web-process-terminated", [none], () => this.#mainFrameMayBeGone());
    connect(webView, "load-changed", [none, ptr, i32], (_, stage) => {
      if (stage === WEBKIT_LOAD_COMMITTED) this.#mainFrameMayBeGone();
    });
  }

  print(done: PrintDone): void {
    const operation = c.webkit_print_operation_new(this.widgets.webView);
    whenPrinted(operation, c.g_main_depth(), done);
    this.#isPrintingFromMenu = true;
    c.webkit_print_operation_run_dialog(operation, this.widgets.window);
    this.#isPrintingFromMenu = false;
    glib.g_object_unref(operation);
  }

  /** `webkit_print_operation_run_dialog` holds no reference to the main frame, which a new process replaces. */
  #mainFrameMayBeGone(): void {
    if (this.#isPrintingFromMenu) dismissPrintDialog(this.widgets.window);
  }
}
