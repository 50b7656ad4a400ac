/** WKWebView and its configuration. They raise, here a violation, wherever WebKit's sources raise. */
import { keepBlock } from "../host/blocks.ts";
import { accessors, define, make, own, stateOf } from "../host/define.ts";
import { nil, send, tell, text } from "../host/objc.ts";
import { require } from "../host/violation.ts";
import { defaultDataStore, makePreferences, settingsAtFirstView } from "./web_preferences.ts";

/** `views` has the state of each web view that is alive, oldest first. Helpers act on `view`, at first the newest. */
export const web = { view: undefined, views: [] };

/** Has helpers act on another view for the length of `action`. */
export function inView(view, action) {
  const before = web.view;
  web.view = view;
  try {
    return action();
  } finally {
    web.view = before;
  }
}

/** Changes a property of the view that can be observed. */
export function change(key, value) {
  web.view[key] = value;
  const selector = "observeValueForKeyPath:ofObject:change:context:";
  tell(web.view.observers.get(key) ?? nil, "NSObject", selector, key, web.view.object, nil, nil);
}

define("WKContentWorld", { "+pageWorld": (state) => state.page ??= own(state, make("WKContentWorld")) });

define("WKUserScript", {
  "initWithSource:injectionTime:forMainFrameOnly:": (state, source, injectionTime, mainFrameOnly) =>
    Object.assign(state, { source: text(source), injectionTime, mainFrameOnly }).object,
});

define("WKUserContentController", {
  "init": (state) => Object.assign(state, { handlers: new Map(), scripts: [] }).object,
  "addScriptMessageHandlerWithReply:contentWorld:name:"(state, handler, world, name) {
    require(world === send("WKContentWorld", "pageWorld"), "The page cannot see a handler in another world");
    require(!state.handlers.has(text(name)), "A script message handler was added twice");
    state.handlers.set(text(name), own(state, handler));
    // WebKit's wrapper of a handler holds the controller, which cannot be freed until the handler is removed.
    send(state.object, "retain");
  },
  "addContentRuleList:": (state, list) => void (state.rules = stateOf(list).rules),
  "addUserScript:": (state, script) => void state.scripts.push({ ...stateOf(script) }),
  // In WebKit 611, the last before macOS 12, it only tells the page's process (WebUserContentControllerProxy.cpp).
  "removeAllScriptMessageHandlers"() {},
  "removeScriptMessageHandlerForName:"(state, name) {
    if (state.handlers.delete(text(name))) send(state.object, "release");
  },
  "dealloc": (state) => void (state.isFreed = true),
  "removeAllUserScripts": (state) => void (state.scripts = []),
});

define("WKWebViewConfiguration", {
  ...accessors("setMediaTypesRequiringUserActionForPlayback:", "_setDrawsBackground:"),
  "preferences": (state) => state.preferences ??= own(state, makePreferences()),
  "websiteDataStore": defaultDataStore,
  "setUserContentController:": (state, controller) => void (state.content = own(state, controller)),
  "copy"(state) {
    const copy = stateOf(send(make("WKWebViewConfiguration"), "retain"));
    for (const object of state.owned) own(copy, object);
    return Object.assign(copy, { ...state, object: copy.object, owned: copy.owned }).object;
  },
  "setApplicationNameForUserAgent:": (state, name) => void (state.userAgent = text(name)),
  "setURLSchemeHandler:forURLScheme:"(state, handler, scheme) {
    require(!/^(https?|file|blob|data|about|wss?)$/.test(text(scheme)), "WebKit handles this scheme itself");
    require(!state.schemes?.[text(scheme)], "This scheme has a handler already");
    state.schemes = { ...state.schemes, [text(scheme)]: own(state, handler) };
  },
});

define("WKContentRuleList", {});
define("WKFindConfiguration", accessors("setBackwards:", "setCaseSensitive:", "setWraps:"));
define("WKFindResult", accessors("matchFound"));

define("WKContentRuleListStore", {
  "+defaultStore": () => make("WKContentRuleListStore"),
  "compileContentRuleListForIdentifier:encodedContentRuleList:completionHandler:"(_, _name, json, block) {
    const kept = keepBlock(
      "WKContentRuleListStore",
      "compileContentRuleListForIdentifier:encodedContentRuleList:completionHandler:",
      block,
    );
    const rules = JSON.parse(text(json));
    web.finishCompiling = (error) => kept.call(error ? nil : make("WKContentRuleList", { rules }), error);
  },
});

