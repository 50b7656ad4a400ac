import type { Pointer } from "../../ffi/types.ts";
import { NSView } from "../declarations/appkit.ts";
import { WKWebView } from "../declarations/webkit.ts";

/** The objects that one window's parts share. Each is nil until its part has made it. */
export interface Views {
  /** Kept here because the web view moves to another window while an element is full screen. */
  window: Pointer;
  webView: Pointer;
  /** The window is leaving full screen in order to hide, since hiding there would leave a black space behind. */
  isHiding: boolean;
  /** Set while the window is being printed. */
  cancelPrint?: () => void;
}

/**
 * An element in full screen has a window of its own, which would cover a sheet. WebKit leaves full screen in the same way
 * before an `alert()`. Call this method for nothing else: DuckDuckGo saw it crash while one video was in full screen and
 * another in Picture in Picture (WebViewContainerView.swift in https://github.com/duckduckgo/macos-browser).
 */
export function leaveElementFullScreen({ window, webView }: Views): void {
  if (NSView.window(webView) === window) return;
  WKWebView["closeAllMediaPresentationsWithCompletionHandler:"](webView, () => {});
}
