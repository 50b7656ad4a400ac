/** The app's item in the menu bar. */
import * as v from "valibot";
import type { MenuBarOptions } from "../../../bridge/htmltoapp.d.ts";
import type { MenuBarLook } from "../../../bridge/protocol/calls.ts";
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import { RESOURCES } from "../../../common/manifest/mod.ts";
import { readFile } from "../../../common/system/file_io.ts";
import { ClippedText, Label, Nothing } from "../../guards/arguments.ts";
import { PageMenu } from "../../menus/page_menu.ts";
import { currentResources } from "../../process/app_folder.ts";
import { logError } from "../../process/log.ts";
import type { MenuEntry } from "../../shell/mod.ts";
import type { AppContext } from "../context.ts";
import type { Presence } from "../presence.ts";
import type { Quitting } from "../quitting.ts";
import type { Updates } from "../updates/mod.ts";
import type { AppWindow } from "../windows.ts";

/** How long a page may take to build its menu after a click. */
const BUILD_MS = 1500;
/** The item's image in Base64, as the page's canvas draws it: 54 pixels high, and starting with PNG's signature. */
const Png = v.pipe(v.string(), v.maxLength(200_000), v.base64(), v.startsWith("iVBORw0KGgo"));

const flag = v.optional(v.boolean());
const Options = v.object({
  title: v.optional(ClippedText),
  tooltip: v.optional(ClippedText),
  image: v.nullish(v.string()),
  badge: v.optional(Label),
  template: flag,
  imageVisible: flag,
  imagePosition: v.optional(v.picklist(["left", "right"])),
  visible: flag,
  closeToMenuBarOnWindowClose: flag,
  showWindowOnClick: flag,
  defaultMenuItems: flag,
});

export function setUpMenuBarItem(
  app: AppContext,
  presence: Presence,
  quitting: Quitting,
  updates: Updates,
): { start(): void } {
  const { manifest: { name, menuBarOnly }, shell: { statusItem, web }, windows, pages } = app;
  const options: MenuBarOptions & MenuBarLook = { visible: menuBarOnly, closeToMenuBarOnWindowClose: menuBarOnly };
  const defaultItems = (): MenuEntry[] => [
    { title: `Show ${name}`, action: presence.showApp },
    ...updates.menuItems(),
    { title: `Quit ${name}`, action: () => quitting.quit() },
  ];
  const appIcon = (): Uint8Array => readFile(`${currentResources(app)}/${RESOURCES.icon}`);
  /** The windows whose pages have set the item up, each with its menu. The one in front answers a click. */
  const owners = new Map<AppWindow, PageMenu | "ask" | undefined>();
  let png: Uint8Array | undefined;
  let isBuilding = false;
  let isAskOffered = false;
  let wasVisible = false;

  function entriesOf(shown: PageMenu | undefined, window: AppWindow | undefined): MenuEntry[] {
    const own = shown?.entries((choice) => window?.page.emit("menuBar.chosen", choice)) ?? [];
    const rest: MenuEntry[] = own.length === 0
      ? defaultItems()
      : options.defaultMenuItems
      ? ["separator", ...defaultItems()]
      : [];
    return [...own, ...rest];
  }

  function showMenu(shown: PageMenu | undefined, window: AppWindow | undefined): void {
    if (options.visible) statusItem.showMenu(entriesOf(shown, window));
  }

  function ownerInFront(): AppWindow | undefined {
    return windows.all.find((each) => owners.has(each)) ?? windows.front;
  }

  function offerMenu(): void {
    if (!options.visible || !statusItem.offerMenu) return;
    const window = ownerInFront();
    const menu = window && owners.get(window);
    // A page that builds its menu on each click may well change the title too, which must not undo that menu.
    if (menu === "ask" && isAskOffered) return;
    isAskOffered = menu === "ask";
    statusItem.offerMenu(
      entriesOf(menu === "ask" ? undefined : menu, window),
      Boolean(menu || options.defaultMenuItems),
    );
  }

  function showBuiltMenu(description: unknown, window: AppWindow): void {
    let built: PageMenu | undefined;
    isBuilding = false;
    try {
      if (description !== undefined) built = new PageMenu(description, window.standardMenus);
    } catch (error) {
      if (!(error instanceof BridgeError)) throw error;
      logError(`The page's menu bar menu is not valid: ${error.message}`);
    }
    showMenu(built, window);
  }

  function clicked(button: "left" | "right"): void {
    const window = ownerInFront();
    const menu = window && owners.get(window);
    window?.page.emit("menuBar.clicked", { button });
    if (menu === "ask") {
      if (isBuilding) return;
      isBuilding = true;
      window!.page.ask("menuBar.buildMenu", null, { milliseconds: BUILD_MS }, (built) => showBuiltMenu(built, window!));
    } else if (menu || options.defaultMenuItems || button === "right") {
      showMenu(menu, window);
    } else if (options.showWindowOnClick ?? true) {
      presence.showApp();
    }
  }

  function refresh(): void {
    const { visible = false, title = "", tooltip = "", imageVisible = true, imagePosition = "left" } = options;
    // The app's icon fills its square, so as a template image it would be a solid block.
    const template = Boolean(options.template && options.image);
    if (visible) {
      // An item with neither an image nor a title could not be clicked.
      const look = { title, tooltip, template, imageVisible: imageVisible || !title, imagePosition };
      statusItem.show({ ...look, png: png ??= appIcon() }, clicked);
      offerMenu();
    } else {
      statusItem.hide();
    }
    // A page that lives in the menu bar keeps time while its window is hidden.
    if (visible !== wasVisible) web.setThrottling(!visible);
    wasVisible = visible;
    presence.menuBarChanged({ visible, takesClose: options.closeToMenuBarOnWindowClose ?? false });
  }

  pages.setState({ menuBarLook: {} });
  pages.handle("menuBar.configure", Options, (changes, window) => {
    owners.set(window, owners.get(window));
    const { image, template, badge } = Object.assign(options, changes);
    if ("image" in changes || "template" in changes || "badge" in changes) {
      pages.setState({ menuBarLook: { image, template, badge } });
    }
    refresh();
  });
  pages.handle("menuBar.setImage", Png, (base64) => {
    png = Uint8Array.fromBase64(base64);
    refresh();
  });
  pages.handle("menuBar.appIcon", Nothing, () => appIcon().toBase64());
  pages.handle("menuBar.setMenu", v.unknown(), (description, window) => {
    if (description === "ask" || description === null) owners.set(window, description ?? undefined);
    else owners.set(window, new PageMenu(description, window.standardMenus));
    offerMenu();
  });
  // A document that has gone no longer listens to its menu items.
  pages.onDocumentGone((window) => {
    if (owners.delete(window)) offerMenu();
  });
  return { start: refresh };
}
