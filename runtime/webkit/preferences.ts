/**
 * How WebKit is to behave wherever its defaults differ between macOS and Linux, or from Safari's. Each shell has a
 * table with a row for every name here, so a new one cannot be forgotten in either. docs/webkit.md gives the reasons.
 */
import type { AppManifest } from "../../common/manifest/mod.ts";

/** WebKit's features that look a host up, or connect to it, before anything is loaded from it. */
export const CONNECT_AHEAD_FEATURES = ["LinkPreconnect", "LinkPreconnectEarlyHintsEnabled", "LinkDNSPrefetchEnabled"];

export function webPreferences({ debug, network, permissions }: AppManifest) {
  return {
    /**
     * Tracking prevention deletes the storage of any origin that has had no click in a week of use, the app's own
     * included.
     */
    trackingPrevention: false,
    inspector: debug,
    /** Content rules do not cover WebRTC, WebTransport or the look-ups behind the warning about fraudulent sites. */
    webRtc: !network.sealed,
    webTransport: !network.sealed,
    fraudWarnings: !network.sealed,
    /**
     * `HTMLAnchorElement::handleClick` connects to a link's host before the app is asked, and consults no content rule.
     * Neither do early hints, nor did `<link>` hints before https://github.com/WebKit/WebKit/pull/46293.
     */
    connectsAhead: !network.sealed,

    autoplay: true,
    elementFullscreen: true,
    pictureInPicture: true,
    /** Keep the API even without a device, so that a page gets a refusal that it can handle. */
    mediaDevices: true,
    /** macOS shows its picker without asking the shell, so only an app that records anyway gets it. */
    screenCapture: permissions.includes("camera") || permissions.includes("microphone"),
    /** A menu choice is no gesture to WebKit. The core decides who may open a window. */
    windowsWithoutGesture: true,
    storageManager: true,
    privateFileSystem: true,
    screenOrientation: true,

    backspaceGoesBack: false,
    tabsToLinks: true,
    /** As in a browser, a page asks for them with `print-color-adjust`. */
    printsBackgrounds: false,

    // These change what is typed, in an editor of code too. On macOS the user can turn them on.
    smartQuotes: false,
    smartDashes: false,
    autocorrect: false,
    spellChecking: true,
  };
}

export type WebPreferences = ReturnType<typeof webPreferences>;

/** A shell's way to apply each preference to `Target`, or the reason why its WebKit needs none. */
export type PreferenceTable<Target> = Record<keyof WebPreferences, ((target: Target, on: boolean) => void) | string>;

export function applyPreferences<Target>(table: PreferenceTable<Target>, target: Target, manifest: AppManifest): void {
  for (const [name, on] of Object.entries(webPreferences(manifest))) {
    const apply = table[name as keyof WebPreferences];
    if (typeof apply === "function") apply(target, on);
  }
}
