/** Closing a window without losing work. */
import * as v from "valibot";
import type { LeaveReason } from "../../bridge/protocol/calls.ts";
import type { AppWindow } from "../app/windows.ts";
import { Nothing } from "../guards/arguments.ts";
import type { AnswerTimeout } from "../page/link.ts";
import type { WebViewEvents } from "../shell/mod.ts";
import type { WindowContext } from "./context.ts";
import type { WindowItems } from "./items.ts";
import type { Printing } from "./printing.ts";
import type { Saving } from "./saving.ts";
import { unsavedQuestion } from "./unsaved_question.ts";

/** How long a page may take to object, not counting time in a native dialog. */
const OBJECTION_MS = 3000;
/** How long a page may take to save. After that, the window stays open. */
const SAVE_MS = 60_000;
/** How long a page may take over its unload handlers. */
const UNLOAD_MS = 1500;

type Done = (agreed: boolean) => void;

export interface Closing {
  forApp: Pick<AppWindow, "requestClose" | "askToQuit" | "hasNewWork" | "unload">;
  events: Pick<WebViewEvents, "closedByScript">;
}

export function setUpClosing(context: WindowContext, items: WindowItems, printing: Printing, saving: Saving): Closing {
  const { app: { manifest, windows, presence, quitting }, request, shell, page, dialogs, self, close } = context;
  let isEdited = false;
  let hasNewWork = false;
  let isClosing = false;

  function setEdited(edited: boolean): void {
    if (edited === isEdited) return;
    hasNewWork = edited;
    isEdited = edited;
    shell.window.setEdited(edited);
  }

  /**
   * A timeout that is extended while any window has a dialog open. A popup's `alert` or `print` also blocks its opener.
   */
  function timeoutAfter(milliseconds: number): AnswerTimeout {
    return {
      milliseconds,
      shouldExtend: () => windows.all.some((window) => window.dialogs.wasOpenWithin(milliseconds)),
    };
  }

  function askUser(how: { quits: boolean; canSave: boolean }, done: Done): void {
    const subject = items.documentName() ??
      (windows.all.length > 1 || windows.isPerDocument ? self().title() : undefined);
    const { question, choices } = unsavedQuestion(manifest.name, subject, how);
    presence.show(self());
    dialogs.ask(question, ({ button }) => {
      if (choices[button] === "save") {
        page.ask("page.save", null, timeoutAfter(SAVE_MS), (saved) => done(saved === true));
      } else done(choices[button] === "discard");
    });
  }

  function askPage(reason: LeaveReason, done: Done): void {
    function finish(agreed: boolean): void {
      hasNewWork = false;
      // A window that has gone meanwhile has nothing to lose.
      done(agreed || !self().isOpen());
    }
    page.ask("page.mayLeave", reason, timeoutAfter(OBJECTION_MS), (answer) => {
      const isUnsaved = reason.unloads && (answer === "unsaved" || answer === "saveable" || isEdited);
      if (answer === "no" || !isUnsaved) finish(answer !== "no");
      else askUser({ quits: reason.quits, canSave: answer === "saveable" }, finish);
    });
  }

  function askToLeave(reason: LeaveReason, done: Done): void {
    printing.whenIdle(() => askPage(reason, done));
  }

  function unload(done: () => void): void {
    // A page that is waiting in `alert()` or `print()` could not run its handlers.
    dialogs.cancelAll();
    page.ask("page.unload", null, { milliseconds: UNLOAD_MS }, () => saving.whenFinished(done));
  }

  function requestClose(): void {
    if (isClosing || quitting.isUnderWay()) return;
    const hides = presence.closesToMenuBar(self());
    if (!hides && quitting.endsWithWindow()) return quitting.quit(self());
    isClosing = true;
    askToLeave({ closes: true, quits: false, unloads: !hides }, (agreed) => {
      if (agreed && !hides) return unload(close);
      isClosing = false;
      if (agreed && self().isOpen() && !quitting.isUnderWay()) presence.closeToMenuBar(self());
    });
  }

  /**
   * The app's own pages close through `window.close` below. So in a window that no page opened, this is the work of
   * another site, as a popup or a frame.
   */
  const closedByScript = request.byPage ? close : context.replace;

  page.handleLater("window.close", Nothing, (_, reply) => {
    reply();
    requestClose();
  });
  page.handle("window.setEdited", v.boolean(), setEdited);
  page.onDocumentGone(() => setEdited(false));
  return {
    forApp: {
      requestClose,
      askToQuit: ({ closes }, done) => askToLeave({ closes, quits: true, unloads: true }, done),
      hasNewWork: () => hasNewWork,
      unload,
    },
    events: { closedByScript },
  };
}
