/** The shared preferences, in WebKitGTK's terms. */
import type { AppManifest } from "../../../common/manifest/mod.ts";
import { thisProcess } from "../../../common/system/mod.ts";
import { bindFunctions } from "../../ffi/calls.ts";
import { buffer, i32, none, NULL, type Pointer, ptr, str, u32, u64 } from "../../ffi/types.ts";
import { applyPreferences, CONNECT_AHEAD_FEATURES, type PreferenceTable } from "../../webkit/preferences.ts";
import { withStringVector } from "../glib.ts";
import { bool, webkitSymbol } from "../libraries.ts";
import { preferredLanguages } from "./languages.ts";

const c = bindFunctions(webkitSymbol, {
  g_get_language_names: [ptr],
  webkit_feature_get_identifier: [str, ptr],
  webkit_feature_list_get: [ptr, ptr, u64],
  webkit_feature_list_get_length: [u64, ptr],
  webkit_get_minor_version: [u32],
  webkit_settings_get_all_features: [ptr],
  webkit_settings_new: [ptr],
  webkit_settings_set_enable_developer_extras: [none, ptr, bool],
  webkit_settings_set_enable_fullscreen: [none, ptr, bool],
  webkit_settings_set_enable_media_stream: [none, ptr, bool],
  webkit_settings_set_enable_mock_capture_devices: [none, ptr, bool],
  webkit_settings_set_enable_tabs_to_links: [none, ptr, bool],
  webkit_settings_set_enable_write_console_messages_to_stdout: [none, ptr, bool],
  webkit_settings_set_feature_enabled: [none, ptr, ptr, bool],
  webkit_settings_set_javascript_can_open_windows_automatically: [none, ptr, bool],
  webkit_settings_set_print_backgrounds: [none, ptr, bool],
  webkit_web_context_get_website_data_manager: [ptr, ptr],
  webkit_web_context_set_preferred_languages: [none, ptr, buffer],
  webkit_web_context_set_spell_checking_enabled: [none, ptr, bool],
  webkit_web_context_set_spell_checking_languages: [none, ptr, ptr],
  webkit_website_data_manager_set_itp_enabled: [none, ptr, bool],
  // A list that ends in null. Linux's ABIs pass such arguments like any others.
  webkit_website_policies_new_with_policies: [ptr, str, i32, ptr],
});

const WEBKIT_AUTOPLAY = { ALLOW: 0, ALLOW_WITHOUT_SOUND: 1 } as const;

/** What every web view of the app is made with. */
export interface Preferences {
  context: Pointer;
  settings: Pointer;
  policies: Pointer;
  checksSpelling: boolean;
}

type Apply = (preferences: Preferences, on: boolean) => void;

let features: Map<string | null, Pointer> | undefined;

/** Features, and an origin's share of the disk, can be set from this version on. */
export function isAtLeastWebKitGtk242(): boolean {
  return c.webkit_get_minor_version() >= 42;
}

function listFeatures(): Map<string | null, Pointer> {
  if (!isAtLeastWebKitGtk242()) return new Map();
  const list = c.webkit_settings_get_all_features();
  const length = c.webkit_feature_list_get_length(list);
  const all = Array.from({ length }, (_, index) => c.webkit_feature_list_get(list, index));
  return new Map(all.map((each) => [c.webkit_feature_get_identifier(each), each]));
}

/** Sets WebKit features by name. Names that this version does not know are skipped. */
function feature(...names: string[]): Apply {
  return ({ settings }, on) => {
    features ??= listFeatures();
    for (const name of names) {
      const found = features.get(name);
      if (found) c.webkit_settings_set_feature_enabled(settings, found, on);
    }
  };
}

/**
 * WebKitGTK cannot pass an open file to the page's process, so `createSyncAccessHandle` always fails. That leaves
 * streams as the only way to write, and a version without them gets nothing.
 */
