import type { NativeCommand } from "../../shell/mod.ts";
import { type Action, objcAction, objcClass, objcConstants, objcEnum, objcProtocol, SEL } from "../objc/declare.ts";
import { BOOL, id, idOrNil, int, point, uint, VOID } from "../objc/types.ts";
import { arrayOf, string } from "./values.ts";

export const NSEventModifierFlags = objcEnum("NSEventModifierFlags", {
  Shift: 1 << 17,
  Control: 1 << 18,
  Option: 1 << 19,
  Command: 1 << 20,
});

export const { NSControlStateValueOn } = objcConstants({ NSControlStateValueOn: 1 });

/** The characters that stand for keys which type none. F2 and the others follow F1. */
export const KEY_CHARACTERS = objcConstants({
  NSBackspaceCharacter: 0x08,
  NSTabCharacter: 0x09,
  NSCarriageReturnCharacter: 0x0D,
  NSUpArrowFunctionKey: 0xF700,
  NSDownArrowFunctionKey: 0xF701,
  NSLeftArrowFunctionKey: 0xF702,
  NSRightArrowFunctionKey: 0xF703,
  NSF1FunctionKey: 0xF704,
  NSDeleteFunctionKey: 0xF728,
  NSHomeFunctionKey: 0xF729,
  NSEndFunctionKey: 0xF72B,
  NSPageUpFunctionKey: 0xF72C,
  NSPageDownFunctionKey: 0xF72D,
});

/**
 * The app's delegate answers this. Quit does not send `terminate:`, nor does it in Wails, because a second one ends the
 * process at once while the first waits for its reply, and so for the pages to save. That was measured for the copy
 * of winit in https://github.com/alabsystems/aterm. See also https://github.com/electron/electron/pull/11625.
 */
export const QUIT_ACTION = { selector: "htmlToAppQuit:" } as const;

/** An item with one of these and no target goes down the responder chain, which also enables and disables it. */
export const RESPONDER_ACTIONS: Record<NativeCommand, Action> = {
  about: objcAction("NSApplication", "orderFrontStandardAboutPanel:"),
  hide: objcAction("NSApplication", "hide:"),
  hideOthers: objcAction("NSApplication", "hideOtherApplications:"),
  showAll: objcAction("NSApplication", "unhideAllApplications:"),
  quit: QUIT_ACTION,
  front: objcAction("NSApplication", "arrangeInFront:"),
  close: objcAction("NSWindow", "performClose:"),
  minimize: objcAction("NSWindow", "performMiniaturize:"),
  zoom: objcAction("NSWindow", "performZoom:"),
  toggleFullscreen: objcAction("NSWindow", "toggleFullScreen:"),
  undo: objcAction("NSWindow", "undo:"),
  redo: objcAction("NSWindow", "redo:"),
  cut: objcAction("NSText", "cut:"),
  copy: objcAction("NSText", "copy:"),
  paste: objcAction("NSText", "paste:"),
  pasteAndMatchStyle: objcAction("NSTextView", "pasteAsPlainText:"),
  delete: objcAction("NSText", "delete:"),
  selectAll: objcAction("NSText", "selectAll:"),
  // WKWebView answers these as a text view does.
  showSpelling: objcAction("NSText", "showGuessPanel:"),
  checkSpellingNow: objcAction("NSText", "checkSpelling:"),
  toggleSpellChecking: objcAction("NSTextView", "toggleContinuousSpellChecking:"),
  toggleGrammarChecking: objcAction("NSTextView", "toggleGrammarChecking:"),
  toggleAutocorrect: objcAction("NSTextView", "toggleAutomaticSpellingCorrection:"),
  showSubstitutions: objcAction("NSTextView", "orderFrontSubstitutionsPanel:"),
  toggleSmartCopyPaste: objcAction("NSTextView", "toggleSmartInsertDelete:"),
  toggleSmartQuotes: objcAction("NSTextView", "toggleAutomaticQuoteSubstitution:"),
  toggleSmartDashes: objcAction("NSTextView", "toggleAutomaticDashSubstitution:"),
  toggleSmartLinks: objcAction("NSTextView", "toggleAutomaticLinkDetection:"),
  toggleTextReplacement: objcAction("NSTextView", "toggleAutomaticTextReplacement:"),
  startSpeaking: objcAction("NSTextView", "startSpeaking:"),
  stopSpeaking: objcAction("NSTextView", "stopSpeaking:"),
};

export const NSMenu = objcClass("NSMenu", {
  "+alloc": [id],
  "initWithTitle:": [id, string],
  "addItem:": [VOID, id],
  "cancelTracking": [VOID],
  "itemArray": [arrayOf(id)],
  "performKeyEquivalent:": [BOOL, id],
  "popUpMenuPositioningItem:atLocation:inView:": [BOOL, idOrNil, point, idOrNil],
  "removeItem:": [VOID, id],
  "setDelegate:": [VOID, id],
});

export const NSMenuDelegate = objcProtocol("NSMenuDelegate", { "menuDidClose:": [VOID, id] });

export const NSMenuItem = objcClass("NSMenuItem", {
  "+alloc": [id],
  "+separatorItem": [id],
  "initWithTitle:action:keyEquivalent:": [id, string, SEL, string],
  "identifier": [string],
  "isSeparatorItem": [BOOL],
  "menu": [idOrNil],
  "setAllowsKeyEquivalentWhenHidden:": [VOID, BOOL],
  "setHidden:": [VOID, BOOL],
  "setKeyEquivalentModifierMask:": [VOID, uint],
  "setState:": [VOID, int],
  "setSubmenu:": [VOID, id],
  "setTag:": [VOID, int],
  "setTarget:": [VOID, id],
  "tag": [int],
});
