import type { AppWindow, Rect } from "../htmltoapp.d.ts";
import { type Channel, invalid } from "./channel.ts";
import { locate } from "./files/fs.ts";
import { Listeners } from "./listeners.ts";

const CONTROLS = "a[href], button, input, select, textarea, label, summary, [contenteditable]";

export function windowApi(
  channel: Channel,
): Omit<AppWindow, "onCloseRequested" | "onSaveRequested" | "setDocumentEdited"> {
  const { call } = channel;
  const listeners = new Map(["focus", "blur", "move", "resize"].map((event) => [event, new Listeners<[Rect]>()]));
  channel.on("window.event", ({ event, bounds }) => listeners.get(event)!.tell(bounds));
  return {
    id: channel.state.window.id,
    setRepresentedItem: async (target) => await call("window.setRepresentedItem", target ? locate(target) : null),
    getBounds: () => call("window.getBounds", null),
    setBounds: (bounds) => call("window.setBounds", bounds),
    center: () => call("window.center", null),
    setMinSize: (width, height) => call("window.setMinSize", { width, height }),
    setMaxSize: (width, height) => call("window.setMaxSize", { width, height }),
    setResizable: (on) => call("window.setResizable", on),
    minimize: () => call("window.minimize", null),
    maximize: () => call("window.maximize", null),
    restore: () => call("window.restore", null),
    setFullscreen: (on) => call("window.setFullscreen", on),
    setAlwaysOnTop: (on) => call("window.setAlwaysOnTop", on),
    setZoom: (factor) => call("window.setZoom", factor),
    screens: () => call("window.screens", null),
    on(event, listener) {
      if (!listeners.has(event)) throw invalid(`The event must be one of ${[...listeners.keys()].join(", ")}`);
      return listeners.get(event)!.add(listener);
    },
  };
}

/**
 * Lets the page mark regions that drag the window. The CSS property is inherited, and controls inside a region still
 * work.
 */
export function enableDragRegions({ call }: Channel): void {
  addEventListener("mousedown", (event) => {
    const [element] = event.composedPath();
    if (event.button !== 0 || event.defaultPrevented || !(element instanceof Element) || element.closest(CONTROLS)) {
      return;
    }
    if (getComputedStyle(element).getPropertyValue("--htmltoapp-drag").trim() !== "drag") return;
    event.preventDefault();
    call(event.detail === 2 ? "window.toggleMaximized" : "window.startDrag", null);
  });
}
