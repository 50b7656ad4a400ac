/** Alerts and panels, which the scene answers in the user's place. */
import { callOnAnotherThread, keepBlock } from "../host/blocks.ts";
import { accessors, extend, make, original, own, replace, stateOf } from "../host/define.ts";
import { fileUrl } from "../host/helpers.ts";
import { c } from "../host/libraries.ts";
import { items, nil, send, text } from "../host/objc.ts";
import { require, violation } from "../host/violation.ts";
import { inNestedLoop, turnRunLoop } from "./appkit.ts";

const SHEET = "beginSheetModalForWindow:completionHandler:";
const ABORT = -1001;
const CANCEL = 0;
const OK = 1;
const FIRST_BUTTON = 1000;

/** `shown` has every dialog so far. `sheets` are those that are open, and `sheet` is the latest of them. */
export const user = {
  shown: [],
  sheets: [],
  /** The alerts that stand by themselves and are open, the innermost last. */
  modals: [],
  get sheet() {
    return this.sheets.at(-1);
  },
};

const sheetOn = (window) => user.sheets.find((sheet) => sheet.window === window);
/** The window that a sheet is, to AppKit. */
const panelOf = (sheet) => sheet.sheetWindow ??= send(make("NSPanel"), "retain");

function endSheet(sheet) {
  user.sheets.splice(user.sheets.indexOf(sheet), 1);
  if (sheet.sheetWindow) send(sheet.sheetWindow, "autorelease");
}

export function* nextSheet() {
  yield () => user.sheet;
  return user.sheet;
}

function describeAlert({ object, accessoryView }) {
  const buttons = items(send(object, "buttons"));
  const others = items(send(send(send(object, "window"), "contentView"), "subviews"));
  /** The title of the button that a key presses, itself or through another that clicks it. */
  function titleOnKey(key) {
    const taker = [...buttons, ...others].find((button) => text(send(button, "keyEquivalent")) === key);
    if (taker === undefined) return undefined;
    const isRelay = others.includes(taker) && c.sel_getName(send(taker, "action")) === "performClick:";
    return text(send(isRelay ? send(taker, "target") : taker, "title"));
  }
  return {
    title: text(send(object, "messageText")),
    message: text(send(object, "informativeText")),
    buttons: buttons.map((button) => text(send(button, "title"))),
    keys: { Return: titleOnKey("\r"), Escape: titleOnKey("\x1B") },
    fields: accessoryView ? items(send(accessoryView, "subviews")) : [],
  };
}

let isInSheetHandler = false;

/** A sheet's handler runs inside a transaction's commit: https://github.com/electron/electron/issues/26884 */
function requireOutsideSheetHandler() {
  require(!isInSheetHandler, "A dialog was opened inside a sheet's completion handler");
}

/** AppKit is not taken to keep the dialog alive: its owner must. */
function beginSheet(owner, dialog, window, block) {
  requireOutsideSheetHandler();
  require(!sheetOn(window), "A sheet was begun on a window that has one");
  require(send(window, "isVisible"), "A sheet was begun on a hidden window");
  const kept = keepBlock(owner, SHEET, block);
  dialog.respond = (response) => {
    endSheet(dialog);
    isInSheetHandler = true;
    kept.call(response);
    isInSheetHandler = false;
  };
  dialog.window = window;
  user.shown.push(dialog);
  user.sheets.push(dialog);
}

extend("NSWindow", {
  "attachedSheet": ({ object }) => sheetOn(object) ? panelOf(sheetOn(object)) : nil,
  "endSheet:returnCode:": ({ object }, sheet, response) => {
    require(sheetOn(object)?.sheetWindow === sheet, "A sheet was ended that the window does not have");
    sheetOn(object).respond(response);
  },
});

extend("NSApplication", {
  "abortModal"() {
    require(user.modals.length > 0, "abortModal was sent with no modal dialog open");
    user.modals.at(-1).response = ABORT;
  },
});

const addButton = original("NSAlert", "addButtonWithTitle:");

extend("NSAlert", {
  ...accessors("setAlertStyle:"),
  "setAccessoryView:": (state, view) => void (state.accessoryView = own(state, view)),
  "window": (state) => state.window ??= own(state, send(send("NSPanel", "new"), "autorelease")),
  "layout"() {},
  "addButtonWithTitle:"({ object }, title) {
    // Electron's `message_box_mac.mm` reports a crash.
    require(text(title) !== "", "An alert's button has no title");
    const button = addButton(object, title);
    const isFirst = send(send(object, "buttons"), "count") === 1;
    // As Apple documents it: a title of Cancel takes Escape, even from the first button.
    send(button, "setKeyEquivalent:", text(title) === "Cancel" ? "\x1B" : isFirst ? "\r" : "");
    return button;
  },
  "runModal"(state) {
    requireOutsideSheetHandler();
    const alert = describeAlert(state);
    console.log(`modal ${JSON.stringify([alert.title, alert.message])}`);
    user.shown.push(alert);
    if (!user.onModalAlert) return FIRST_BUTTON;
    // `user.onModalAlert` stands for what happens while the user leaves the alert open.
    user.modals.push(alert);
    inNestedLoop(() => {
      user.onModalAlert(alert);
      while (alert.response === undefined) turnRunLoop();
    });
    user.modals.pop();
    return alert.response;
  },
  [SHEET](state, window, block) {
    const alert = {
      ...describeAlert(state),
      press: (title) => alert.respond(FIRST_BUTTON + alert.buttons.indexOf(title)),
    };
    beginSheet("NSAlert", alert, window, block);
  },
});

