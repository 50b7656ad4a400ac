import type { PageStart } from "../../../bridge/protocol/messages.ts";
import { originOf } from "../../../common/manifest/mod.ts";
import { NULL, type Pointer } from "../../ffi/types.ts";
import type { Direction, Opener, PrintDone, WebViewEvents, WebViewShell, WindowLook } from "../../shell/mod.ts";
import type { MacWeb } from "../app/web.ts";
import { NSAutoresizingMaskOptions, NSView, NSWindow } from "../declarations/appkit.ts";
import { NSKeyValueObserving, NSObject, NSURLRequest, urlFrom } from "../declarations/foundation.ts";
import { WKFindConfiguration, WKFindResult, WKWebView, WKWebViewConfiguration } from "../declarations/webkit.ts";
import { dispose, implement } from "../objc/delegates.ts";
import { createNavigationDelegate } from "./navigation_delegate.ts";
import type { MacOpener } from "./new_windows.ts";
import { print } from "./printing.ts";
import { createUiDelegate } from "./ui_delegate.ts";
import type { Views } from "./views.ts";
import { createWebView } from "./web_view_class.ts";

/** Properties that must be observed, since no delegate is told when they change. */
const OBSERVED_KEYS = ["title", "canGoBack", "canGoForward"];

function createObserver(view: Pointer, events: WebViewEvents): Pointer {
  return implement("WebViewObserver", NSKeyValueObserving, {
    "observeValueForKeyPath:ofObject:change:context:"(key): void {
      if (key === "title") events.titleChanged(WKWebView.title(view));
      else events.historyChanged({ back: WKWebView.canGoBack(view), forward: WKWebView.canGoForward(view) });
    },
  });
}

export class MacWebView implements WebViewShell {
  #controller = NULL;
  #delegates = { navigation: NULL, ui: NULL, observer: NULL };

  constructor(private readonly views: Views, private readonly web: MacWeb, private readonly look: WindowLook) {}

  create(events: WebViewEvents, opener?: Opener): void {
    const { views, web, look } = this;
    const { window } = views;
    const container = NSWindow.contentView(window);
    const asking = opener as MacOpener | undefined;
    // The view copies its configuration, so that must be complete by then.
    const configuration = asking?.configuration ?? web.copyConfiguration();
    this.#controller = web.createController();
    WKWebViewConfiguration["setUserContentController:"](configuration, this.#controller);
    WKWebViewConfiguration["_setDrawsBackground:"](configuration, !look.backgroundColor);
    const hasDragRegions = look.titleBar === "hidden";
    const view = createWebView(NSView.bounds(container), configuration, events, { hasDragRegions });
    views.webView = view;
    web.eventsByView.set(view, events);
    WKWebView["setInspectable:"](view, web.manifest.debug);
    if (asking) asking.created = { view, events };
    const navigation = createNavigationDelegate(events);
    const ui = createUiDelegate(events, views, originOf(web.manifest));
    const observer = createObserver(view, events);
    this.#delegates = { navigation, ui, observer };
    WKWebView["setNavigationDelegate:"](view, navigation);
    WKWebView["setUIDelegate:"](view, ui);
    for (const key of OBSERVED_KEYS) NSObject["addObserver:forKeyPath:options:context:"](view, observer, key, 0, NULL);

    // In a container, because a docked inspector becomes the view's sibling.
    NSView["setAutoresizingMask:"](
      view,
      NSAutoresizingMaskOptions.WidthSizable | NSAutoresizingMaskOptions.HeightSizable,
    );
    NSView["addSubview:"](container, view);
    NSWindow["makeFirstResponder:"](window, view);
  }

  setPageStart(start: PageStart): void {
    this.web.setPageStart(this.#controller, start);
  }

  load(url: string): void {
    WKWebView["loadRequest:"](this.views.webView, NSURLRequest["+requestWithURL:"](urlFrom(url)));
  }

  reload(): void {
    WKWebView.reload(this.views.webView);
  }

  go(direction: Direction): void {
    (direction === "back" ? WKWebView.goBack : WKWebView.goForward)(this.views.webView);
  }

  setZoom(factor: number): void {
    WKWebView["setPageZoom:"](this.views.webView, factor);
  }

  find(text: string, direction: "next" | "previous", done: (isFound: boolean) => void): void {
    const configuration = NSObject.autorelease(WKFindConfiguration["+new"]());
    WKFindConfiguration["setBackwards:"](configuration, direction === "previous");
    WKFindConfiguration["setCaseSensitive:"](configuration, false);
    WKFindConfiguration["setWraps:"](configuration, true);
    const find = WKWebView["findString:withConfiguration:completionHandler:"];
    find(this.views.webView, text, configuration, (result) => done(WKFindResult.matchFound(result)));
  }

  runInUserGesture(script: string, done: () => void): void {
    WKWebView["evaluateJavaScript:completionHandler:"](this.views.webView, script, () => done());
  }

  destroy(): void {
    const view = this.views.webView;
    for (const key of OBSERVED_KEYS) NSObject["removeObserver:forKeyPath:"](view, this.#delegates.observer, key);
    WKWebView["setNavigationDelegate:"](view, NULL);
    WKWebView["setUIDelegate:"](view, NULL);
    // This also stops the view's scheme tasks, and ends full screen and Picture in Picture (`WebPageProxy::close`).
    // A release would do so only once nothing else holds the view. As in https://github.com/kattrali/webkitten/pull/41
    WKWebView._close(view);
    NSView.removeFromSuperview(view);
    this.web.eventsByView.delete(view);
    this.web.releaseController(this.#controller);
    for (const object of [...Object.values(this.#delegates), view]) dispose(object);
  }

  print(done: PrintDone): void {
    print(this.views, NULL, done);
  }
}
