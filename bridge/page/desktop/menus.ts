import type { MenuChoice, Menus } from "../../htmltoapp.d.ts";
import type { Channel } from "../channel.ts";
import { Listeners } from "../listeners.ts";

export function menuApi(channel: Channel): Menus {
  const listeners = new Listeners<[MenuChoice]>();
  channel.on("menu.chosen", (choice) => listeners.tell(choice));
  return {
    set: (menus) => channel.call("menu.set", menus),
    popup: (items) => channel.call("menu.popup", items),
    onItemClick: listeners.add,
  };
}
