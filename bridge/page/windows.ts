/** `HTMLtoApp.windows`, and what the runtime must know about the web's own ways to open a window. */
import type { Windows } from "../htmltoapp.d.ts";
import { LIMITS } from "../protocol/limits.ts";
import { type Channel, invalid } from "./channel.ts";
import { withDefaults } from "./desktop/dialogs.ts";
import type { FramePatch } from "./frame.ts";

function resolved(url: string | URL): string {
  if (typeof url !== "string" && !(url instanceof URL)) throw invalid("The address must be a string or a URL");
  try {
    return new URL(url, document.baseURI).href;
  } catch {
    throw invalid(`"${url}" is not an address`);
  }
}

export function windowsApi({ call }: Channel): Windows {
  return {
    open: async (url, options) => await call("windows.open", { ...withDefaults({}, options), url: resolved(url) }),
    openItem: async (item) => await call("windows.openItem", typeof item === "string" ? item : item?.id),
    list: () => call("windows.list", null),
    focus: (id) => call("windows.focus", id),
    close: (id) => call("windows.close", id),
  };
}

const textOf = (value: unknown): string => String(value ?? "").slice(0, LIMITS.label);

/** Not every webview says which frame opens a window, or with what name and features. So the app's own frames do. */
export function announceWindowOpen({ call }: Channel): FramePatch {
  return (frame) => {
    const original = frame.open;
    frame.open = function open(this: Window | undefined, ...args): Window | null {
      const [, name, features] = args;
      call("window.opening", { name: textOf(name), features: textOf(features) });
      try {
        return original.apply(this ?? frame, args);
      } finally {
        call("window.opening", null);
      }
    };
  };
}

/** As in a browser, only a window that a page has opened can be brought forward this way. */
export function relayFocus({ call, state }: Channel): void {
  if (state.window.isOpenedByPage) self.focus = () => void call("window.show", null);
}
