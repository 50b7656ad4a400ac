/** Native notifications, which the Worker shows. */
import * as v from "valibot";
import type { NotificationPermission } from "../../bridge/protocol/calls.ts";
import { RATES } from "../../bridge/protocol/limits.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { ClippedText, Label, Nothing } from "../guards/arguments.ts";
import { rateLimit } from "../guards/rate_limit.ts";
import type { AppContext } from "./context.ts";
import type { Presence } from "./presence.ts";

/** How long the first page waits for the system to say what it allows. */
const QUERY_MS = 2000;
const Stored = v.object({ permission: v.picklist(["default", "granted", "denied"]) });

export interface Notifications {
  /** Calls `proceed` once `Notification.permission` can be right. Only an app that has asked before has to wait. */
  whenKnown(proceed: () => void): void;
}

export function setUpNotifications(
  { shell, windows, pages, store, worker }: AppContext,
  presence: Presence,
): Notifications {
  const isWithinRate = rateLimit(RATES.notifications);
  /** The id of the window that each notification is from. */
  const senders = new Map<string, number>();
  let permission: NotificationPermission = "default";

  function learn(known: NotificationPermission): void {
    permission = known;
    pages.setState({ notificationPermission: permission });
    for (const { page } of windows.all) page.emit("notifications.permission", permission);
  }

  pages.handleLater("notifications.requestPermission", Nothing, (_, reply) => {
    worker.call("notificationPermission", { request: true }, (result) => {
      if (!(result instanceof Error)) learn(result);
      store.save("notifications", () => ({ permission }));
      reply(result);
    });
  });
  const Show = v.object({ id: Label, title: ClippedText, body: ClippedText, silent: v.boolean() });
  pages.handleLater("notifications.show", Show, (request, reply, window) => {
    if (permission !== "granted") throw new BridgeError("denied", "Ask with Notification.requestPermission() first");
    if (!isWithinRate()) throw new BridgeError("denied", "Too many notifications in a short time");
    senders.set(request.id, window.id);
    worker.call("showNotification", request, reply);
  });
  pages.handle("notifications.close", Label, (id) => {
    senders.delete(id);
    worker.tell("closeNotification", id);
  });
  worker.on("notifications.event", (detail) => {
    const sender = windows.withId(senders.get(detail.id) ?? 0);
    if (detail.event === "close") senders.delete(detail.id);
    else if (sender) presence.show(sender);
    else presence.showApp();
    sender?.page.emit("notifications.event", detail);
  });

  return {
    whenKnown(proceed): void {
      const stored = store.read("notifications", Stored);
      learn(stored?.permission ?? "default");
      if (!stored) return proceed();
      let isWaiting = true;
      function goOn(): void {
        if (!isWaiting) return;
        isWaiting = false;
        cancelWait();
        proceed();
      }
      const cancelWait = shell.application.after(QUERY_MS, goOn);
      worker.call("notificationPermission", { request: false }, (result) => {
        if (!(result instanceof Error)) learn(result);
        goOn();
      });
    },
  };
}
