/** The menu bar's status items. */
import { accessors, extend, make, own, replace, stateOf } from "../host/define.ts";
import { nil, send, sendAction, tell, text } from "../host/objc.ts";
import { require } from "../host/violation.ts";
import { application, inNestedLoop, mouseEvent } from "./appkit.ts";

const EVENT_TYPES = { left: 2, right: 4 };

/** `onMenu` stands for the user while the item's menu is open. */
export const statusBar = {
  item: undefined,
  onMenu() {},
  /** Stands for what happens before the user chooses. */
  whileOpen() {},
  openMenu: undefined,
  /** Whether a click opens nothing, as when the user has hidden the item. */
  ignoresClick: false,
  ignoredClicks: 0,
  button: () => stateOf(statusBar.item.button),
  click(button = "left", modifiers = 0) {
    const state = statusBar.button();
    require(state.mask & 1 << EVENT_TYPES[button], `The item does not listen to the ${button} button`);
    require(statusBar.item.menu === nil, "The last menu is still attached, so a click asks for no new one");
    application().currentEvent = mouseEvent(EVENT_TYPES[button], modifiers);
    sendAction(state.target, state.action, state.object);
    application().currentEvent = undefined;
  },
};

replace("NSStatusBar", {
  "+systemStatusBar": () => make("NSStatusBar"),
  "statusItemWithLength:"(_, length) {
    require(length === -1, `A status item has the length ${length}`);
    require(!statusBar.item, "A second status item was made");
    const item = statusBar.item = stateOf(make("NSStatusItem", { menu: nil }));
    item.button = own(item, make("NSStatusBarButton"));
    return item.object;
  },
  "removeStatusItem:"() {
    require(!statusBar.openMenu, "A status item was removed while its menu was open");
    statusBar.item = undefined;
  },
});

replace("NSStatusItem", {
  ...accessors("button", "setMenu:"),
  dealloc: (state) => require(statusBar.item !== state, "The status item was freed, and so has left the menu bar"),
});

replace("NSStatusBarButton", {
  ...accessors("setTarget:", "setAction:", "setImagePosition:"),
  "sendActionOn:": (state, mask) => void (state.mask = mask),
  "setTitle:": (state, title) => void (state.title = text(title)),
  "setToolTip:": (state, tooltip) => void (state.tooltip = text(tooltip)),
  "setImage:": (state, image) =>
    void (state.image = image === nil ? null : { size: send(image, "size"), template: stateOf(image).template }),
  "performClick:"() {
    const { menu } = statusBar.item;
    require(menu !== nil, "The item was clicked without a menu");
    require(!statusBar.openMenu, "The item was clicked while its menu was open");
    if (statusBar.ignoresClick) return void statusBar.ignoredClicks++;
    statusBar.openMenu = menu;
    inNestedLoop(statusBar.whileOpen);
    statusBar.openMenu = undefined;
    // AppKit sends the chosen item's action after the menu has closed.
    tell(send(menu, "delegate"), "NSMenuDelegate", "menuDidClose:", menu);
    statusBar.onMenu(menu);
  },
});

extend("NSMenu", {
  cancelTracking({ object }) {
    if (statusBar.openMenu === object) statusBar.openMenu = undefined;
  },
});

extend("NSImage", accessors("setTemplate:"));
