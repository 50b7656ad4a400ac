/**
 * Notifications run in the Worker, whose callbacks any thread may call. A callback of the main thread would block for
 * ever. The center may be used from any thread:
 * https://developer.apple.com/documentation/usernotifications/unusernotificationcenter
 */
import type { NotificationPermission } from "../../../bridge/protocol/calls.ts";
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import { NULL, type Pointer } from "../../ffi/types.ts";
import { logError } from "../../process/log.ts";
import type { NotificationListener, NotificationRequest, NotificationShell } from "../../shell/mod.ts";
import { NSBundle, NSError, NSObject, NSSet } from "../declarations/foundation.ts";
import {
  UNAuthorizationOptions,
  UNAuthorizationStatus,
  UNMutableNotificationContent,
  UNNotification,
  UNNotificationCategory,
  UNNotificationCategoryOptions,
  UNNotificationPresentationOptions,
  UNNotificationRequest,
  UNNotificationResponse,
  UNNotificationSettings,
  UNNotificationSound,
  UNUserNotificationCenter as Center,
  UNUserNotificationCenterDelegate,
} from "../declarations/notifications.ts";
import { implement } from "../objc/delegates.ts";
import { withPool } from "../objc/runtime.ts";
import { isClick } from "./notification_response.ts";

/** Only a notification of a category that asks for it reports being dismissed. */
const CATEGORY = "page";

function createDelegate(listener: NotificationListener): Pointer {
  const { Banner, List, Sound } = UNNotificationPresentationOptions;
  // A Worker that follows one which has ended needs a class of its own.
  return implement(`NotificationDelegate${Date.now()}`, UNUserNotificationCenterDelegate, {
    // Without this, nothing shows while the app is in front.
    "userNotificationCenter:willPresentNotification:withCompletionHandler:": (_center, _notification, present) =>
      present(Banner | List | Sound),
    "userNotificationCenter:didReceiveNotificationResponse:withCompletionHandler:"(_, response, done): void {
      const id = UNNotificationRequest.identifier(
        UNNotification.request(UNNotificationResponse.notification(response)),
      );
      if (isClick(response)) listener(id, "click");
      listener(id, "close");
      done();
    },
  });
}

function openCenter(listener: NotificationListener): Pointer {
  const bundle = NSBundle["+mainBundle"]();
  // Outside a bundle, asking for the center raises an exception.
  if (!NSBundle.bundleIdentifier(bundle) || !/\.app\/?$/i.test(NSBundle.bundlePath(bundle))) {
    throw new BridgeError("unsupported", "Notifications need the app's folder to end in .app");
  }
  const center = NSObject.retain(Center["+currentNotificationCenter"]());
  const create = UNNotificationCategory["+categoryWithIdentifier:actions:intentIdentifiers:options:"];
  const category = create(CATEGORY, [], [], UNNotificationCategoryOptions.CustomDismissAction);
  Center["setNotificationCategories:"](center, NSSet["+setWithObject:"](category));
  Center["setDelegate:"](center, createDelegate(listener));
  return center;
}

function requestOf({ id, title, body, silent }: NotificationRequest): Pointer {
  const content = NSObject.autorelease(UNMutableNotificationContent["+new"]());
  UNMutableNotificationContent["setTitle:"](content, title);
  UNMutableNotificationContent["setBody:"](content, body);
  UNMutableNotificationContent["setCategoryIdentifier:"](content, CATEGORY);
  if (!silent) UNMutableNotificationContent["setSound:"](content, UNNotificationSound["+defaultSound"]());
  return UNNotificationRequest["+requestWithIdentifier:content:trigger:"](id, content, NULL);
}

function permissionOf(settings: Pointer): NotificationPermission {
  const status = UNNotificationSettings.authorizationStatus(settings);
  return status === UNAuthorizationStatus.NotDetermined
    ? "default"
    : status === UNAuthorizationStatus.Denied
    ? "denied"
    : "granted";
}

function promised<T>(begin: (resolve: (result: T) => void, reject: (error: Error) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => withPool(() => begin(resolve, reject)));
}

export function createNotifications(listener: NotificationListener): NotificationShell {
  const center = withPool(() => openCenter(listener));
  const { Alert, Badge, Sound } = UNAuthorizationOptions;
  return {
    permission: () =>
      promised((resolve) =>
        Center["getNotificationSettingsWithCompletionHandler:"](center, (settings) => resolve(permissionOf(settings)))
      ),
    requestPermission: () =>
      promised((resolve) =>
        Center["requestAuthorizationWithOptions:completionHandler:"](
          center,
          Alert | Badge | Sound,
          (granted, error) => {
            if (error !== NULL) logError(`Notifications are refused: ${NSError.localizedDescription(error)}`);
            resolve(granted ? "granted" : "denied");
          },
        )
      ),
    show: (request) =>
      promised((resolve, reject) =>
        Center["addNotificationRequest:withCompletionHandler:"](center, requestOf(request), (error) => {
          if (error === NULL) resolve();
          else reject(new BridgeError("denied", NSError.localizedDescription(error)));
        })
      ),
    close: (id) => withPool(() => Center["removeDeliveredNotificationsWithIdentifiers:"](center, [id])),
  };
}
