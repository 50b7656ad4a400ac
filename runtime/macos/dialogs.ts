import type { WellKnownFolder } from "../../bridge/protocol/handle_calls.ts";
import { tryStat } from "../../common/system/file_io.ts";
import { homeFolder } from "../../common/system/operating_systems.ts";
import { NULL, type Pointer } from "../ffi/types.ts";
import type { DialogShell, MessageAnswer, MessageRequest, OpenRequest, SaveRequest } from "../shell/mod.ts";
import { NSApplication, NSView, NSWindow } from "./declarations/appkit.ts";
import { NSObject } from "./declarations/foundation.ts";
import {
  MODAL_RESPONSES,
  NSAlert,
  NSButton,
  NSOpenPanel,
  NSSavePanel,
  NSSecureTextField,
  NSTextField,
  PERFORM_CLICK,
} from "./declarations/panels.ts";
import { after } from "./timers.ts";
import { leaveElementFullScreen, type Views } from "./window/views.ts";

const { NSAlertFirstButtonReturn, NSModalResponseAbort, NSModalResponseOK } = MODAL_RESPONSES;
const FIELD_FRAME = { x: 0, y: 0, width: 260, height: 24 };
const FIELD_PITCH = 32;
const NO_FRAME = { x: 0, y: 0, width: 0, height: 0 };
/** Their names on disk, which Finder translates. */
const FOLDER_NAMES: Record<WellKnownFolder, string> = {
  desktop: "Desktop",
  documents: "Documents",
  downloads: "Downloads",
  music: "Music",
  pictures: "Pictures",
  videos: "Movies",
};
const RETURN = "\r";
const ESCAPE = "\x1B";

/** Gives the text field, and then the password's if there is one. */
function addFields(alert: Pointer, text: string, asksPassword: boolean): Pointer[] {
  const kinds = asksPassword ? [NSTextField, NSSecureTextField] : [NSTextField];
  const column = NSObject.autorelease(NSView["+new"]());
  NSView["setFrame:"](column, { ...FIELD_FRAME, height: (kinds.length - 1) * FIELD_PITCH + FIELD_FRAME.height });
  const fields = kinds.map((kind, index) => {
    const frame = { ...FIELD_FRAME, y: (kinds.length - 1 - index) * FIELD_PITCH };
    return NSObject.autorelease(NSTextField["initWithFrame:"](kind["+alloc"](), frame));
  });
  for (const field of fields) NSView["addSubview:"](column, field);
  if (asksPassword) NSView["setNextKeyView:"](fields[0], fields[1]);
  NSTextField["setStringValue:"](fields[0], text);
  NSAlert["setAccessoryView:"](alert, column);
  NSWindow["setInitialFirstResponder:"](NSAlert.window(alert), fields[0]);
  return fields;
}

/** Return chooses the first button and Escape the one that cancels, whatever AppKit makes of their titles. */
function assignKeys(alert: Pointer, buttons: Pointer[], cancel: number): void {
  NSButton["setKeyEquivalent:"](buttons[0], RETURN);
  if (cancel > 0) return NSButton["setKeyEquivalent:"](buttons[cancel], ESCAPE);
  // A button has one key, so Electron's lone button ignores Escape, which a browser's alert obeys. The known remedy is a
  // view of no size that takes the key: https://stackoverflow.com/q/53353246
  const relay = NSObject.autorelease(NSButton["initWithFrame:"](NSButton["+alloc"](), NO_FRAME));
  NSButton["setKeyEquivalent:"](relay, ESCAPE);
  NSButton["setRefusesFirstResponder:"](relay, true);
  NSButton["setTarget:"](relay, buttons[0]);
  NSButton["setAction:"](relay, PERFORM_CLICK);
  NSAlert.layout(alert);
  NSView["addSubview:"](NSWindow.contentView(NSAlert.window(alert)), relay);
}

/** The dialogs that stand by themselves and are open. Each runs inside the one before it. */
const modals: { owner: MacDialogs; isDismissed: boolean }[] = [];

/**
 * `abortModal` ends only the innermost dialog, so one that lies under another waits for that to end. See
 * https://github.com/gnachman/iTerm2/blob/b9c78a2de/sources/AppKit/iTermModalSheetRunner.m
 */
function abortDismissedModal(): void {
  if (modals.at(-1)?.isDismissed) NSApplication.abortModal(NSApplication["+sharedApplication"]());
}

