/**
 * Tells the runtime about a click on a link or a file input just before the webview acts on it. No webview gives its
 * shell a download's name or an input's whole `accept` list, and WebKitGTK does not say which frame navigates.
 */
import type { Gesture } from "../protocol/calls.ts";
import type { Channel } from "./channel.ts";
import { type Frame, type FramePatch, leavesPage } from "./frame.ts";

function gestureOn(element: Element, frame: Frame): Gesture | undefined {
  if (element instanceof frame.HTMLInputElement && element.type === "file") {
    return { fileInput: { accept: element.accept, folders: element.hasAttribute("webkitdirectory") } };
  }
  if (!(element instanceof frame.HTMLAnchorElement || element instanceof frame.HTMLAreaElement)) return undefined;
  if (!/^(https?|htmltoapp|blob|mailto|tel):/.test(element.href)) return undefined;
  const download = element.getAttribute("download");
  return { link: { url: element.href, download, leavesPage: leavesPage(frame, element.target) } };
}

export function reportGestures(channel: Channel): FramePatch {
  return (frame) => {
    function report(event: Event): void {
      const gesture = event.composedPath().map((each) => gestureOn(each as Element, frame)).find(Boolean);
      if (gesture) channel.call("page.gesture", gesture).catch(() => {});
    }
    frame.addEventListener("click", report, true);

    // A click on an element outside the document never reaches the window.
    function listenTo(target: EventTarget): void {
      const matters = target instanceof frame.HTMLAnchorElement || target instanceof frame.HTMLInputElement;
      if (matters && !target.isConnected) target.addEventListener("click", report, { once: true });
    }
    const { click } = frame.HTMLElement.prototype;
    const { dispatchEvent } = frame.EventTarget.prototype;
    frame.HTMLElement.prototype.click = function (this: HTMLElement): void {
      listenTo(this);
      click.call(this);
    };
    frame.EventTarget.prototype.dispatchEvent = function (this: EventTarget, event: Event): boolean {
      listenTo(this);
      return dispatchEvent.call(this, event);
    };
  };
}

/**
 * Reports `beforeunload`. Without a clicked link, it is the only early sign that a load on the app's scheme is the main
 * frame's.
 */
export function reportUnloading({ call }: Channel): void {
  addEventListener("beforeunload", (event) => {
    if (event.isTrusted) call("page.unloading", null).catch(() => {});
  }, true);
}
