import { bindFunctions } from "../../ffi/calls.ts";
import { none, type Pointer, ptr, str } from "../../ffi/types.ts";
import type { DownloadTarget, WebViewEvents } from "../../shell/mod.ts";
import { connect, glib, messageOf } from "../glib.ts";
import { bool, webkitSymbol } from "../libraries.ts";

const c = bindFunctions(webkitSymbol, {
  webkit_download_cancel: [none, ptr],
  webkit_download_get_request: [ptr, ptr],
  webkit_download_get_response: [ptr, ptr],
  webkit_download_get_web_view: [ptr, ptr],
  webkit_download_set_destination: [none, ptr, str],
  webkit_uri_request_get_uri: [str, ptr],
  webkit_uri_response_get_mime_type: [str, ptr],
});

function follow(download: Pointer, events: WebViewEvents): void {
  let target: DownloadTarget | undefined;
  let problem: string | undefined;
  let hasFinished = false;

  function decided(chosen: DownloadTarget | undefined): void {
    target = chosen;
    if (hasFinished) chosen?.ended(problem ?? "The download ended early");
    else if (chosen) c.webkit_download_set_destination(download, chosen.path);
    else c.webkit_download_cancel(download);
    glib.g_object_unref(download);
  }

  connect(download, "decide-destination", [bool, ptr, str], (_, suggestedName) => {
    glib.g_object_ref(download);
    const mediaType = c.webkit_uri_response_get_mime_type(c.webkit_download_get_response(download));
    events.download(suggestedName ?? "", decided, mediaType ?? undefined);
    return true;
  });
  connect(download, "failed", [none, ptr, ptr], (_, error) => {
    problem = messageOf(error);
  });
  // "finished" is emitted after "failed" too.
  connect(download, "finished", [none], () => {
    hasFinished = true;
    target?.ended(problem);
  });
}

export function relayDownloads(context: Pointer, eventsByView: ReadonlyMap<Pointer, WebViewEvents>): void {
  connect(context, "download-started", [none, ptr, ptr], (_, download) => {
    const events = eventsByView.get(c.webkit_download_get_web_view(download));
    // A download from the context menu has not been checked by any policy yet.
    const url = c.webkit_uri_request_get_uri(c.webkit_download_get_request(download))!;
    if (events?.response({ url, canShow: false, disposition: "" }) === "download") follow(download, events);
    else c.webkit_download_cancel(download);
  });
}