function setPrivateFileSystem(preferences: Preferences, on: boolean): void {
  features ??= listFeatures();
  if (!features.has("FileSystemWritableStream")) return;
  // The first feature has had two names. Without `AccessHandle`, `createWritable` is missing too.
  feature("FileSystem", "FileSystemAccess", "FileSystemWritableStream", "AccessHandle")(preferences, on);
}

function setting(set: (settings: Pointer, on: boolean) => void): Apply {
  return ({ settings }, on) => set(settings, on);
}

const TABLE: PreferenceTable<Preferences> = {
  trackingPrevention: ({ context }, on) =>
    c.webkit_website_data_manager_set_itp_enabled(c.webkit_web_context_get_website_data_manager(context), on),
  inspector: setting(c.webkit_settings_set_enable_developer_extras),
  webRtc: "It is experimental and off, and distributions build WebKitGTK without it.",
  webTransport: "It is off, and only Apple's systems have the code that connects (NetworkTransportSession.cpp).",
  fraudWarnings: "It has no such service.",
  connectsAhead(preferences, on): void {
    if (!on) feature(...CONNECT_AHEAD_FEATURES)(preferences, false);
  },
  autoplay(preferences, on): void {
    const policy = on ? WEBKIT_AUTOPLAY.ALLOW : WEBKIT_AUTOPLAY.ALLOW_WITHOUT_SOUND;
    preferences.policies = c.webkit_website_policies_new_with_policies("autoplay", policy, NULL);
  },
  elementFullscreen: setting(c.webkit_settings_set_enable_fullscreen),
  pictureInPicture: "It has none.",
  mediaDevices: setting(c.webkit_settings_set_enable_media_stream),
  screenCapture: "It does not say which origin asks, so every request is refused.",
  windowsWithoutGesture: setting(c.webkit_settings_set_javascript_can_open_windows_automatically),
  storageManager: feature("StorageAPI", "StorageAPIEstimate"),
  privateFileSystem: setPrivateFileSystem,
  screenOrientation: feature("ScreenOrientationAPI"),
  backspaceGoesBack: "It never does.",
  tabsToLinks: setting(c.webkit_settings_set_enable_tabs_to_links),
  printsBackgrounds: setting(c.webkit_settings_set_print_backgrounds),
  smartQuotes: "It has none.",
  smartDashes: "It has none.",
  autocorrect: "It has none.",
  spellChecking(preferences, on): void {
    preferences.checksSpelling = on;
  },
};

export function createPreferences(context: Pointer, manifest: AppManifest): Preferences {
  const settings = c.webkit_settings_new();
  const preferences = { context, settings, policies: NULL, checksSpelling: false };
  applyPreferences(TABLE, preferences, manifest);
  c.webkit_settings_set_enable_write_console_messages_to_stdout(settings, manifest.debug && !manifest.dev);
  c.webkit_settings_set_enable_mock_capture_devices(settings, Boolean(thisProcess.env("HTMLTOAPP_FAKE_DEVICES")));
  const languages = preferredLanguages((name) => thisProcess.env(name));
  withStringVector(languages, (vector) => c.webkit_web_context_set_preferred_languages(context, vector));
  return preferences;
}

export const setThrottling: Apply = feature("HiddenPageDOMTimerThrottling");

let hasDictionaries = false;

/** Loading the dictionaries takes a while, so it waits for the user to type. */
export function startSpellChecking({ context, checksSpelling }: Preferences): void {
  if (hasDictionaries || !checksSpelling) return;
  hasDictionaries = true;
  c.webkit_web_context_set_spell_checking_languages(context, c.g_get_language_names());
  c.webkit_web_context_set_spell_checking_enabled(context, true);
}

export function setSpellChecking(preferences: Preferences, on: boolean): void {
  preferences.checksSpelling = on;
  if (hasDictionaries) c.webkit_web_context_set_spell_checking_enabled(preferences.context, on);
}
