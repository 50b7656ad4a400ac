/** `Notification`, as the web standard has it. WebKit's own needs private hooks on macOS. */
import type { Channel } from "../channel.ts";
import { newNumber } from "../files/content.ts";
import type { FramePatch } from "../frame.ts";

const EVENTS = ["show", "click", "close", "error"];

export function provideNotifications(channel: Channel): FramePatch {
  let permission = channel.state.notificationPermission;
  channel.onCatchUp(() => permission = channel.state.notificationPermission);
  channel.on("notifications.permission", (known) => {
    permission = known;
  });
  /** The visible notifications by id. Those with the same tag share an id, and so replace each other. */
  const shown = new Map<string, Notification>();

  function tell(id: string, event: "click" | "close"): void {
    const notification = shown.get(id);
    if (event === "close") shown.delete(id);
    notification?.dispatchEvent(new Event(event, { cancelable: event === "click" }));
  }
  channel.on("notifications.event", ({ id, event }) => tell(id, event));

  class Notification extends EventTarget {
    readonly #id: string;

    constructor(title: string, options?: NotificationOptions | null) {
      super();
      if (arguments.length === 0) throw new TypeError("A notification needs a title");
      const { body = "", tag = "", icon = "", lang = "", dir = "auto", silent = null, data = null } = options ?? {};
      const fields = { title: String(title), body: String(body), tag: String(tag), icon, lang, dir, silent, data };
      for (const [name, value] of Object.entries(fields)) {
        Object.defineProperty(this, name, { value, enumerable: true });
      }
      for (const type of EVENTS) {
        const handlers = Object.assign(this, { [`on${type}`]: null }) as Record<string, unknown>;
        this.addEventListener(type, (event) => (handlers[`on${type}`] as EventListener | null)?.call?.(this, event));
      }
      const id = fields.tag ? `tag ${fields.tag}` : String(newNumber());
      this.#id = id;
      shown.set(id, this);
      channel.call("notifications.show", { id, title: fields.title, body: fields.body, silent: Boolean(silent) }).then(
        () => this.dispatchEvent(new Event("show")),
        () => {
          if (shown.get(id) === this) shown.delete(id);
          this.dispatchEvent(new Event("error"));
        },
      );
    }

    static get permission(): NotificationPermission {
      return permission;
    }

    static async requestPermission(callback?: NotificationPermissionCallback): Promise<NotificationPermission> {
      permission = await channel.call("notifications.requestPermission", null);
      callback?.(permission);
      return permission;
    }

    async close(): Promise<void> {
      if (shown.get(this.#id) !== this) return;
      shown.delete(this.#id);
      await channel.call("notifications.close", this.#id);
      this.dispatchEvent(new Event("close"));
    }
  }

  return (frame) =>
    Object.defineProperty(frame, "Notification", { value: Notification, writable: true, configurable: true });
}