/** As `WebPageProxy::close`, which `_close` and `dealloc` both call. */
function closePage(state) {
  require(!state.isBeingPrinted, "A web view was closed while it was being printed");
  state.isClosed = true;
  for (const request of state.requests) request.stop();
}

/** Nil if there is nothing to print, although the header promises an object (WKWebView.mm and WKWebViewMac.mm). */
function printOperation(state, what, info) {
  const isGone = state.hasNoPage || (what === "frame" && state.hasLostFrame);
  return isGone ? nil : make("NSPrintOperation", { what, info, webView: state });
}

define("WKWebView", {
  ...accessors("setInspectable:", "setNavigationDelegate:", "setUIDelegate:", "setPageZoom:"),
  ...accessors("title", "canGoBack", "canGoForward"),
  "initWithFrame:configuration:"(state, frame, configuration) {
    send(state.object, "initWithFrame:", frame);
    settingsAtFirstView();
    // A copy: what is set on the configuration later has no effect.
    const copy = { ...stateOf(configuration) };
    for (const object of copy.owned) own(state, object);
    web.view = Object.assign(state, {
      configuration: copy,
      loads: [],
      searches: [],
      requests: new Set(),
      observers: new Map(),
    });
    Object.assign(state, { navigationDelegate: nil, canGoBack: false, canGoForward: false });
    web.views.push(state);
    return state.object;
  },
  "dealloc"(state) {
    require(state.observers.size === 0, "A web view was freed while it was being observed");
    closePage(state);
    web.views.splice(web.views.indexOf(state), 1);
    state.isFreed = true;
  },
  "_close": closePage,
  "addObserver:forKeyPath:options:context:": (state, observer, key) => void state.observers.set(text(key), observer),
  "removeObserver:forKeyPath:": (state, _, key) => require(state.observers.delete(text(key)), "No such observer"),
  "URL": ({ address }) => address ? send("NSURL", "URLWithString:", address) : nil,
  "findString:withConfiguration:completionHandler:"(state, string, configuration, block) {
    const { backwards, caseSensitive, wraps } = stateOf(configuration);
    require(wraps && !caseSensitive, "A search must go round, and ignore case");
    state.searches.push(`${backwards ? "previous" : "next"} ${text(string)}`);
    const kept = keepBlock("WKWebView", "findString:withConfiguration:completionHandler:", block);
    kept.call(make("WKFindResult", { matchFound: (state.pageText ?? "").includes(text(string)) }));
  },
  "evaluateJavaScript:completionHandler:"(state, script, block) {
    const done = keepBlock("WKWebView", "evaluateJavaScript:completionHandler:", block);
    state.evaluation = { script: text(script), done, loadsBefore: state.loads.length };
    // A scene answers any other.
    if (text(script) === "") done.call(nil, nil);
  },
  "willOpenMenu:withEvent:"() {},
  "loadRequest:": (state, request) => void state.loads.push(text(send(send(request, "URL"), "absoluteString"))),
  "closeAllMediaPresentationsWithCompletionHandler:"(state, block) {
    // A scene stands for full screen by taking the view out of its window.
    require(send(state.object, "window") === nil, "Media was closed in a view that is not in full screen");
    state.leftFullScreen = true;
    keepBlock("WKWebView", "closeAllMediaPresentationsWithCompletionHandler:", block).call();
  },
  "reload": (state) => void state.loads.push("reload"),
  "goBack": (state) => void state.loads.push("back"),
  "goForward": (state) => void state.loads.push("forward"),
  "printOperationWithPrintInfo:": (state, info) => printOperation(state, "page", info),
  "_printOperationWithPrintInfo:forFrame:": (state, info) => printOperation(state, "frame", info),
  "startDownloadUsingRequest:completionHandler:"(state, _, block) {
    state.startedDownload = keepBlock("WKWebView", "startDownloadUsingRequest:completionHandler:", block);
  },
  "keyDown:": (state) => void state.keyEvents++,
  "performKeyEquivalent:": (state) => ++state.keyEvents > 0,
  "otherMouseDown:": (state) => void state.otherMouseEvents++,
  "otherMouseUp:": (state) => void state.otherMouseEvents++,
  // As over a part of the page that takes no drop.
  "draggingUpdated:": () => 0,
  "performDragOperation:": (state) => state.sawDrop = true,
  // WebKit says yes only over a selection or a scroll bar.
  "acceptsFirstMouse:": () => false,
  "acceptsFirstResponder": () => true,
}, { superclass: "NSView" });
