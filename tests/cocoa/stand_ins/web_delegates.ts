/** The questions that WebKit puts to its navigation, UI and download delegates, and drags. */
import { tellWithHandler } from "../host/blocks.ts";
import { accessors, define, extend, make, own, replace, stateOf } from "../host/define.ts";
import { nil, send, tell, text } from "../host/objc.ts";
import { require } from "../host/violation.ts";
import { frameInfo } from "./web_messages.ts";
import { urlRequest } from "./web_requests.ts";
import { web } from "./webkit.ts";

const POLICIES = ["cancel", "allow", "download"];

define(
  "WKNavigationAction",
  accessors("navigationType", "request", "shouldPerformDownload", "sourceFrame", "targetFrame", "_isUserInitiated"),
);
define("WKWindowFeatures", accessors("_wantsPopup", "height", "toolbarsVisibility", "width", "x", "y"));
define("WKNavigationResponse", accessors("canShowMIMEType", "response"));
define("WKOpenPanelParameters", accessors("allowsDirectories", "allowsMultipleSelection"));
define("WKDownload", {
  ...accessors("setDelegate:"),
  originalRequest: ({ url = "https://example.com/a" }) => urlRequest(url),
});
define("Challenge", accessors("protectionSpace"), { protocol: "NSURLAuthenticationChallenge" });
define("ProtectionSpace", accessors("authenticationMethod", "host", "port"), { protocol: "NSURLProtectionSpace" });
define("Drag", accessors("draggingPasteboard", "draggingSource"), { protocol: "NSDraggingInfo" });
extend("NSHTTPURLResponse", {
  "valueForHTTPHeaderField:": ({ object }, name) => send(send(object, "allHeaderFields"), "objectForKey:", name),
});
replace("NSPasteboard", { "readObjectsForClasses:options:": ({ urls }) => urls });

/** `origin` is that of the frame which asks. */
export function navigationAction(url, options = {}) {
  const { frame = "main", isClick = true, isDownload = false, isUserGesture = false, method, origin } = options;
  return make("WKNavigationAction", {
    request: urlRequest(url, { method }),
    navigationType: isClick ? 0 : -1,
    _isUserInitiated: isUserGesture,
    sourceFrame: frameInfo({ origin }),
    shouldPerformDownload: isDownload,
    targetFrame: frame === "new" ? nil : frameInfo({ isMainFrame: frame === "main" }),
  });
}

function decide(selector, subject) {
  let policy;
  tellWithHandler(
    web.view.navigationDelegate,
    "WKNavigationDelegate",
    selector,
    [web.view.object, subject],
    (answer) => policy = POLICIES[answer],
  );
  return policy;
}

export const navigate = (url, options) =>
  decide("webView:decidePolicyForNavigationAction:decisionHandler:", navigationAction(url, options));

export function receiveResponse(url, { canShowMIMEType = true, headers = {} } = {}) {
  const init = "initWithURL:statusCode:HTTPVersion:headerFields:";
  const response = send(
    send(send("NSHTTPURLResponse", "alloc"), init, send("NSURL", "URLWithString:", url), 200, "HTTP/1.1", headers),
    "autorelease",
  );
  return decide(
    "webView:decidePolicyForNavigationResponse:decisionHandler:",
    make("WKNavigationResponse", { canShowMIMEType, response }),
  );
}

export const tellUi = (selector, ...args) =>
  tell(web.view.uIDelegate, "WKUIDelegate", selector, web.view.object, ...args);

export const tellNavigation = (selector, ...args) =>
  tell(web.view.navigationDelegate, "WKNavigationDelegate", selector, web.view.object, ...args);

/** A document arrives in the main frame. */
export function commit(url) {
  web.view.address = url;
  tellNavigation("webView:didCommitNavigation:", nil);
}

/** As `window.open`. Gives the state of the new view, if there is one, which is then `web.view`. */
export function openWindow(url, { features, ...options } = {}) {
  const opener = web.view;
  const configuration = stateOf(make("WKWebViewConfiguration"));
  for (const object of opener.configuration.owned) own(configuration, object);
  // Everything in it is the opener's, and WebKit knows it again by the page that it relates to.
  const { object, owned } = configuration;
  Object.assign(configuration, opener.configuration, { object, owned, relatedTo: opener });
  const view = tellUi(
    "webView:createWebViewWithConfiguration:forNavigationAction:windowFeatures:",
    object,
    navigationAction(url, { frame: "new", isClick: false, ...options }),
    make("WKWindowFeatures", { _wantsPopup: features !== undefined, ...features }),
  );
  if (view === nil) return undefined;
  require(stateOf(view).configuration?.relatedTo === opener, "The new view was not made from the given configuration");
  require(stateOf(view).loads.length === 0, "A page was loaded into a view that WebKit loads itself");
  return stateOf(view);
}

/** The result gets `answer`, through `read`, when the handler is called. */
export function askUi(selector, args, read = (value) => value) {
  const result = {};
  tellWithHandler(
    web.view.uIDelegate,
    "WKUIDelegate",
    selector,
    [web.view.object, ...args],
    (value) => Object.assign(result, { answered: true, answer: read(value) }),
  );
  return result;
}

/** A server asks for a password or shows a certificate. The result gets `answer`: the disposition, and any name and password. */
export function challenge(method) {
  const space = make("ProtectionSpace", { authenticationMethod: method, host: "example.com", port: 443 });
  const result = {};
  tellWithHandler(
    web.view.navigationDelegate,
    "WKNavigationDelegate",
    "webView:didReceiveAuthenticationChallenge:completionHandler:",
    [web.view.object, make("Challenge", { protectionSpace: space })],
    (disposition, credential) => {
      const given = credential === nil ? [] : ["user", "password"].map((name) => text(send(credential, name)));
      result.answer = [disposition, ...given];
    },
  );
  return result;
}

/** `announce` hands the download to the shell. The result gets `path`, or null, once the shell has decided. */
export function startDownload(suggestedName, announce) {
  // A download belongs to the data store, and outlives its view.
  const object = send(make("WKDownload", { delegate: nil }), "retain");
  const result = {};
  announce(object);
  const { delegate } = stateOf(object);
  const selector = "download:decideDestinationUsingResponse:suggestedFilename:completionHandler:";
  require(delegate !== nil, "A download got no delegate");
  tellWithHandler(delegate, "WKDownloadDelegate", selector, [object, make("NSURLResponse"), suggestedName], (url) => {
    result.path = url === nil ? null : text(send(url, "path"));
    // This throws, as WebKit fails, if the file exists or its folder does not.
    if (result.path) Deno.writeTextFileSync(result.path, "downloaded", { createNew: true });
  });
  return Object.assign(result, {
    finish: () => tell(delegate, "WKDownloadDelegate", "downloadDidFinish:", object),
    fail: (error) => tell(delegate, "WKDownloadDelegate", "download:didFailWithError:resumeData:", object, error, nil),
  });
}

export function drag(urls, { fromThisApp = false } = {}) {
  return make("Drag", {
    draggingPasteboard: make("NSPasteboard", { urls }),
    draggingSource: fromThisApp ? web.view.object : nil,
  });
}
