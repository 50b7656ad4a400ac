/**
 * UserNotifications, which calls back on threads of its own. These stand-ins live in the Worker, so a scene reaches them
 * through its home folder: `notification-status` holds the authorization status, `notifications.log` gets what was
 * done, and a notification's body says what the user does with it.
 */
import { textOrNothing } from "../../support/files.ts";
import {
  callOnAnotherThread,
  checkThreads,
  IDLE_BLOCK,
  keepBlock,
  tellWithHandler,
  unansweredHandlers,
} from "../host/blocks.ts";
import { accessors, define, make, own, replace, setVariable, stateOf } from "../host/define.ts";
import { c } from "../host/libraries.ts";
import { items, nil, send, text, withPool } from "../host/objc.ts";
import { require } from "../host/violation.ts";

const DELEGATE = "UNUserNotificationCenterDelegate";
const DISMISS = "com.apple.UNNotificationDismissActionIdentifier";
const RESPONSE = "userNotificationCenter:didReceiveNotificationResponse:withCompletionHandler:";
const HOME = Deno.env.get("HOME");

const record = (...event) =>
  Deno.writeTextFileSync(`${HOME}/notifications.log`, `${JSON.stringify(event)}\n`, { append: true });
const status = () => Number(textOrNothing(`${HOME}/notification-status`));
const refusal = () =>
  send("NSError", "errorWithDomain:code:userInfo:", "UNErrorDomain", 1, { NSLocalizedDescriptionKey: "Not allowed" });
const answer = (selector, block, ...args) =>
  keepBlock("UNUserNotificationCenter", selector, block).callOnAnotherThread(...args);
const storing = (field) => (state, value) => void (state[field] = text(value));

function present(center, request) {
  const notification = make("UNNotification", { request });
  const { body, category } = stateOf(request);
  const selector = "userNotificationCenter:willPresentNotification:withCompletionHandler:";
  tellWithHandler(
    center.delegate,
    DELEGATE,
    selector,
    [center.object, notification],
    (options) => record("presented", options),
  );
  const response = (actionIdentifier) =>
    make("UNNotificationResponse", { notification: own(center, notification), actionIdentifier });
  if (body === "dismiss" && center.categories[category] & 1) {
    tellWithHandler(center.delegate, DELEGATE, RESPONSE, [center.object, response(DISMISS)], () => {});
  }
  require(unansweredHandlers().length === 0, `Never answered: ${unansweredHandlers()}`);
  if (body !== "click") return;
  const name = c.sel_registerName(RESPONSE);
  const clicked = response("com.apple.UNNotificationDefaultActionIdentifier");
  callOnAnotherThread(RESPONSE, c.objc_msg_lookup(center.delegate, name), [
    center.delegate,
    name,
    center.object,
    clicked,
    IDLE_BLOCK,
  ], [clicked]);
}

setVariable("UNNotificationDismissActionIdentifier", DISMISS);

replace("NSBundle", {
  "+mainBundle": () => make("NSBundle"),
  "bundleIdentifier": () => "com.example.scene",
  "bundlePath": () => textOrNothing(`${HOME}/bundle-path`) || "/Applications/Scene.app",
});

define("UNNotification", accessors("request"));
define("UNNotificationResponse", accessors("actionIdentifier", "notification"));
define("UNNotificationSettings", accessors("authorizationStatus"));
define("UNNotificationSound", { "+defaultSound": () => make("UNNotificationSound") });
define("UNNotificationContent", {});
define("UNMutableNotificationContent", {
  "setTitle:": storing("title"),
  "setBody:": storing("body"),
  "setCategoryIdentifier:": storing("category"),
  "setSound:": (state) => void (state.hasSound = true),
}, { superclass: "UNNotificationContent" });
define("UNNotificationCategory", {
  "+categoryWithIdentifier:actions:intentIdentifiers:options:": (_, name, _actions, _intents, options) =>
    make("UNNotificationCategory", { name: text(name), options }),
});
define("UNNotificationRequest", {
  ...accessors("identifier"),
  "+requestWithIdentifier:content:trigger:"(_, identifier, content) {
    const { title, body, category, hasSound = false } = stateOf(content);
    return make("UNNotificationRequest", { identifier: text(identifier), title, body, category, hasSound });
  },
});

define("UNUserNotificationCenter", {
  ...accessors("setDelegate:"),
  "+currentNotificationCenter"(state) {
    require(!textOrNothing(`${HOME}/bundle-path`), "The notification center was asked for outside a bundle");
    return state.center ??= own(state, make("UNUserNotificationCenter", { delegate: nil }));
  },
  "setNotificationCategories:"(state, set) {
    state.categories = Object.fromEntries(
      items(send(set, "allObjects")).map(stateOf).map(({ name, options }) => [name, options]),
    );
  },
  "getNotificationSettingsWithCompletionHandler:": (_, block) =>
    answer(
      "getNotificationSettingsWithCompletionHandler:",
      block,
      make("UNNotificationSettings", { authorizationStatus: status() }),
    ),
  "requestAuthorizationWithOptions:completionHandler:"(_, options, block) {
    record("asked", options);
    answer(
      "requestAuthorizationWithOptions:completionHandler:",
      block,
      status() !== 1,
      status() === 1 ? refusal() : nil,
    );
  },
  "addNotificationRequest:withCompletionHandler:"(state, request, block) {
    const { identifier, title, body, hasSound } = stateOf(own(state, request));
    answer("addNotificationRequest:withCompletionHandler:", block, status() === 1 ? refusal() : nil);
    if (status() === 1) return;
    record("added", identifier, title, body, hasSound);
    setTimeout(() => withPool(() => present(state, request)));
  },
  "removeDeliveredNotificationsWithIdentifiers:": (_, identifiers) =>
    record("removed", ...items(identifiers).map(text)),
});

setInterval(() => withPool(checkThreads), 50);
