/** What all of the app's web views share: their configuration, the handlers in it, and the content rules. */
import { MESSAGE_HANDLER, type PageStart } from "../../../bridge/protocol/messages.ts";
import { type AppManifest, originOf, SCHEME } from "../../../common/manifest/mod.ts";
import { thisProcess } from "../../../common/system/mod.ts";
import { NULL, type Pointer } from "../../ffi/types.ts";
import type { WebEvents, WebShell, WebViewEvents } from "../../shell/mod.ts";
import { allowedHostRules, remoteFrameRules } from "../../webkit/content_rules.ts";
import { startLiteral, startScripts } from "../../webkit/start_scripts.ts";
import { NSError, NSObject } from "../declarations/foundation.ts";
import {
  WKContentRuleListStore,
  WKContentWorld,
  WKUserContentController,
  WKUserScript,
  WKUserScriptInjectionTime,
  WKWebViewConfiguration,
} from "../declarations/webkit.ts";
import { createMessageHandler } from "./message_handler.ts";
import { setPreferences, setThrottling } from "./preferences.ts";
import { createSchemeHandler } from "./scheme_handler.ts";
import { safariUserAgentSuffix } from "./user_agent.ts";

export class MacWeb implements WebShell {
  readonly playsMediaFromScheme = true;
  readonly viewerSchemes = [];
  readonly eventsByView = new Map<Pointer, WebViewEvents>();
  /** Each view has a content controller of its own, since its start script holds its window's token. */
  readonly #controllers = new Set<Pointer>();
  readonly #rulesByName = new Map<string, Pointer>();
  #configuration = NULL;
  #messageHandler = NULL;
  #pageScript = "";

  constructor(readonly manifest: AppManifest) {}

  /** The default data store persists, in `~/Library/WebKit/<bundle id>`. */
  start(pageScript: string, events: WebEvents): void {
    // An option of JavaScriptCore, which XPC hands on to the web process without the prefix.
    if (this.manifest.crossOriginIsolated) thisProcess.setEnv("__XPC_JSC_useSharedArrayBuffer", "1");
    const configuration = WKWebViewConfiguration["+new"]();
    const schemeHandler = createSchemeHandler(this.eventsByView);
    WKWebViewConfiguration["setURLSchemeHandler:forURLScheme:"](configuration, schemeHandler, SCHEME);
    WKWebViewConfiguration["setApplicationNameForUserAgent:"](configuration, safariUserAgentSuffix());
    setPreferences(configuration, this.manifest);
    this.#configuration = configuration;
    this.#messageHandler = createMessageHandler(events, originOf(this.manifest));
    this.#pageScript = pageScript;
  }

  /** Returns an autoreleased copy, which shares the preferences, the data store and the scheme handler. */
  copyConfiguration(): Pointer {
    return NSObject.autorelease(WKWebViewConfiguration.copy(this.#configuration));
  }

  createController(): Pointer {
    const controller = WKUserContentController["+new"]();
    const addHandler = WKUserContentController["addScriptMessageHandlerWithReply:contentWorld:name:"];
    addHandler(controller, this.#messageHandler, WKContentWorld["+pageWorld"](), MESSAGE_HANDLER);
    for (const rules of this.#rulesByName.values()) WKUserContentController["addContentRuleList:"](controller, rules);
    this.#controllers.add(controller);
    return controller;
  }

  releaseController(controller: Pointer): void {
    this.#controllers.delete(controller);
    // By name, as wry does. In the WebKit of 2021, `removeAllScriptMessageHandlers` leaves the controller retained.
    WKUserContentController["removeScriptMessageHandlerForName:"](controller, MESSAGE_HANDLER);
    NSObject.release(controller);
  }

  setPageStart(controller: Pointer, start: PageStart): void {
    WKUserContentController.removeAllUserScripts(controller);
    for (
      const { source, mainFrameOnly } of startScripts(this.#pageScript, originOf(this.manifest), startLiteral(start))
    ) {
      const init = WKUserScript["initWithSource:injectionTime:forMainFrameOnly:"];
      const script = init(WKUserScript["+alloc"](), source, WKUserScriptInjectionTime.Start, mainFrameOnly);
      WKUserContentController["addUserScript:"](controller, script);
      NSObject.release(script);
    }
  }

  setThrottling(on: boolean): void {
    setThrottling(WKWebViewConfiguration.preferences(this.#configuration), on);
  }

  restrictNetwork(hosts: string[], done: (problem?: string) => void): void {
    this.#setContentRules("network", allowedHostRules(hosts), done);
  }

  restrictOpenedFiles(origins: string[], done: (problem?: string) => void): void {
    this.#setContentRules("frames", remoteFrameRules(origins), done);
  }

  #setContentRules(name: string, json: string, done: (problem?: string) => void): void {
    const compile =
      WKContentRuleListStore["compileContentRuleListForIdentifier:encodedContentRuleList:completionHandler:"];
    compile(WKContentRuleListStore["+defaultStore"](), name, json, (rules, error) => {
      if (rules === NULL) return done(NSError.localizedDescription(error));
      const replaced = this.#rulesByName.get(name);
      if (replaced) NSObject.release(replaced);
      this.#rulesByName.set(name, NSObject.retain(rules));
      for (const controller of this.#controllers) WKUserContentController["addContentRuleList:"](controller, rules);
      done();
    });
  }
}