export class MacDialogs implements DialogShell {
  readonly opensFilesAndFolders = true;

  /** Without `views`, each dialog stands by itself. */
  constructor(private readonly views?: Views) {}

  wellKnownFolder(name: WellKnownFolder): string {
    return `${homeFolder()}/${FOLDER_NAMES[name]}`;
  }

  message(request: MessageRequest, done: (answer: MessageAnswer) => void): void {
    const { title, message, buttons, cancel, input, asksPassword = false } = request;
    const alert = NSObject.autorelease(NSAlert["+new"]());
    NSAlert["setMessageText:"](alert, title);
    NSAlert["setInformativeText:"](alert, message);
    const made = buttons.map((label) => NSAlert["addButtonWithTitle:"](alert, label));
    const fields = input === undefined ? [] : addFields(alert, input, asksPassword);
    assignKeys(alert, made, cancel);
    this.#present(NSAlert, alert, (response) => {
      const index = response - NSAlertFirstButtonReturn;
      const [typed = "", password] = fields.map((field) => NSTextField.stringValue(field));
      done({ button: index in buttons ? index : cancel, input: typed, password });
    });
  }

  open({ multiple, files, folders, extensions, folder }: OpenRequest, done: (paths: string[]) => void): void {
    const panel = NSOpenPanel["+openPanel"]();
    NSOpenPanel["setAllowsMultipleSelection:"](panel, multiple);
    NSOpenPanel["setCanChooseFiles:"](panel, files);
    NSOpenPanel["setCanChooseDirectories:"](panel, folders);
    NSSavePanel["setCanCreateDirectories:"](panel, folders);
    if (folder) NSSavePanel["setDirectoryURL:"](panel, folder);
    // An empty list raises an exception.
    if (extensions.length) NSSavePanel["setAllowedFileTypes:"](panel, extensions);
    this.#present(NSSavePanel, panel, (response) => {
      const paths = response === NSModalResponseOK ? NSOpenPanel.URLs(panel) : [];
      // A panel for folders can let a file through: https://crbug.com/1357523
      done(paths.filter((path) => files || tryStat(path)?.isDirectory));
    });
  }

  save({ suggestedName, extensions, folder }: SaveRequest, done: (path: string | undefined) => void): void {
    const panel = NSSavePanel["+savePanel"]();
    if (extensions.length) NSSavePanel["setAllowedFileTypes:"](panel, extensions);
    NSSavePanel["setAllowsOtherFileTypes:"](panel, true);
    // A hidden extension is left out of the saved file's name. See `SetupDialog` in
    // https://github.com/electron/electron/blob/96f3996d8d/shell/browser/ui/file_dialog_mac.mm
    NSSavePanel["setExtensionHidden:"](panel, false);
    NSSavePanel["setNameFieldStringValue:"](panel, suggestedName);
    if (folder) NSSavePanel["setDirectoryURL:"](panel, folder);
    this.#present(
      NSSavePanel,
      panel,
      (response) => done(response === NSModalResponseOK ? NSSavePanel.URL(panel) ?? undefined : undefined),
    );
  }

  dismiss(): void {
    const modal = modals.find(({ owner }) => owner === this);
    if (modal) {
      modal.isDismissed = true;
      return abortDismissedModal();
    }
    if (this.views?.cancelPrint) return this.views.cancelPrint();
    const sheet = this.views ? NSWindow.attachedSheet(this.views.window) : NULL;
    if (sheet !== NULL) NSWindow["endSheet:returnCode:"](this.views!.window, sheet, NSModalResponseAbort);
  }

  #present(kind: typeof NSAlert | typeof NSSavePanel, dialog: Pointer, answered: (response: number) => void): void {
    const { views } = this;
    if (!views || views.isHiding || !NSWindow.isVisible(views.window)) {
      NSApplication["activateIgnoringOtherApps:"](NSApplication["+sharedApplication"](), true);
      modals.push({ owner: this, isDismissed: false });
      const response = kind.runModal(dialog);
      modals.pop();
      if (modals.length > 0) after(0, abortDismissedModal);
      return answered(response);
    }
    const { window } = views;
    leaveElementFullScreen(views);
    kind["beginSheetModalForWindow:completionHandler:"](NSObject.retain(dialog), window, (response) => {
      NSObject.autorelease(dialog);
      answered(response);
    });
  }
}
