/** A window or its page ends while WebKit or AppKit is still at work for it. */
import assert from "node:assert/strict";
import { namesIn, textOrNothing } from "../../support/files.ts";
import { unansweredHandlers } from "../host/blocks.ts";
import { make, stateOf } from "../host/define.ts";
import { errorWithCode, home, windowOf } from "../host/helpers.ts";
import { choose, mainMenu } from "../host/menus.ts";
import { nil, send, toObject } from "../host/objc.ts";
import { nextSheet, user } from "../stand_ins/panels.ts";
import {
  askUi,
  challenge,
  commit,
  openWindow,
  startDownload,
  tellNavigation,
  tellUi,
} from "../stand_ins/web_delegates.ts";
import { frameInfo, openPage } from "../stand_ins/web_messages.ts";
import { startRequest } from "../stand_ins/web_requests.ts";
import { inView, web } from "../stand_ins/webkit.ts";

const APP = "htmltoapp://localhost";
const OTHER = "https://example.com";
const PANEL_END = "initiatedByFrame:completionHandler:";

const printFrame = () => askUi("_webView:printFrame:pdfFirstPageSize:completionHandler:", [make("NSObject"), [0, 0]]);
const download = () =>
  startDownload(
    "a.txt",
    (object) => tellNavigation("webView:navigationResponse:didBecomeDownload:", make("NSObject"), object),
  );

/** Each makes the current view ask the user something, and returns a check that WebKit has been told "no". */
const QUESTIONS = {
  alert() {
    const asked = askUi(`webView:runJavaScriptAlertPanelWithMessage:${PANEL_END}`, ["!", frameInfo()]);
    return () => asked.answered;
  },
  confirm() {
    const asked = askUi(`webView:runJavaScriptConfirmPanelWithMessage:${PANEL_END}`, ["?", frameInfo()]);
    return () => asked.answer === false;
  },
  prompt() {
    const asked = askUi(`webView:runJavaScriptTextInputPanelWithPrompt:defaultText:${PANEL_END}`, [
      "?",
      "",
      frameInfo(),
    ]);
    return () => asked.answer === nil;
  },
  beforeunload() {
    const asked = askUi(`_webView:runBeforeUnloadConfirmPanelWithMessage:${PANEL_END}`, ["", frameInfo()]);
    return () => asked.answer === false;
  },
  "file input"() {
    const asked = askUi(`webView:runOpenPanelWithParameters:${PANEL_END}`, [
      make("WKOpenPanelParameters"),
      frameInfo(),
    ]);
    return () => asked.answer === nil;
  },
  password() {
    const asked = challenge("NSURLAuthenticationMethodHTTPBasic");
    return () => asked.answer?.length === 1;
  },
  download() {
    const asked = download();
    return () => asked.path === null;
  },
  "Save in the PDF viewer"() {
    const data = send(toObject("%PDF"), "dataUsingEncoding:", 4);
    tellUi("_webView:saveDataToFile:suggestedFilename:mimeType:originatingURL:", data, "a.pdf", "application/pdf", nil);
    return () => namesIn(home("Downloads")).length === 1;
  },
};

/** Opens a popup of the first window, which becomes the current view. */
function openPopup(url) {
  const popup = inView(web.views[0], () => openWindow(url, { features: { width: 300, height: 200 } }));
  web.view = popup;
  commit(url);
  return popup;
}

function* closingUnderEachQuestion() {
  const names = Object.keys(QUESTIONS);
  for (const [index, name] of names.entries()) {
    const popup = openPopup(`${OTHER}/`);
    const isRefused = QUESTIONS[name]();
    // It waits for its turn behind the first.
    const nextName = names[(index + 1) % names.length];
    const isNextRefused = QUESTIONS[nextName]();
    yield* nextSheet();
    tellUi("webViewDidClose:");
    yield () => popup.isFreed;
    assert(isRefused(), name);
    assert(isNextRefused(), `${nextName}, behind ${name}`);
    assert.deepEqual([user.sheets, unansweredHandlers()], [[], []], name);
  }
}

