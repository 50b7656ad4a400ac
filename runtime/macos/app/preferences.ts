/** The shared preferences, in WKWebView's terms. All must be set before the first web view is made. */
import type { AppManifest } from "../../../common/manifest/mod.ts";
import type { Pointer } from "../../ffi/types.ts";
import { applyPreferences, CONNECT_AHEAD_FEATURES, type PreferenceTable } from "../../webkit/preferences.ts";
import { NSUserDefaults } from "../declarations/foundation.ts";
import {
  WKAudiovisualMediaTypes,
  WKFeature,
  WKInactiveSchedulingPolicy,
  WKPreferences,
  WKWebsiteDataStore,
  WKWebViewConfiguration,
} from "../declarations/webkit.ts";

type Apply = (configuration: Pointer, on: boolean) => void;

/** Where a private setter stands beside a public one, it serves the systems that lack that. */
function preference(...setters: ((preferences: Pointer, on: boolean) => unknown)[]): Apply {
  return (configuration, on) => {
    for (const set of setters) set(WKWebViewConfiguration.preferences(configuration), on);
  };
}

/** A registered default gives way to what the user chooses in the Edit menu, which WebKit stores under the same key. */
function textDefault(key: string): Apply {
  return (_, on) =>
    NSUserDefaults["registerDefaults:"](NSUserDefaults["+standardUserDefaults"](), { [key]: on ? "YES" : "NO" });
}

/** A feature that the app may have is left as the system has it, since an older system's may be unfinished. */
function featureIfAllowed(...keys: string[]): Apply {
  return (configuration, isAllowed) => {
    if (isAllowed) return;
    for (const feature of WKPreferences["+_features"]() ?? []) {
      if (!keys.includes(WKFeature.key(feature))) continue;
      WKPreferences["_setEnabled:forFeature:"](WKWebViewConfiguration.preferences(configuration), false, feature);
    }
  };
}

const TABLE: PreferenceTable<Pointer> = {
  trackingPrevention(configuration, on): void {
    const store = WKWebViewConfiguration.websiteDataStore(configuration);
    WKWebsiteDataStore["_setResourceLoadStatisticsEnabled:"](store, on);
  },
  inspector: preference(WKPreferences["_setDeveloperExtrasEnabled:"]),
  webRtc: preference(WKPreferences["_setPeerConnectionEnabled:"]),
  webTransport: featureIfAllowed("WebTransportEnabled"),
  fraudWarnings: preference(WKPreferences["setFraudulentWebsiteWarningEnabled:"]),
  connectsAhead: featureIfAllowed(...CONNECT_AHEAD_FEATURES),
  autoplay(configuration, on): void {
    const { None, Audio } = WKAudiovisualMediaTypes;
    WKWebViewConfiguration["setMediaTypesRequiringUserActionForPlayback:"](configuration, on ? None : Audio);
  },
  elementFullscreen: preference(WKPreferences["_setFullScreenEnabled:"], WKPreferences["setElementFullscreenEnabled:"]),
  pictureInPicture: preference(WKPreferences["_setAllowsPictureInPictureMediaPlayback:"]),
  mediaDevices: preference(WKPreferences["_setMediaDevicesEnabled:"]),
  screenCapture: preference(WKPreferences["_setScreenCaptureEnabled:"]),
  windowsWithoutGesture: preference(WKPreferences["setJavaScriptCanOpenWindowsAutomatically:"]),
  storageManager: "It is there from Safari 15.2 on.",
  privateFileSystem: "It is there from Safari 15.2 on.",
  screenOrientation: "It is there from Safari 16.4 on.",
  backspaceGoesBack: preference(WKPreferences["_setBackspaceKeyNavigationEnabled:"]),
  tabsToLinks: preference(WKPreferences["setTabFocusesLinks:"]),
  printsBackgrounds: preference(WKPreferences["setShouldPrintBackgrounds:"]),
  smartQuotes: textDefault("WebAutomaticQuoteSubstitutionEnabled"),
  smartDashes: textDefault("WebAutomaticDashSubstitutionEnabled"),
  autocorrect: textDefault("WebAutomaticSpellingCorrectionEnabled"),
  spellChecking: textDefault("WebContinuousSpellCheckingEnabled"),
};

export function setPreferences(configuration: Pointer, manifest: AppManifest): void {
  applyPreferences(TABLE, configuration, manifest);
  // Otherwise the page of a hidden window is suspended, as WebKitGTK's never is.
  const preferences = WKWebViewConfiguration.preferences(configuration);
  WKPreferences["setInactiveSchedulingPolicy:"](preferences, WKInactiveSchedulingPolicy.None);
}

/** The web process has an App Nap of its own, which an activity of the app's does not reach. */
export function setThrottling(preferences: Pointer, on: boolean): void {
  WKPreferences["_setPageVisibilityBasedProcessSuppressionEnabled:"](preferences, on);
  WKPreferences["_setHiddenPageDOMTimerThrottlingEnabled:"](preferences, on);
}
