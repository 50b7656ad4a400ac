import type { WellKnownFolder } from "../../bridge/protocol/handle_calls.ts";
import { parentOf } from "../../common/paths.ts";
import { homeFolder } from "../../common/system/operating_systems.ts";
import { bindFunctions } from "../ffi/calls.ts";
import { i32, none, NULL, type Pointer, ptr, str } from "../ffi/types.ts";
import type { DialogShell, MessageAnswer, MessageRequest, OpenRequest, SaveRequest } from "../shell/mod.ts";
import { connect, glib, takeList, takeString } from "./glib.ts";
import { gtk } from "./gtk.ts";
import { bool, gtkSymbol } from "./libraries.ts";
import { dismissPrintDialog } from "./window/printing.ts";

const c = bindFunctions(gtkSymbol, {
  g_get_user_special_dir: [str, i32],
  gtk_dialog_add_button: [ptr, ptr, str, i32],
  gtk_dialog_set_default_response: [none, ptr, i32],
  gtk_entry_new: [ptr],
  gtk_entry_set_activates_default: [none, ptr, bool],
  gtk_entry_set_text: [none, ptr, str],
  gtk_entry_set_visibility: [none, ptr, bool],
  gtk_file_chooser_add_filter: [none, ptr, ptr],
  gtk_file_chooser_get_filenames: [ptr, ptr],
  gtk_file_chooser_native_new: [ptr, str, ptr, i32, str, str],
  gtk_file_chooser_set_current_folder: [bool, ptr, str],
  gtk_file_chooser_set_current_name: [none, ptr, str],
  gtk_file_chooser_set_do_overwrite_confirmation: [none, ptr, bool],
  gtk_file_chooser_set_select_multiple: [none, ptr, bool],
  gtk_file_filter_add_pattern: [none, ptr, str],
  gtk_file_filter_new: [ptr],
  gtk_file_filter_set_name: [none, ptr, str],
  gtk_message_dialog_get_message_area: [ptr, ptr],
  gtk_native_dialog_hide: [none, ptr],
  gtk_native_dialog_set_modal: [none, ptr, bool],
  gtk_native_dialog_show: [none, ptr],
});

const GTK_DIALOG_MODAL = 1;
const GTK_MESSAGE_OTHER = 4;
const GTK_BUTTONS_NONE = 0;
const GTK_RESPONSE_ACCEPT = -3;
const GTK_RESPONSE_DELETE_EVENT = -4;
const GTK_FILE_CHOOSER_ACTION = { OPEN: 0, SAVE: 1, SELECT_FOLDER: 2 } as const;
const G_USER_DIRECTORY = { desktop: 0, documents: 1, downloads: 2, music: 3, pictures: 4, videos: 7 } as const;

/** Left to itself, a panel starts among recent files, where no folder can be chosen. */
let lastFolder: string | undefined;

function addField(dialog: Pointer, text: string, { isSecret }: { isSecret: boolean }): Pointer {
  const field = c.gtk_entry_new();
  c.gtk_entry_set_text(field, text);
  c.gtk_entry_set_visibility(field, !isSecret);
  c.gtk_entry_set_activates_default(field, true);
  gtk.gtk_container_add(c.gtk_message_dialog_get_message_area(dialog), field);
  gtk.gtk_widget_show(field);
  return field;
}

