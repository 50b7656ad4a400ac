/** What the SDK metadata cannot say: methods that it omits, and the macOS version that each newer method needs. */

/** Signatures as kinds, result first, with a block as its own signature. The comment names where each is declared. */
export const UNLISTED_METHODS = {
  // A class answers the instance methods of its root class.
  "NSObject +respondsToSelector:": ["bool", "selector"],
  // Informal: NSWindow answers them for its undo manager.
  "NSWindow undo:": ["void", "object"],
  "NSWindow redo:": ["void", "object"],
  // NSResponder declares it, and a window passes an action on to its delegate.
  "NSWindowDelegate newWindowForTab:": ["void", "object"],
  // WKNavigationActionPrivate.h
  "WKNavigationAction _isUserInitiated": ["bool"],
  // WKWindowFeaturesPrivate.h
  "WKWindowFeatures _wantsPopup": ["bool"],
  // _WKFeature.h
  "_WKFeature key": ["object"],
  // WKPreferencesPrivate.h
  "WKPreferences +_features": ["object"],
  "WKPreferences _setEnabled:forFeature:": ["void", "bool", "object"],
  "WKPreferences _setAllowsPictureInPictureMediaPlayback:": ["void", "bool"],
  "WKPreferences _setBackspaceKeyNavigationEnabled:": ["void", "bool"],
  "WKPreferences _setHiddenPageDOMTimerThrottlingEnabled:": ["void", "bool"],
  "WKPreferences _setMediaDevicesEnabled:": ["void", "bool"],
  "WKPreferences _setPageVisibilityBasedProcessSuppressionEnabled:": ["void", "bool"],
  "WKPreferences _setScreenCaptureEnabled:": ["void", "bool"],
  "WKPreferences _setDeveloperExtrasEnabled:": ["void", "bool"],
  "WKPreferences _setFullScreenEnabled:": ["void", "bool"],
  "WKPreferences _setPeerConnectionEnabled:": ["void", "bool"],
  // WKWebViewConfigurationPrivate.h
  "WKWebViewConfiguration _setDrawsBackground:": ["void", "bool"],
  // WKWebsiteDataStorePrivate.h
  "WKWebsiteDataStore _setResourceLoadStatisticsEnabled:": ["void", "bool"],
  // WKWebViewPrivate.h
  "WKWebView _close": ["void"],
  "WKWebView _printOperationWithPrintInfo:forFrame:": ["object", "object", "object"],
  // WKNavigationDelegatePrivate.h
  "WKNavigationDelegate _webView:contextMenuDidCreateDownload:": ["void", "object", "object"],
  // WKUIDelegatePrivate.h
  "WKUIDelegate _webView:decideDatabaseQuotaForSecurityOrigin:currentQuota:currentOriginUsage:currentDatabaseUsage:expectedUsage:decisionHandler:":
    ["void", "object", "object", "u64", "u64", "u64", "u64", ["void", "u64"]],
  "WKUIDelegate _webView:getWindowFrameWithCompletionHandler:": ["void", "object", ["void", "CGRect"]],
  "WKUIDelegate _webView:saveDataToFile:suggestedFilename:mimeType:originatingURL:": [
    "void",
    "object",
    "object",
    "object",
    "object",
    "object",
  ],
  "WKUIDelegate _webView:printFrame:pdfFirstPageSize:completionHandler:": ["void", "object", "object", "CGSize", [
    "void",
  ]],
  "WKUIDelegate _webViewDidRequestPointerLock:completionHandler:": ["void", "object", ["void", "bool"]],
  "WKUIDelegate _webView:runBeforeUnloadConfirmPanelWithMessage:initiatedByFrame:completionHandler:": [
    "void",
    "object",
    "object",
    "object",
    ["void", "bool"],
  ],
  // The metadata widens every enum. CLLocationManager.h makes this one an int.
  "CLLocationManager authorizationStatus": ["i32"],
};

export const UNLISTED_FUNCTIONS = {
  // Exported by libobjc for the compiler (clang's "Automatic Reference Counting", runtime support).
  objc_autoreleasePoolPush: ["pointer"],
  objc_autoreleasePoolPop: ["void", "pointer"],
  // libproc.h
  proc_listallpids: ["i32", "pointer", "i32"],
  proc_pidfdinfo: ["i32", "i32", "i32", "i32", "pointer", "i32"],
  proc_pidinfo: ["i32", "i32", "i32", "u64", "pointer", "i32"],
  proc_pidpath: ["i32", "i32", "pointer", "u32"],
};

/** Methods of the classes that the shell uses which macOS 12.0 lacks. */
export const NEWER_THAN_MACOS_12 = new Set([
  "NSApplication activate",
  "NSApplication yieldActivationToApplication:",
  "NSApplication yieldActivationToApplicationWithBundleIdentifier:",
  "NSMenu setPresentationStyle:",
  "NSMenu setSelectionMode:",
  "NSMenuItem +sectionHeaderWithTitle:",
  "NSMenuItem setBadge:",
  "NSMenuItem setSubtitle:",
  "NSURL +URLWithString:encodingInvalidCharacters:",
  "NSView setClipsToBounds:",
  "NSWindow cascadingReferenceFrame",
  "UNUserNotificationCenter setBadgeCount:withCompletionHandler:",
  "WKPreferences setElementFullscreenEnabled:",
  "WKPreferences setInactiveSchedulingPolicy:",
  "WKPreferences setShouldPrintBackgrounds:",
  "WKPreferences setSiteSpecificQuirksModeEnabled:",
  "WKWebView fullscreenState",
  "WKWebView setInspectable:",
  "WKWebView setMinimumViewportInset:maximumViewportInset:",
  "WKWebViewConfiguration setAllowsInlinePredictions:",
  "WKWebsiteDataStore +dataStoreForIdentifier:",
  "WKWebsiteDataStore setProxyConfigurations:",
]);

export function isPrivate(selector) {
  return /^\+?_/.test(selector);
}
