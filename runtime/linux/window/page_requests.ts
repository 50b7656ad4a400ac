/** What a page asks of the user through WebKitGTK: script dialogs, files and devices. */
import type { Device } from "../../../bridge/protocol/calls.ts";
import { bindFunctions } from "../../ffi/calls.ts";
import { buffer, i32, none, NULL, type Pointer, ptr, str } from "../../ffi/types.ts";
import type { WebViewEvents } from "../../shell/mod.ts";
import { after, connect, glib, withStringVector } from "../glib.ts";
import { bool, webkitSymbol } from "../libraries.ts";
import { readPastedImage } from "./pasted_image.ts";

const c = bindFunctions(webkitSymbol, {
  webkit_authentication_request_authenticate: [none, ptr, ptr],
  webkit_authentication_request_get_host: [str, ptr],
  webkit_authentication_request_get_port: [i32, ptr],
  webkit_authentication_request_get_scheme: [i32, ptr],
  webkit_credential_free: [none, ptr],
  webkit_credential_new: [ptr, str, str, i32],
  webkit_file_chooser_request_cancel: [none, ptr],
  webkit_file_chooser_request_get_select_multiple: [bool, ptr],
  webkit_file_chooser_request_select_files: [none, ptr, buffer],
  webkit_permission_request_allow: [none, ptr],
  webkit_permission_request_deny: [none, ptr],
  webkit_script_dialog_confirm_set_confirmed: [none, ptr, bool],
  webkit_script_dialog_get_dialog_type: [i32, ptr],
  webkit_script_dialog_get_message: [str, ptr],
  webkit_script_dialog_prompt_get_default_text: [str, ptr],
  webkit_script_dialog_prompt_set_text: [none, ptr, str],
  webkit_script_dialog_ref: [ptr, ptr],
  webkit_script_dialog_unref: [none, ptr],
  webkit_user_media_permission_is_for_audio_device: [bool, ptr],
  webkit_user_media_permission_is_for_display_device: [bool, ptr],
  webkit_user_media_permission_is_for_video_device: [bool, ptr],
});

/** By `WebKitScriptDialogType`. */
const DIALOG_KINDS = ["alert", "confirm", "prompt", "beforeunload"] as const;

/** Basic, Digest and NTLM, as `WebKitAuthenticationScheme` numbers them. */
const PASSWORD_SCHEMES = [2, 3, 5];
const WEBKIT_CREDENTIAL_PERSISTENCE_FOR_SESSION = 1;

function signIn(request: Pointer, events: WebViewEvents): void {
  const host = `${c.webkit_authentication_request_get_host(request)}:${
    c.webkit_authentication_request_get_port(request)
  }`;
  glib.g_object_ref(request);
  events.signIn(host, (given) => {
    const credential = given
      ? c.webkit_credential_new(given.user, given.password, WEBKIT_CREDENTIAL_PERSISTENCE_FOR_SESSION)
      : NULL;
    c.webkit_authentication_request_authenticate(request, credential);
    if (given) c.webkit_credential_free(credential);
    glib.g_object_unref(request);
  });
}

function isAllowed(request: Pointer, events: WebViewEvents): boolean {
  const type = glib.g_type_name_from_instance(request);
  if (type === "WebKitPointerLockPermissionRequest") return true;
  if (type === "WebKitClipboardPermissionRequest") return events.mayUse(["clipboard"], undefined);
  if (type !== "WebKitUserMediaPermissionRequest" || c.webkit_user_media_permission_is_for_display_device(request)) {
    return false;
  }
  const devices: Device[] = [];
  if (c.webkit_user_media_permission_is_for_video_device(request)) devices.push("camera");
  if (c.webkit_user_media_permission_is_for_audio_device(request)) devices.push("microphone");
  return events.mayUse(devices, undefined);
}

/** The prompts through which the start script asks the shell. The user sees neither. */
interface OwnPrompts {
  /** Answers the question for the window's start, and no other. */
  startJsonFor(question: string): string | undefined;
  pasteQuestion: string;
}

export function relayPageRequests(view: Pointer, events: WebViewEvents, own: OwnPrompts): void {
  connect(view, "script-dialog", [bool, ptr, ptr], (_, dialog) => {
    const message = c.webkit_script_dialog_get_message(dialog) ?? "";
    const startJson = own.startJsonFor(message);
    if (startJson !== undefined) {
      c.webkit_script_dialog_prompt_set_text(dialog, startJson);
      return true;
    }
    const kind = DIALOG_KINDS[c.webkit_script_dialog_get_dialog_type(dialog)];
    const input = kind === "prompt" ? c.webkit_script_dialog_prompt_get_default_text(dialog) ?? "" : undefined;
    c.webkit_script_dialog_ref(dialog);
    function answer(text: string | undefined): void {
      if (text !== undefined && kind === "prompt") c.webkit_script_dialog_prompt_set_text(dialog, text);
      else if (text !== undefined && kind !== "alert") c.webkit_script_dialog_confirm_set_confirmed(dialog, true);
      // The last reference closes it. Closing it within the signal, as a refusal would, crashes WebKitGTK.
      c.webkit_script_dialog_unref(dialog);
    }
    // On a later turn, since a clipboard that is the app's own answers at once.
    if (message === own.pasteQuestion) after(0, () => readPastedImage(answer));
    else events.scriptDialog({ kind, message, input }, answer);
    return true;
  });

  connect(view, "authenticate", [bool, ptr, ptr], (_, request) => {
    if (!PASSWORD_SCHEMES.includes(c.webkit_authentication_request_get_scheme(request))) return false;
    signIn(request, events);
    return true;
  });

  connect(view, "run-file-chooser", [bool, ptr, ptr], (_, request) => {
    glib.g_object_ref(request);
    events.chooseFiles(
      { multiple: c.webkit_file_chooser_request_get_select_multiple(request), folders: false },
      (paths) => {
        if (paths.length === 0) c.webkit_file_chooser_request_cancel(request);
        // WebKit percent-decodes what it is given.
        else {withStringVector(
            paths.map((path) => path.replaceAll("%", "%25")),
            (vector) => c.webkit_file_chooser_request_select_files(request, vector),
          );}
        glib.g_object_unref(request);
      },
    );
    return true;
  });

  connect(view, "permission-request", [bool, ptr, ptr], (_, request) => {
    (isAllowed(request, events) ? c.webkit_permission_request_allow : c.webkit_permission_request_deny)(request);
    return true;
  });
}
