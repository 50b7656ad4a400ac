/** Navigations whose policy the shell may give later, once its guards are ready. */
import { tellWithHandler } from "../host/blocks.ts";
import { navigationAction } from "./web_delegates.ts";
import { web } from "./webkit.ts";

/** The result gets `isAllowed` when the shell answers. */
export function startNavigation(url, options) {
  const result = {};
  tellWithHandler(
    web.view.navigationDelegate,
    "WKNavigationDelegate",
    "webView:decidePolicyForNavigationAction:decisionHandler:",
    [web.view.object, navigationAction(url, options)],
    (policy) => result.isAllowed = policy === 1,
  );
  return result;
}
