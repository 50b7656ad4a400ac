import type { MenuBar, MenuBarClick, MenuBarOptions, MenuChoice } from "../../htmltoapp.d.ts";
import type { MenuBarLook } from "../../protocol/calls.ts";
import { badgeText } from "./badge.ts";
import type { Channel } from "../channel.ts";
import { withDefaults } from "./dialogs.ts";
import { dispatch, Listeners } from "../listeners.ts";
import { drawMenuBarImage } from "./menu_bar_image.ts";

export function menuBarApi(channel: Channel): Omit<MenuBar, "showWindow" | "hideWindow"> {
  const { call } = channel;
  const clicks = new Listeners<[MenuBarClick]>();
  const choices = new Listeners<[MenuChoice]>();
  let look = channel.state.menuBarLook;
  let buildMenu = (): unknown => undefined;

  channel.on("menuBar.clicked", (click) => {
    clicks.tell(click);
    dispatch("htmltoapp-menubar-click", click);
  });
  channel.on("menuBar.chosen", (choice) => {
    choices.tell(choice);
    dispatch("htmltoapp-menubar-item-click", choice);
  });
  channel.on("menuBar.buildMenu", () => buildMenu());

  /** The options take effect in call order. The image follows once it is drawn, unless a later call has outdated it. */
  async function configure(options: MenuBarOptions & MenuBarLook): Promise<void> {
    await call("menuBar.configure", options);
    const { image = look.image, template = look.template, badge = look.badge } = options;
    if (image === look.image && template === look.template && badge === look.badge) return;
    const wanted = { image, template, badge };
    look = wanted;
    const png = await drawMenuBarImage(wanted, () => call("menuBar.appIcon", null));
    if (look === wanted) await call("menuBar.setImage", png);
  }

  return {
    setIcon: async (options) =>
      await configure({ ...withDefaults<MenuBarOptions>({ visible: true }, options), image: options?.image }),
    configure,
    hideIcon: () => configure({ visible: false }),
    setMenu(menu) {
      if (typeof menu === "function") buildMenu = menu;
      return call("menuBar.setMenu", typeof menu === "function" ? "ask" : menu ?? null);
    },
    setBadge: (value) => configure({ badge: badgeText(value) }),
    clearBadge: () => configure({ badge: "" }),
    onClick: clicks.add,
    onItemClick: choices.add,
    setCloseToMenuBarOnWindowClose: (on) => configure({ closeToMenuBarOnWindowClose: Boolean(on) }),
  };
}
