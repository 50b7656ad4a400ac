/** A notification outlives the app that showed it, and what the user does with it can launch the app again. */
import assert from "node:assert/strict";
import { accessors, define, extend, make, original, setVariable } from "../host/define.ts";
import { mainWindow } from "../host/helpers.ts";
import { send, text, toObject } from "../host/objc.ts";

const CLICK = "com.apple.UNNotificationDefaultActionIdentifier";
const DISMISS = "com.apple.UNNotificationDismissActionIdentifier";

function launchBy(actionIdentifier) {
  setVariable("UNNotificationDismissActionIdentifier", DISMISS);
  define("UNNotificationResponse", accessors("actionIdentifier"));
  const post = original("NSNotificationCenter", "postNotificationName:object:userInfo:");
  extend("NSNotificationCenter", {
    "postNotificationName:object:userInfo:"({ object }, name, sender, userInfo) {
      if (text(name) !== "NSApplicationDidFinishLaunchingNotification") return post(object, name, sender, userInfo);
      const response = make("UNNotificationResponse", { actionIdentifier });
      post(object, name, sender, toObject({ NSApplicationLaunchUserNotificationKey: response }));
    },
  });
}

const launchScene = (action, showsWindow) => ({
  manifest: { menuBarOnly: true },
  beforeLaunch: () => launchBy(action),
  *play() {
    yield;
    assert.equal(send(mainWindow(), "isVisible"), showsWindow);
  },
});

export default {
  "a click on a notification that launches a menu-bar-only app shows its window": launchScene(CLICK, true),
  "dismissing a notification shows no window, though it launches the app": launchScene(DISMISS, false),
};