function* printingThenClosing() {
  const popup = openPopup(`${APP}/print.html`);
  const page = openPage();
  const controller = stateOf(popup.configuration.content);
  // As in a page that is still loading: WebKit puts the print off, and `close()` comes first.
  page.post("window.printing", null);
  page.post("window.close", null);
  yield* page.call("window.getBounds");
  const printed = printFrame();
  const panel = yield* nextSheet();
  const job = panel.print();
  yield* page.call("window.getBounds");
  assert.deepEqual([popup.isClosed, printed.answered], [undefined, undefined]);
  job.finish();
  yield () => popup.isFreed;
  assert(printed.answered);
  assert(controller.isFreed, "its scripts have gone with it");
}

export default {
  "a window that closes under any sheet answers WebKit first": {
    files: { "Downloads/.keep": "" },
    play: closingUnderEachQuestion,
  },

  "hidden windows that close take their alerts with them, though one alert lies under the other": {
    *play() {
      yield;
      const popups = [openPopup(`${OTHER}/`), openPopup(`${OTHER}/`)];
      for (const popup of popups) send(windowOf(popup), "orderOut:", nil);
      const checks = [inView(popups[0], QUESTIONS.confirm)];
      user.onModalAlert = () => {
        if (user.modals.length === 1) return checks.push(inView(popups[1], QUESTIONS.confirm));
        inView(popups[0], () => tellUi("webViewDidClose:"));
        assert.equal(user.modals[1].response, undefined, "the other window's alert stays");
        inView(popups[1], () => tellUi("webViewDidClose:"));
      };
      yield () => popups.every((popup) => popup.isFreed);
      assert.deepEqual(checks.map((isRefused) => isRefused()), [true, true]);
    },
  },

  "a quit answers each kind of sheet, and leaves nothing of a download that the user gives up": {
    files: { "Downloads/.keep": "" },
    *play() {
      const main = openPage();
      openPopup(`${OTHER}/`);
      download();
      (yield* nextSheet()).choose("Downloads/unfinished.txt");
      assert.equal(namesIn(home("Downloads")).length, 2);
      // The PDF viewer's check wants an empty folder, and its panel is that of a download.
      const checks = Object.entries(QUESTIONS).filter(([name]) => !name.includes("PDF")).map(([, ask]) => {
        openPopup(`${OTHER}/`);
        return ask();
      });
      yield () => user.sheets.length === checks.length;
      // The question goes to the window in front.
      openPopup(`${OTHER}/`);
      main.post("app.quit", null);
      yield () => user.sheet.buttons?.includes("Quit Anyway");
      user.sheet.press("Quit Anyway");
    },
    afterQuit: () => assert.deepEqual([user.sheets, namesIn(home("Downloads"))], [[], [".keep"]]),
  },

  "a quit does not wait for a print whose page has crashed, which may never end": {
    logs: "Reloading the page",
    *play() {
      openPage();
      choose(mainMenu(), "File", "Print…");
      (yield* nextSheet()).print();
      tellNavigation("webViewWebContentProcessDidTerminate:");
      choose(mainMenu(), "Scène 读书", "Quit Scène 读书");
    },
    afterQuit: () => assert.equal(user.sheets.length, 1),
  },

  "a popup that prints and closes stays until the printer has its pages": { play: printingThenClosing },
  "a popup that prints and closes, on macOS 12": { macos: "12", play: printingThenClosing },

  "quit() waits for a print in another window": {
    *play() {
      const main = openPage();
      openPopup(`${OTHER}/`);
      printFrame();
      const job = (yield* nextSheet()).print();
      main.post("app.quit", null);
      yield* main.call("window.getBounds");
      assert.deepEqual(main.heard("page.unload"), []);
      job.finish();
    },
    afterQuit: () =>
      assert.deepEqual([user.sheets, unansweredHandlers().filter((name) => /print/.test(name))], [[], []]),
  },

  "a page reloads under each sheet, and the late answer still reaches WebKit": {
    files: { "Downloads/.keep": "" },
    *play() {
      for (const [name, ask] of Object.entries(QUESTIONS)) {
        // A window of its own, since each shows only so many dialogs in a short time.
        openPopup(`${APP}/`);
        openPage();
        const isRefused = ask();
        const sheet = yield* nextSheet();
        commit(`${APP}/`);
        openPage();
        const isOpen = user.sheets.includes(sheet);
        assert.equal(isOpen, name !== "file input", name);
        if (isOpen && sheet.cancel) sheet.cancel();
        else if (isOpen) sheet.press(sheet.keys.Escape);
        assert(isRefused(), name);
      }
    },
  },

  "a window that must go cancels its print panel, and waits for pages that are on their way": {
    *play() {
      const main = openPage();
      const crash = () => tellNavigation("webViewWebContentProcessDidTerminate:");
      const cancelled = openPopup(`${OTHER}/`);
      const printed = printFrame();
      yield* nextSheet();
      crash();
      yield () => cancelled.isFreed;
      assert(printed.answered);
      (yield* nextSheet()).press("OK");

      const busy = openPopup(`${OTHER}/`);
      printFrame();
      const job = (yield* nextSheet()).print();
      crash();
      yield () => user.sheets.length === 2;
      assert.deepEqual([user.sheets.includes(job), busy.isClosed], [true, undefined]);
      job.finish();
      yield () => busy.isFreed;
      assert.equal((yield* main.call("windows.list")).length, 1);
    },
  },

  "with no page or frame left to print, the user is told so": {
    *play() {
      yield;
      web.view.hasLostFrame = true;
      const printed = printFrame();
      assert.deepEqual([(yield* nextSheet()).title, printed.answered], ["The page could not be printed.", true]);
      user.sheet.press("OK");
      web.view.hasNoPage = true;
      choose(mainMenu(), "File", "Print…");
      assert.equal((yield* nextSheet()).title, "The page could not be printed.");
      user.sheet.press("OK");
    },
  },

  "printing brings an element back from full screen": {
    *play() {
      yield;
      send(web.view.object, "removeFromSuperview");
      printFrame();
      const panel = yield* nextSheet();
      assert(web.view.leftFullScreen);
      panel.close();
      yield () => unansweredHandlers().length === 0;
    },
  },

  "a download outlives its window, and so does the news that it has failed": {
    files: { "Downloads/.keep": "" },
    *play() {
      const [main] = web.views;
      const popup = openPopup(`${OTHER}/`);
      const whole = download();
      (yield* nextSheet()).choose("Downloads/whole.txt");
      const failing = download();
      (yield* nextSheet()).choose("Downloads/failing.txt");
      tellUi("webViewDidClose:");
      yield () => popup.isFreed;
      whole.finish();
      failing.fail(errorWithCode(7));
      const notice = yield* nextSheet();
      assert.deepEqual([notice.message, notice.window], ["Error 7", windowOf(main)]);
      assert.deepEqual(namesIn(home("Downloads")), [".keep", "whole.txt"]);
      assert.equal(textOrNothing(home("Downloads/whole.txt")), "downloaded");
    },
  },

  "a window closes while a load, a call, a search and a script are under way": {
    site: { "index.html": "<p>", "large.bin": "x".repeat(20_000_000) },
    files: { "Folder/a.txt": "a" },
    args: ["Folder"],
    *play() {
      const main = openPage();
      const [item] = main.state.openings[0].items;
      const popup = openPopup(`${APP}/`);
      const page = openPage();
      const script = page.post("diskFile.prepare", { id: item.id, base: "a.txt", path: "" });
      yield () => popup.evaluation;
      const load = startRequest("/large.bin");
      const call = page.post("dialog.message", { title: "", message: "", buttons: ["OK"] });
      tellUi("webViewDidClose:");
      yield () => popup.isFreed;
      assert.deepEqual([load.stopped, load.ended, Boolean(call.reply)], [true, undefined, true]);
      popup.evaluation.done.call(nil, errorWithCode(5));
      assert(script.reply);
      web.view = main.view;
      const later = startRequest("/large.bin");
      yield () => later.ended && load.freed;
      assert.equal(unansweredHandlers().length, 1, "only the first page is still listening");
    },
  },
};
