/** What the user did with a notification. */
import { NULL, type Pointer } from "../../ffi/types.ts";
import { NSApplicationLaunchUserNotificationKey, NSNotification, UserInfo } from "../declarations/appkit.ts";
import { NSObject } from "../declarations/foundation.ts";
import { UNNotificationDismissActionIdentifier, UNNotificationResponse } from "../declarations/notifications.ts";
import { textOf } from "../declarations/values.ts";

export function isClick(response: Pointer): boolean {
  return UNNotificationResponse.actionIdentifier(response) !== textOf(UNNotificationDismissActionIdentifier());
}

/**
 * The center's delegate lives in the Worker, and so is set too late to hear of a click that launches the app. AppKit also
 * hands that click to `applicationDidFinishLaunching:`, where Electron and Transmission read it:
 * https://github.com/transmission/transmission/pull/5280
 */
export function wasLaunchedByClick(launch: Pointer): boolean {
  const info = NSNotification.userInfo(launch);
  const response = info === NULL ? NULL : UserInfo["objectForKey:"](info, NSApplicationLaunchUserNotificationKey());
  if (response === NULL) return false;
  return NSObject["isKindOfClass:"](response, UNNotificationResponse.classObject()) && isClick(response);
}
