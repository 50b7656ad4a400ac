/** The Dock badge, by the bridge and by the Badging API. */
import type { Api, Badge } from "../../htmltoapp.d.ts";
import type { Channel } from "../channel.ts";

/** What the Badging API calls a flag: a badge without a number. */
const FLAG = "•";

/** Empty for no badge. Anything but text or a number is left for the runtime to refuse. */
export function badgeText(value?: Badge): string {
  return typeof value === "number" ? String(value) : value ?? "";
}

export function badgeApi({ call }: Channel): Pick<Api, "setBadge" | "clearBadge"> {
  return { setBadge: (value) => call("app.setBadge", badgeText(value)), clearBadge: () => call("app.setBadge", "") };
}

export function provideAppBadge({ call }: Channel): void {
  Navigator.prototype.setAppBadge = async (contents) => {
    const count = Math.trunc(Number(contents));
    if (contents !== undefined && !(count >= 0 && Number.isSafeInteger(count))) {
      throw new TypeError("The badge must be a whole number, and not negative");
    }
    await call("app.setBadge", contents === undefined ? FLAG : count ? String(count) : "");
  };
  Navigator.prototype.clearAppBadge = () => call("app.setBadge", "");
}
