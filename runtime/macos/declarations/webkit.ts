import { block } from "../objc/blocks.ts";
import { objcClass, objcConstants, objcEnum, objcProtocol, optional } from "../objc/declare.ts";
import { BOOL, double, id, idOrNil, int, rect, uint, VOID } from "../objc/types.ts";
import { arrayOf, data, orNil, string } from "./values.ts";

export const WKAudiovisualMediaTypes = objcEnum("WKAudiovisualMediaTypes", { None: 0, Audio: 1 });
export const WKInactiveSchedulingPolicy = objcEnum("WKInactiveSchedulingPolicy", { None: 2 });
export const WKUserScriptInjectionTime = objcEnum("WKUserScriptInjectionTime", { Start: 0 });
export const URL_ERRORS = objcConstants({ NSURLErrorCancelled: -999, NSURLErrorCannotOpenFile: -3001 });

export const WKWebViewConfiguration = objcClass("WKWebViewConfiguration", {
  "+new": [id],
  // Private. Without a background of its own, the view shows the window's until the page paints.
  "_setDrawsBackground:": optional(VOID, BOOL),
  "copy": [id],
  "preferences": [id],
  "setApplicationNameForUserAgent:": [VOID, string],
  "setMediaTypesRequiringUserActionForPlayback:": [VOID, uint],
  "setURLSchemeHandler:forURLScheme:": [VOID, id, string],
  "setUserContentController:": [VOID, id],
  "websiteDataStore": [id],
});

export const WKWebsiteDataStore = objcClass("WKWebsiteDataStore", {
  // Private. Tracking prevention has no public switch.
  "_setResourceLoadStatisticsEnabled:": optional(VOID, BOOL),
});

export const WKPreferences = objcClass("WKPreferences", {
  // These are private. docs/webkit.md says what happens without each.
  "+_features": optional(arrayOf(id)),
  "_setAllowsPictureInPictureMediaPlayback:": optional(VOID, BOOL),
  "_setBackspaceKeyNavigationEnabled:": optional(VOID, BOOL),
  "_setDeveloperExtrasEnabled:": optional(VOID, BOOL),
  "_setEnabled:forFeature:": optional(VOID, BOOL, id),
  "_setFullScreenEnabled:": optional(VOID, BOOL),
  "_setHiddenPageDOMTimerThrottlingEnabled:": optional(VOID, BOOL),
  "_setMediaDevicesEnabled:": optional(VOID, BOOL),
  "_setPageVisibilityBasedProcessSuppressionEnabled:": optional(VOID, BOOL),
  "_setPeerConnectionEnabled:": optional(VOID, BOOL),
  "_setScreenCaptureEnabled:": optional(VOID, BOOL),
  "setFraudulentWebsiteWarningEnabled:": [VOID, BOOL],
  "setJavaScriptCanOpenWindowsAutomatically:": [VOID, BOOL],
  "setTabFocusesLinks:": [VOID, BOOL],
  // macOS 13.3
  "setShouldPrintBackgrounds:": optional(VOID, BOOL),
  // macOS 12.3
  "setElementFullscreenEnabled:": optional(VOID, BOOL),
  // macOS 14
  "setInactiveSchedulingPolicy:": optional(VOID, int),
});

/** Private. One of the settings that have no method of their own. */
export const WKFeature = objcClass("_WKFeature", { "key": [string] });

export const WKWebView = objcClass("WKWebView", {
  "+alloc": [id],
  "initWithFrame:configuration:": [id, rect, id],
  // Private. It prints one frame.
  "_printOperationWithPrintInfo:forFrame:": optional(idOrNil, id, id),
  // Private. It ends the page at once, whoever still holds the view.
  "_close": optional(VOID),
  "URL": [idOrNil],
  "canGoBack": [BOOL],
  "canGoForward": [BOOL],
  "closeAllMediaPresentationsWithCompletionHandler:": [VOID, block()],
  "evaluateJavaScript:completionHandler:": [VOID, string, block(idOrNil, idOrNil)],
  "findString:withConfiguration:completionHandler:": [VOID, string, id, block(id)],
  "goBack": [idOrNil],
  "goForward": [idOrNil],
  "loadRequest:": [idOrNil, id],
  // Nil while the view has no main frame, although the header says otherwise.
  "printOperationWithPrintInfo:": [idOrNil, id],
  "reload": [idOrNil],
  // macOS 13.3
  "setInspectable:": optional(VOID, BOOL),
  "setNavigationDelegate:": [VOID, idOrNil],
  "setPageZoom:": [VOID, double],
  "setUIDelegate:": [VOID, idOrNil],
  "startDownloadUsingRequest:completionHandler:": [VOID, id, block(id)],
  "title": [string],
});

export const WKFindConfiguration = objcClass("WKFindConfiguration", {
  "+new": [id],
  "setBackwards:": [VOID, BOOL],
  "setCaseSensitive:": [VOID, BOOL],
  "setWraps:": [VOID, BOOL],
});
export const WKFindResult = objcClass("WKFindResult", { "matchFound": [BOOL] });

export const WKContentRuleListStore = objcClass("WKContentRuleListStore", {
  "+defaultStore": [id],
  "compileContentRuleListForIdentifier:encodedContentRuleList:completionHandler:": [
    VOID,
    string,
    string,
    block(idOrNil, idOrNil),
  ],
});

export const WKUserContentController = objcClass("WKUserContentController", {
  "+new": [id],
  "addContentRuleList:": [VOID, id],
  "addScriptMessageHandlerWithReply:contentWorld:name:": [VOID, id, id, string],
  "addUserScript:": [VOID, id],
  "removeAllUserScripts": [VOID],
  "removeScriptMessageHandlerForName:": [VOID, string],
});

export const WKContentWorld = objcClass("WKContentWorld", { "+pageWorld": [id] });

export const WKUserScript = objcClass("WKUserScript", {
  "+alloc": [id],
  "initWithSource:injectionTime:forMainFrameOnly:": [id, string, int, BOOL],
});

export const WKScriptMessageHandlerWithReply = objcProtocol("WKScriptMessageHandlerWithReply", {
  "userContentController:didReceiveScriptMessage:replyHandler:": [VOID, id, id, block(orNil(string), orNil(string))],
});

export const WKScriptMessage = objcClass("WKScriptMessage", { "body": [idOrNil], "frameInfo": [id] });
export const WKFrameInfo = objcClass("WKFrameInfo", { "isMainFrame": [BOOL], "securityOrigin": [id] });
export const WKSecurityOrigin = objcClass("WKSecurityOrigin", {
  "protocol": [string],
  "host": [string],
  "port": [int],
});

export const WKURLSchemeHandler = objcProtocol("WKURLSchemeHandler", {
  "webView:startURLSchemeTask:": [VOID, id, id],
  "webView:stopURLSchemeTask:": [VOID, id, id],
});

/** A protocol, whose methods the shell sends. */
export const WKURLSchemeTask = objcClass("WKURLSchemeTask", {
  "request": [id],
  "didReceiveResponse:": [VOID, id],
  "didReceiveData:": [VOID, data],
  "didFinish": [VOID],
  "didFailWithError:": [VOID, id],
});
