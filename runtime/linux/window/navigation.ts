/** Passes WebKitGTK's navigations and responses to the core, which decides on them. */
import { bindFunctions } from "../../ffi/calls.ts";
import { i32, none, NULL, type Pointer, ptr, str } from "../../ffi/types.ts";
import type { Navigation, Policy, WebViewEvents } from "../../shell/mod.ts";
import { connect, glib } from "../glib.ts";
import { bool, webkitSymbol } from "../libraries.ts";
import { webkit } from "../webkit.ts";

const c = bindFunctions(webkitSymbol, {
  webkit_navigation_action_get_navigation_type: [i32, ptr],
  webkit_navigation_action_get_request: [ptr, ptr],
  webkit_navigation_action_is_user_gesture: [bool, ptr],
  webkit_navigation_policy_decision_get_navigation_action: [ptr, ptr],
  webkit_policy_decision_download: [none, ptr],
  webkit_policy_decision_ignore: [none, ptr],
  webkit_policy_decision_use: [none, ptr],
  webkit_response_policy_decision_get_response: [ptr, ptr],
  webkit_response_policy_decision_is_main_frame_main_resource: [bool, ptr],
  webkit_response_policy_decision_is_mime_type_supported: [bool, ptr],
  webkit_uri_request_get_http_method: [str, ptr],
  webkit_uri_request_get_uri: [str, ptr],
  webkit_uri_response_get_http_headers: [ptr, ptr],
  webkit_uri_response_get_uri: [str, ptr],
  webkit_web_view_download_uri: [ptr, ptr, str],
  webkit_web_view_get_main_resource: [ptr, ptr],
  webkit_web_view_stop_loading: [none, ptr],
});

const WEBKIT_POLICY_DECISION_TYPE = { NAVIGATION_ACTION: 0, NEW_WINDOW_ACTION: 1, RESPONSE: 2 } as const;
const POLICY_VERBS = { allow: "use", cancel: "ignore", download: "download" } as const;
const WEBKIT_NAVIGATION_TYPE_LINK_CLICKED = 0;

/** The view that asks for another, and once the core has made one, that too. */
export interface LinuxOpener {
  from: Pointer;
  created: Pointer;
}

function destinationOf(request: Pointer): Pick<Navigation, "url" | "isPost"> {
  return {
    url: c.webkit_uri_request_get_uri(request)!,
    isPost: c.webkit_uri_request_get_http_method(request) === "POST",
  };
}

function navigationOf(action: Pointer, frame: Navigation["frame"]): Navigation {
  const isClick = c.webkit_navigation_action_get_navigation_type(action) === WEBKIT_NAVIGATION_TYPE_LINK_CLICKED;
  // WebKitGTK makes a download of such a link by itself, once it is allowed.
  return { ...destinationOf(c.webkit_navigation_action_get_request(action)), frame, isClick, isDownload: false };
}

export function relayNavigation(view: Pointer, events: WebViewEvents): void {
  /** Whether the main frame's last load was stopped. Its response may be on its way already. */
  let isLeaving = false;

  const isRefusedInMainFrame = ({ url, isPost }: Pick<Navigation, "url" | "isPost">): boolean =>
    /^(https?|blob|data):/.test(url) &&
    events.navigation({ url, isPost, frame: "main", isClick: false, isDownload: false }) !== "allow";

  function responsePolicy(decision: Pointer): Policy {
    const response = c.webkit_response_policy_decision_get_response(decision);
    const url = c.webkit_uri_response_get_uri(response)!;
    const isMain = c.webkit_response_policy_decision_is_main_frame_main_resource(decision);
    // A redirect can lead elsewhere too.
    if (isMain && (isLeaving || isRefusedInMainFrame({ url, isPost: false }))) return "cancel";
    const headers = c.webkit_uri_response_get_http_headers(response);
    const disposition = headers === NULL ? null : webkit.soup_message_headers_get_one(headers, "Content-Disposition");
    return events.response({
      url,
      canShow: c.webkit_response_policy_decision_is_mime_type_supported(decision),
      disposition: disposition ?? "",
    });
  }

  function actionPolicy(decision: Pointer, type: number): Policy {
    const action = c.webkit_navigation_policy_decision_get_navigation_action(decision);
    return events.navigation(
      navigationOf(action, type === WEBKIT_POLICY_DECISION_TYPE.NEW_WINDOW_ACTION ? "new" : "unknown"),
    );
  }

  connect(view, "decide-policy", [bool, ptr, ptr, i32], (_, decision, type) => {
    const policy = type === WEBKIT_POLICY_DECISION_TYPE.RESPONSE
      ? responsePolicy(decision)
      : actionPolicy(decision, type);
    glib.g_object_ref(decision);
    events.whenGuarded(() => {
      c[`webkit_policy_decision_${POLICY_VERBS[policy]}`](decision);
      glib.g_object_unref(decision);
    });
    return true;
  });

  // The first sign of which frame it was. A link that the page has reported never gets this far.
  connect(view, "resource-load-started", [none, ptr, ptr, ptr], (_, resource, request) => {
    if (resource !== c.webkit_web_view_get_main_resource(view)) return;
    isLeaving = isRefusedInMainFrame(destinationOf(request));
    if (isLeaving) c.webkit_web_view_stop_loading(view);
  });

  connect(view, "create", [ptr, ptr, ptr], (_, action) => {
    const { url, isClick, isPost } = navigationOf(action, "new");
    const opener: LinuxOpener = { from: view, created: NULL };
    const download = (): void => glib.g_object_unref(c.webkit_web_view_download_uri(view, url));
    const isUserGesture = c.webkit_navigation_action_is_user_gesture(action);
    events.openWindow({ url, isClick, isPost, isUserGesture, opener, download });
    return opener.created;
  });
}
