/** What all of the app's web views share: one context, one set of settings, and one set of scripts and rules. */
import { type AppManifest, originOf } from "../../../common/manifest/mod.ts";
import { thisProcess } from "../../../common/system/mod.ts";
import { userFolders } from "../../../common/system/user_folders.ts";
import { NULL, type Pointer } from "../../ffi/types.ts";
import type { WebEvents, WebShell, WebViewEvents } from "../../shell/mod.ts";
import { allowedHostRules, remoteFrameRules } from "../../webkit/content_rules.ts";
import { startScripts } from "../../webkit/start_scripts.ts";
import { glib, onAsyncReady, takeError, whenReady } from "../glib.ts";
import { receiveUnusedKeys, UNUSED_KEY_SCRIPT } from "../keys.ts";
import { webkit } from "../webkit.ts";
import { relayDownloads } from "./downloads.ts";
import { receiveMessages } from "./messages.ts";
import {
  createPreferences,
  isAtLeastWebKitGtk242,
  type Preferences,
  setSpellChecking,
  setThrottling,
} from "./preferences.ts";
import { registerScheme } from "./scheme.ts";

/** The share of the disk that an origin may use, as in Safari. The default is 1,000 MB. */
const ORIGIN_SHARE_OF_DISK = 0.6;
const WEBKIT_COOKIE_PERSISTENT_STORAGE_SQLITE = 1;
const WEBKIT_USER_CONTENT_INJECT = { ALL_FRAMES: 0, TOP_FRAME: 1 } as const;
const WEBKIT_USER_SCRIPT_INJECT_AT_DOCUMENT_START = 0;

function createContext(id: string): Pointer {
  const { data, cache } = userFolders(id);
  const manager = webkit.webkit_website_data_manager_new(
    "base-data-directory",
    `${data}/webkit`,
    "base-cache-directory",
    `${cache}/webkit`,
    isAtLeastWebKitGtk242() ? "origin-storage-ratio" : null,
    ORIGIN_SHARE_OF_DISK,
    NULL,
  );
  // For the servers that a page talks to. The app's own origin has the core's jar.
  // This starts the network process, which then loads while the context is made and sets up OpenGL.
  webkit.webkit_cookie_manager_set_persistent_storage(
    webkit.webkit_website_data_manager_get_cookie_manager(manager),
    `${data}/webkit/cookies.sqlite`,
    WEBKIT_COOKIE_PERSISTENT_STORAGE_SQLITE,
  );
  return webkit.webkit_web_context_new_with_website_data_manager(manager);
}

export class LinuxWeb implements WebShell {
  readonly playsMediaFromScheme = false;
  readonly viewerSchemes = ["webkit-pdfjs-viewer:"];
  /**
   * WebKitGTK gives a window that a page opens the scripts of its opener. So one script serves all, and asks for its
   * window's start with a `prompt`: only that says which view is asking and keeps the page waiting. This is its text.
   */
  readonly startQuestion = crypto.randomUUID();
  preferences!: Preferences;
  readonly #eventsByView = new Map<Pointer, WebViewEvents>();
  #content = NULL;

  constructor(private readonly manifest: AppManifest) {}

  start(pageScript: string, events: WebEvents): void {
    // An option of JavaScriptCore, which the web process inherits. The headers alone do nothing on a custom scheme.
    if (this.manifest.crossOriginIsolated) thisProcess.setEnv("JSC_useSharedArrayBuffer", "1");
    const context = createContext(this.manifest.id);
    registerScheme(context, this.#eventsByView);
    relayDownloads(context, this.#eventsByView);
    this.preferences = createPreferences(context, this.manifest);
    this.#content = webkit.webkit_user_content_manager_new();
    receiveMessages(this.#content, events);
    receiveUnusedKeys(this.#content);
    this.#addScripts(pageScript);
  }

  /** Creates a web view. One with an `opener` shares that view's process. */
  createView(events: WebViewEvents, opener?: Pointer): Pointer {
    const { context, policies, settings } = this.preferences;
    const view = webkit.g_object_new(
      webkit.webkit_web_view_get_type(),
      opener ? "related-view" : "web-context",
      opener ?? context,
      "website-policies",
      policies,
      "settings",
      settings,
      "user-content-manager",
      this.#content,
      NULL,
    );
    this.#eventsByView.set(view, events);
    return view;
  }

  forgetView(view: Pointer): void {
    this.#eventsByView.delete(view);
  }

  setSpellChecking(on: boolean): void {
    setSpellChecking(this.preferences, on);
  }

  setThrottling(on: boolean): void {
    setThrottling(this.preferences, on);
  }

  restrictNetwork(hosts: string[], done: (problem?: string) => void): void {
    this.#setContentRules("network", allowedHostRules(hosts), done);
  }

  restrictOpenedFiles(origins: string[], done: (problem?: string) => void): void {
    this.#setContentRules("frames", remoteFrameRules(origins), done);
  }

  #setContentRules(name: string, json: string, done: (problem?: string) => void): void {
    const store = webkit.webkit_user_content_filter_store_new(`${userFolders(this.manifest.id).cache}/content-rules`);
    const text = new TextEncoder().encode(json);
    const source = glib.g_bytes_new(text, text.length);
    const key = whenReady((result) => {
      const error = new BigUint64Array(1);
      const filter = webkit.webkit_user_content_filter_store_save_finish(store, result, error);
      glib.g_object_unref(store);
      if (filter === NULL) return done(takeError(error[0]));
      // A filter replaces the one with the same name.
      webkit.webkit_user_content_manager_add_filter(this.#content, filter);
      webkit.webkit_user_content_filter_unref(filter);
      done();
    });
    webkit.webkit_user_content_filter_store_save(store, name, source, NULL, onAsyncReady, key);
    glib.g_bytes_unref(source);
  }

  #addScripts(pageScript: string): void {
    const askForStart = `prompt("${this.startQuestion}")`;
    const scripts = [...startScripts(pageScript, originOf(this.manifest), askForStart), UNUSED_KEY_SCRIPT];
    for (const { source, mainFrameOnly } of scripts) {
      const frames = WEBKIT_USER_CONTENT_INJECT[mainFrameOnly ? "TOP_FRAME" : "ALL_FRAMES"];
      const script = webkit.webkit_user_script_new(
        source,
        frames,
        WEBKIT_USER_SCRIPT_INJECT_AT_DOCUMENT_START,
        NULL,
        NULL,
      );
      webkit.webkit_user_content_manager_add_script(this.#content, script);
      webkit.webkit_user_script_unref(script);
    }
  }
}
