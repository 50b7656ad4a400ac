import { NULL, type Pointer } from "../../ffi/types.ts";
import type { Navigation, NavigationResponse, WebViewEvents } from "../../shell/mod.ts";
import { adoptDownload } from "../app/download_delegate.ts";
import {
  NSError,
  NSHTTPURLResponse,
  NSObject,
  NSURLRequest,
  NSURLResponse,
  urlText,
} from "../declarations/foundation.ts";
import { URL_ERRORS, WKFrameInfo, WKWebView } from "../declarations/webkit.ts";
import {
  WKDownload,
  WKNavigationAction,
  WKNavigationActionPolicy,
  WKNavigationDelegate,
  WKNavigationResponse,
  WKNavigationResponsePolicy,
  WKNavigationType,
} from "../declarations/webkit_delegates.ts";
import { implement } from "../objc/delegates.ts";
import { originOfFrame } from "../origins.ts";
import { answerChallenge } from "./authentication.ts";

/** From WebKitErrors.h. A navigation that becomes a download ends with it. */
const FRAME_LOAD_INTERRUPTED = 102;
const POLICY_NAMES = { allow: "Allow", cancel: "Cancel", download: "Download" } as const;

export function navigationOf(action: Pointer): Navigation {
  const target = WKNavigationAction.targetFrame(action);
  const source = WKNavigationAction.sourceFrame(action);
  const request = WKNavigationAction.request(action);
  return {
    url: urlText(NSURLRequest.URL(request)),
    isPost: NSURLRequest.HTTPMethod(request) === "POST",
    frame: target === NULL ? "new" : WKFrameInfo.isMainFrame(target) ? "main" : "child",
    isClick: WKNavigationAction.navigationType(action) === WKNavigationType.LinkActivated,
    isDownload: WKNavigationAction.shouldPerformDownload(action),
    source: source === NULL ? undefined : originOfFrame(source),
  };
}

function responseOf(navigationResponse: Pointer): NavigationResponse {
  const response = WKNavigationResponse.response(navigationResponse);
  const hasHeaders = NSObject["isKindOfClass:"](response, NSHTTPURLResponse.classObject());
  return {
    url: urlText(NSURLResponse.URL(response)),
    canShow: WKNavigationResponse.canShowMIMEType(navigationResponse),
    disposition: hasHeaders ? NSHTTPURLResponse["valueForHTTPHeaderField:"](response, "Content-Disposition") : "",
  };
}

function isCancellation(error: Pointer): boolean {
  const isWebKits = NSError.domain(error) === "WebKitErrorDomain";
  return NSError.code(error) === (isWebKits ? FRAME_LOAD_INTERRUPTED : URL_ERRORS.NSURLErrorCancelled);
}

export function createNavigationDelegate(events: WebViewEvents): Pointer {
  return implement("NavigationDelegate", WKNavigationDelegate, {
    // A download without a delegate saves nothing.
    "_webView:contextMenuDidCreateDownload:"(_, download): void {
      const url = urlText(NSURLRequest.URL(WKDownload.originalRequest(download)));
      if (events.response({ url, canShow: false, disposition: "" }) === "download") adoptDownload(download, events);
    },
    "webView:decidePolicyForNavigationAction:decisionHandler:"(_, action, decide): void {
      const policy = events.navigation(navigationOf(action));
      events.whenGuarded(() => decide(WKNavigationActionPolicy[POLICY_NAMES[policy]]));
    },
    "webView:decidePolicyForNavigationResponse:decisionHandler:": (_, response, decide) =>
      decide(WKNavigationResponsePolicy[POLICY_NAMES[events.response(responseOf(response))]]),
    "webView:didCommitNavigation:": (view) => events.committed(urlText(WKWebView.URL(view))),
    "webView:didFailProvisionalNavigation:withError:": (_view, _navigation, error) =>
      events.loadFailed(isCancellation(error) ? undefined : NSError.localizedDescription(error)),
    "webView:didReceiveAuthenticationChallenge:completionHandler:": (_, challenge, answer) =>
      answerChallenge(events, challenge, answer),
    "webView:navigationAction:didBecomeDownload:": (_view, _action, download) => adoptDownload(download, events),
    "webView:navigationResponse:didBecomeDownload:": (_view, _response, download) => adoptDownload(download, events),
    "webViewWebContentProcessDidTerminate:": () => events.crashed(),
  });
}
