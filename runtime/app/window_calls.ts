/** `HTMLtoApp.windows`: a page's control over the app's other windows. */
import * as v from "valibot";
import type { WindowInfo } from "../../bridge/htmltoapp.d.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { isAppAddress } from "../guards/addresses.ts";
import { ClippedText, Label, Nothing, WindowSide } from "../guards/arguments.ts";
import type { AppContext } from "./context.ts";
import type { Presence } from "./presence.ts";
import type { AppWindow } from "./windows.ts";

const Open = v.object({
  url: v.pipe(v.string(), v.url()),
  name: v.optional(Label),
  title: v.optional(ClippedText),
  width: v.optional(WindowSide),
  height: v.optional(WindowSide),
  resizable: v.optional(v.boolean()),
  alwaysOnTop: v.optional(v.boolean()),
});

function infoOf(window: AppWindow): WindowInfo {
  return { id: window.id, name: window.request.name ?? "", title: window.title() };
}

export function setUpWindowCalls({ manifest, windows, pages }: AppContext, presence: Presence): void {
  function windowWithId(id: number): AppWindow {
    const window = windows.withId(id);
    if (!window) throw new BridgeError("not-found", "No open window has this id");
    return window;
  }

  pages.handle("windows.open", Open, (options) => {
    if (!isAppAddress(options.url, manifest)) {
      throw new BridgeError(
        "invalid-argument",
        "Only the app's own pages open here. Use app.openExternal or window.open",
      );
    }
    const named = options.name ? windows.all.find(({ request }) => request.name === options.name) : undefined;
    const window = named ?? windows.open({ ...options, kind: "extra" });
    presence.show(window);
    return infoOf(window);
  });
  pages.handle("windows.list", Nothing, () => windows.all.map(infoOf));
  pages.handle("windows.focus", v.number(), (id) => presence.show(windowWithId(id)));
  pages.handleLater("windows.close", v.number(), (id, reply) => {
    const window = windowWithId(id);
    reply();
    window.requestClose();
  });
}