function panelMethods(owner) {
  return {
    ...accessors("setAllowsOtherFileTypes:", "setExtensionHidden:", "setCanCreateDirectories:"),
    "setNameFieldStringValue:"(state, name) {
      require(state.extensionHidden === false, "A save panel that may hide the name's extension may drop it");
      state.name = text(name);
    },
    "setDirectoryURL:": (state, url) => void (state.folder = text(send(url, "path"))),
    "setAllowedFileTypes:"(state, types) {
      require(state.name === undefined, "Allowed file types that are set after the name may change its extension");
      require(send(types, "count") > 0, "The allowed file types are an empty list");
      state.types = items(types).map(text);
    },
    // With no window, a panel blocks. `user.onModalPanel` stands for the user meanwhile, and gives the paths.
    "runModal"(state) {
      requireOutsideSheetHandler();
      state.chosen = inNestedLoop(() => user.onModalPanel(state));
      return OK;
    },
    "URL": ({ chosen }) => chosen ? fileUrl(chosen[0]) : nil,
    [SHEET](state, window, block) {
      state.choose = (...paths) => (state.chosen = paths, state.respond(OK));
      state.cancel = () => state.respond(CANCEL);
      beginSheet(owner, state, window, block);
    },
  };
}

replace("NSSavePanel", { ...panelMethods("NSSavePanel"), "+savePanel": () => make("NSSavePanel") });

replace("NSOpenPanel", {
  ...panelMethods("NSOpenPanel"),
  ...accessors("setAllowsMultipleSelection:", "setCanChooseDirectories:", "setCanChooseFiles:"),
  "+openPanel": () => make("NSOpenPanel"),
  "URLs": ({ chosen }) => chosen.map(fileUrl),
});

/** What AppKit starts with. */
const PRINT_INFO = {
  topMargin: 90,
  bottomMargin: 90,
  leftMargin: 72,
  rightMargin: 72,
  horizontallyCentered: true,
  verticallyCentered: true,
};
const COPIES_RANGE_AND_PREVIEW = 1 | 2 | 1 << 17;

replace("NSPrintInfo", {
  ...accessors(...Object.keys(PRINT_INFO).map((name) => `set${name[0].toUpperCase()}${name.slice(1)}:`)),
  "+sharedPrintInfo": (state) => state.shared ??= own(state, make("NSPrintInfo", PRINT_INFO)),
});

replace("NSPrintPanel", accessors("options", "setOptions:"));

replace("NSPrintOperation", {
  "printPanel": (state) => state.panel ??= own(state, make("NSPrintPanel", { options: COPIES_RANGE_AND_PREVIEW })),
  "view": (state) => state.view ??= own(state, send(send("NSView", "new"), "autorelease")),
  "runOperationModalForWindow:delegate:didRunSelector:contextInfo:"(
    { object, view, what, info, panel, webView },
    window,
    delegate,
    selector,
  ) {
    require(view && send(view, "frame")[2] > 0, "A print operation ran while its view had no size");
    require(!sheetOn(window), "A print operation began while a sheet was open");
    webView.isBeingPrinted = true;
    function end(sheet) {
      endSheet(sheet);
      webView.isBeingPrinted = false;
      callOnAnotherThread("The print delegate", c.objc_msg_lookup(delegate, selector), [delegate, selector, object, 1]);
    }
    /** It follows the panel, while another thread reads the page (WKPrintingView.mm). */
    const progress = {
      window,
      respond: () => violation("The sheet of a print that is under way was ended"),
      finish: () => end(progress),
    };
    const printPanel = {
      window,
      what,
      info: stateOf(info),
      options: panel ? stateOf(panel).options : COPIES_RANGE_AND_PREVIEW,
      close: () => end(printPanel),
      respond(response) {
        require(response === CANCEL, "A print panel was ended with another answer than Cancel");
        end(printPanel);
      },
      print() {
        endSheet(printPanel);
        user.sheets.push(progress);
        return progress;
      },
    };
    user.sheets.push(printPanel);
  },
});

/** `onPopup` stands for the user while a context menu is open. */
extend("NSMenu", {
  "popUpMenuPositioningItem:atLocation:inView:": ({ object }) => Boolean(inNestedLoop(() => user.onPopup(object))),
});
