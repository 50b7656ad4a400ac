/** WebKit's settings. Each starts as Apple's sources have it, so that one which the shell forgets shows in a scene. */
import { accessors, define, extend, make, stateOf } from "../host/define.ts";
import { send, text } from "../host/objc.ts";

/** By setter, from UnifiedWebPreferences.yaml and WebPreferencesCocoa.mm. */
const PREFERENCE_DEFAULTS = {
  "_setAllowsPictureInPictureMediaPlayback:": false,
  "_setBackspaceKeyNavigationEnabled:": true,
  "_setDeveloperExtrasEnabled:": false,
  "_setFullScreenEnabled:": false,
  "_setHiddenPageDOMTimerThrottlingEnabled:": true,
  "_setMediaDevicesEnabled:": false,
  "_setPageVisibilityBasedProcessSuppressionEnabled:": true,
  "_setPeerConnectionEnabled:": true,
  "_setScreenCaptureEnabled:": true,
  "setElementFullscreenEnabled:": false,
  "setFraudulentWebsiteWarningEnabled:": true,
  "setInactiveSchedulingPolicy:": 0,
  "setJavaScriptCanOpenWindowsAutomatically:": true,
  "setShouldPrintBackgrounds:": false,
  "setTabFocusesLinks:": false,
};

/** By user default, from TextCheckerMac.mm, on a system with its factory settings. */
const TEXT_CHECKING_DEFAULTS = {
  WebAutomaticDashSubstitutionEnabled: true,
  WebAutomaticQuoteSubstitutionEnabled: true,
  WebAutomaticSpellingCorrectionEnabled: true,
  WebContinuousSpellCheckingEnabled: false,
};

/** Some of the settings that have no setter of their own, and that macOS 26.4 has on. */
const FEATURES = ["WebSocketEnabled", "WebTransportEnabled", "WebGPUEnabled", "LinkPreconnect"];

define("Feature", accessors("key"), { protocol: "_WKFeature" });
define("WKPreferences", {
  ...accessors(...Object.keys(PREFERENCE_DEFAULTS)),
  "+_features": () => FEATURES.map((key) => make("Feature", { key })),
  "_setEnabled:forFeature:": (state, on, feature) => void (state[stateOf(feature).key] = on),
});
define("WKWebsiteDataStore", accessors("_setResourceLoadStatisticsEnabled:"));

export function makePreferences() {
  const fieldOf = (setter) => setter.replace(/^_?set(.)(.*):$/, (_, first, rest) => first.toLowerCase() + rest);
  const fields = Object.entries(PREFERENCE_DEFAULTS).map(([setter, value]) => [fieldOf(setter), value]);
  return make("WKPreferences", Object.fromEntries(fields));
}

let store;

export function defaultDataStore() {
  return store ??= send(make("WKWebsiteDataStore", { resourceLoadStatisticsEnabled: true }), "retain");
}

let readOnce;

/** What WebKit reads as its first web view is made. A later change has no effect on it. */
export function settingsAtFirstView() {
  if (readOnce) return readOnce;
  const defaults = send("NSUserDefaults", "standardUserDefaults");
  readOnce = { preventsTracking: stateOf(defaultDataStore()).resourceLoadStatisticsEnabled };
  for (const [key, fallback] of Object.entries(TEXT_CHECKING_DEFAULTS)) {
    readOnce[key] = send(defaults, "objectForKey:", key) ? send(defaults, "boolForKey:", key) : fallback;
  }
  return readOnce;
}

/** macOS 12.7.6, which has Safari 17.6 beside the WebKit of Safari 15.6. */
const WEBKIT_BUILD = "17613.3.9.1.16";

define("WebKitBundle", {
  "objectForInfoDictionaryKey:": (_, key) => text(key) === "CFBundleVersion" ? WEBKIT_BUILD : null,
}, { protocol: "NSBundle" });

extend("NSBundle", {
  "+bundleWithIdentifier:": (_, name) => text(name) === "com.apple.WebKit" ? make("WebKitBundle") : null,
});