function addFilter(chooser: Pointer, name: string, patterns: string[]): void {
  const filter = c.gtk_file_filter_new();
  c.gtk_file_filter_set_name(filter, name);
  // GTK's patterns are case-sensitive.
  for (const pattern of patterns) {
    c.gtk_file_filter_add_pattern(
      filter,
      pattern.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`),
    );
  }
  c.gtk_file_chooser_add_filter(chooser, filter);
}

export class LinuxDialogs implements DialogShell {
  readonly opensFilesAndFolders = false;
  /** Answers the dialog that is open. */
  #respond?: (response: number) => void;

  constructor(private readonly owner: { window: Pointer }) {}

  wellKnownFolder(name: WellKnownFolder): string | undefined {
    return c.g_get_user_special_dir(G_USER_DIRECTORY[name]) ?? undefined;
  }

  message(request: MessageRequest, done: (answer: MessageAnswer) => void): void {
    const { title, message, buttons, cancel, input, asksPassword } = request;
    const dialog = gtk.gtk_message_dialog_new(
      this.#parent(),
      GTK_DIALOG_MODAL,
      GTK_MESSAGE_OTHER,
      GTK_BUTTONS_NONE,
      "%s",
      title,
    );
    if (message) gtk.gtk_message_dialog_format_secondary_text(dialog, "%s", message);
    // An underscore would mark the next letter as a shortcut.
    const [first] = [...buttons.entries()].reverse()
      .map(([index, label]) => c.gtk_dialog_add_button(dialog, label.replaceAll("_", "__"), index)).reverse();
    c.gtk_dialog_set_default_response(dialog, 0);
    const fields = input === undefined ? [] : [addField(dialog, input, { isSecret: false })];
    if (asksPassword) fields.push(addField(dialog, "", { isSecret: true }));
    this.#whenAnswered(dialog, (response) => {
      const [typed = "", password] = fields.map((field) => gtk.gtk_entry_get_text(field)!);
      gtk.gtk_widget_destroy(dialog);
      done({ button: response < 0 ? cancel : response, input: typed, password });
    });
    gtk.gtk_widget_grab_focus(fields[0] ?? first);
    gtk.gtk_window_present(dialog);
  }

  open({ multiple, files, extensions, folder }: OpenRequest, done: (paths: string[]) => void): void {
    const { OPEN, SELECT_FOLDER } = GTK_FILE_CHOOSER_ACTION;
    const chooser = c.gtk_file_chooser_native_new(
      files ? "Open" : "Open Folder",
      this.#parent(),
      files ? OPEN : SELECT_FOLDER,
      null,
      null,
    );
    c.gtk_file_chooser_set_select_multiple(chooser, multiple);
    c.gtk_file_chooser_set_current_folder(chooser, folder ?? lastFolder ?? homeFolder());
    this.#choose(chooser, files ? extensions : [], done);
  }

  save({ suggestedName, extensions, folder }: SaveRequest, done: (path: string | undefined) => void): void {
    const chooser = c.gtk_file_chooser_native_new("Save", this.#parent(), GTK_FILE_CHOOSER_ACTION.SAVE, null, null);
    c.gtk_file_chooser_set_do_overwrite_confirmation(chooser, true);
    c.gtk_file_chooser_set_current_folder(chooser, folder ?? lastFolder ?? homeFolder());
    c.gtk_file_chooser_set_current_name(chooser, suggestedName);
    this.#choose(chooser, extensions, ([path]) => done(path));
  }

  dismiss(): void {
    if (this.#respond) this.#respond(GTK_RESPONSE_DELETE_EVENT);
    else dismissPrintDialog(this.owner.window);
  }

  #whenAnswered(dialog: Pointer, answered: (response: number) => void): void {
    this.#respond = (response) => {
      this.#respond = undefined;
      answered(response);
    };
    connect(dialog, "response", [none, ptr, i32], (_, response) => this.#respond?.(response));
  }

  #parent(): Pointer {
    const { window } = this.owner;
    return window !== NULL && gtk.gtk_widget_get_visible(window) ? window : NULL;
  }

  #choose(chooser: Pointer, extensions: string[], done: (paths: string[]) => void): void {
    const patterns = extensions.map((extension) => `*.${extension}`);
    if (patterns.length) addFilter(chooser, patterns.slice(0, 8).join(", "), patterns);
    if (patterns.length) addFilter(chooser, "All Files", ["*"]);
    this.#whenAnswered(chooser, (response) => {
      const names = response === GTK_RESPONSE_ACCEPT ? c.gtk_file_chooser_get_filenames(chooser) : NULL;
      const paths = takeList(names, glib.g_slist_free).map(takeString);
      c.gtk_native_dialog_hide(chooser);
      glib.g_object_unref(chooser);
      if (paths.length) lastFolder = parentOf(paths[0]);
      done(paths);
    });
    c.gtk_native_dialog_set_modal(chooser, true);
    c.gtk_native_dialog_show(chooser);
  }
}
