/** Printing. The dialog takes its turn among the others: a second one at once would raise an exception on macOS. */
import { Nothing } from "../guards/arguments.ts";
import type { WindowCommands } from "../menus/standard.ts";
import type { Cancel, PrintDone, WebViewEvents } from "../shell/mod.ts";
import type { WindowContext } from "./context.ts";

/**
 * How long to wait for a page's `print()`. WebKit delays it while anything is loading, which with an open stream is for
 * ever.
 */
const LOADING_MS = 10_000;

export interface Printing {
  commands: WindowCommands;
  events: Pick<WebViewEvents, "print">;
  /** Calls `action` once every print that has been asked for is over, perhaps at once. */
  whenIdle(action: () => void): void;
  /**
   * Nothing waits any longer for the print that is under way. On macOS its thread may never wake: see
   * `prepareDataForPrintingOnSecondaryThread` in
   * https://github.com/WebKit/WebKit/blob/main/Source/WebKit/UIProcess/mac/WKPrintingView.mm
   */
  pageCrashed(): void;
}

export function setUpPrinting({ app, shell, page, dialogs, self }: WindowContext): Printing {
  const idleActions: (() => void)[] = [];
  /** Who asked for each print that is waiting or under way, the earliest first. */
  const prints: ("page" | "menu")[] = [];
  /** Set from the page's `print()` until the webview acts on it. */
  let cancelLoadingTimeout: Cancel | undefined;
  let hasLostPage = false;

  function runIdleActions(): void {
    if ((prints.length > 0 && !hasLostPage) || cancelLoadingTimeout) return;
    for (const action of idleActions.splice(0)) action();
  }

  function stopExpectingPrint(): void {
    cancelLoadingTimeout?.();
    cancelLoadingTimeout = undefined;
    runIdleActions();
  }

  function expectPrint(): void {
    if (prints.length > 0) return;
    cancelLoadingTimeout ??= app.shell.application.after(LOADING_MS, stopExpectingPrint);
  }

  function print(source: "page" | "menu", show: (done: PrintDone) => void, ended: () => void): void {
    // A page stands still while it waits for its turn, so it could not draw the menu's print meanwhile.
    const isInTheWay = source === "menu" ? prints.length > 0 : prints.includes("menu");
    if (isInTheWay || !dialogs.admits()) return ended();
    prints.push(source);
    app.presence.show(self());
    dialogs.present(show, (problem) => {
      prints.shift();
      hasLostPage = false;
      ended();
      if (problem === undefined) return runIdleActions();
      const notice = { title: "The page could not be printed.", message: problem, buttons: ["OK"], cancel: 0 };
      dialogs.ask(notice, runIdleActions);
    });
  }

  function printForPage(show: (done: PrintDone) => void, ended: () => void): void {
    print("page", show, ended);
    stopExpectingPrint();
  }

  page.handle("window.printing", Nothing, expectPrint);
  page.onDocumentGone(stopExpectingPrint);
  return {
    commands: { print: () => print("menu", (done) => shell.webView.print(done), () => {}) },
    events: { print: printForPage },
    pageCrashed(): void {
      hasLostPage = prints.length > 0;
      runIdleActions();
    },
    whenIdle(action): void {
      idleActions.push(action);
      runIdleActions();
    },
  };
}
