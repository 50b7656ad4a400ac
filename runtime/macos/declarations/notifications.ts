/** UserNotifications. It calls blocks and its delegate on threads of its own, so only the Worker may use its center. */
import { block } from "../objc/blocks.ts";
import { objcClass, objcEnum, objcObject, objcProtocol } from "../objc/declare.ts";
import { BOOL, id, idOrNil, int, uint, VOID } from "../objc/types.ts";
import { arrayOf, string } from "./values.ts";

export const UNAuthorizationOptions = objcEnum("UNAuthorizationOptions", { Badge: 1, Sound: 2, Alert: 4 });
export const UNAuthorizationStatus = objcEnum("UNAuthorizationStatus", { NotDetermined: 0, Denied: 1 });
export const UNNotificationCategoryOptions = objcEnum("UNNotificationCategoryOptions", { CustomDismissAction: 1 });
export const UNNotificationPresentationOptions = objcEnum("UNNotificationPresentationOptions", {
  Sound: 2,
  List: 8,
  Banner: 16,
});
export const UNNotificationDismissActionIdentifier = objcObject("UNNotificationDismissActionIdentifier");

export const UNUserNotificationCenter = objcClass("UNUserNotificationCenter", {
  "+currentNotificationCenter": [id],
  "addNotificationRequest:withCompletionHandler:": [VOID, id, block(idOrNil)],
  "getNotificationSettingsWithCompletionHandler:": [VOID, block(id)],
  "removeDeliveredNotificationsWithIdentifiers:": [VOID, arrayOf(string)],
  "requestAuthorizationWithOptions:completionHandler:": [VOID, uint, block(BOOL, idOrNil)],
  "setDelegate:": [VOID, id],
  "setNotificationCategories:": [VOID, id],
});

export const UNUserNotificationCenterDelegate = objcProtocol("UNUserNotificationCenterDelegate", {
  "userNotificationCenter:didReceiveNotificationResponse:withCompletionHandler:": [VOID, id, id, block()],
  "userNotificationCenter:willPresentNotification:withCompletionHandler:": [VOID, id, id, block(uint)],
});

export const UNMutableNotificationContent = objcClass("UNMutableNotificationContent", {
  "+new": [id],
  "setBody:": [VOID, string],
  "setCategoryIdentifier:": [VOID, string],
  "setSound:": [VOID, id],
  "setTitle:": [VOID, string],
});

export const UNNotificationCategory = objcClass("UNNotificationCategory", {
  "+categoryWithIdentifier:actions:intentIdentifiers:options:": [id, string, arrayOf(id), arrayOf(string), uint],
});

export const UNNotificationRequest = objcClass("UNNotificationRequest", {
  "+requestWithIdentifier:content:trigger:": [id, string, id, idOrNil],
  "identifier": [string],
});

export const UNNotification = objcClass("UNNotification", { "request": [id] });
export const UNNotificationResponse = objcClass("UNNotificationResponse", {
  "actionIdentifier": [string],
  "notification": [id],
});
export const UNNotificationSettings = objcClass("UNNotificationSettings", { "authorizationStatus": [int] });
export const UNNotificationSound = objcClass("UNNotificationSound", { "+defaultSound": [id] });
