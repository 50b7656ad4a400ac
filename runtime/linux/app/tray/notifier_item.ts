/** A StatusNotifierItem: the app describes its tray icon on the session bus, and the desktop's panel draws it. */
import type { AppManifest } from "../../../../common/manifest/mod.ts";
import { thisProcess } from "../../../../common/system/mod.ts";
import type { Pointer } from "../../../ffi/types.ts";
import type { MenuEntry, StatusItemLook } from "../../../shell/mod.ts";
import { offerToken } from "../../activation.ts";
import { broadcast, callMethod, type Service, subscribe } from "../../dbus.ts";
import { type BusObject, exportObject, watchName } from "../../dbus_objects.ts";
import { after } from "../../glib.ts";
import { popUpMenu } from "../../menus.ts";
import { variant } from "../../variants.ts";
import { openWindows } from "../window_list.ts";
import { BusMenu, MENU_PATH } from "./bus_menu.ts";
import { pixmapOf } from "./pixmap.ts";

type Button = "left" | "right";

const PATH = "/StatusNotifierItem";
const INTERFACE = "org.kde.StatusNotifierItem";
const WATCHER_NAME = "org.kde.StatusNotifierWatcher";
const WATCHER: Service = {
  bus: "session",
  name: WATCHER_NAME,
  path: "/StatusNotifierWatcher",
  interface: WATCHER_NAME,
};
const WATCHER_PROPERTIES: Service = { ...WATCHER, interface: "org.freedesktop.DBus.Properties" };
const BUS_NAME = "org.freedesktop.DBus";
const BUS: Service = { bus: "session", name: BUS_NAME, path: "/org/freedesktop/DBus", interface: BUS_NAME };
const PIXMAP = "(iiay)";

function text(get: () => string): BusObject["properties"][string] {
  return { type: "s", get: () => variant.string(get()) };
}

export class NotifierItem {
  /** Whether a panel shows it. */
  state: "unknown" | "hosted" | "unhosted" = "unknown";
  readonly #menu = new BusMenu(() => this.#click(this.#opensOnLeftClick ? "left" : "right", "host"));
  /** The item's bus name. Releasing it is the only way to remove the item from a host. */
  #name?: string;
  #namesUsed = 0;
  #hasWatcher?: boolean;
  #isRegistered = false;
  #look!: StatusItemLook;
  #clicked!: (button: Button) => void;
  #opensOnLeftClick = false;
  /** Who draws the menu for the last click. */
  #menuDrawer: "host" | "app" = "host";

  constructor(readonly manifest: AppManifest, readonly stateChanged: () => void) {
    exportObject(this.#busObject());
    watchName(WATCHER_NAME, (isOwned) => {
      this.#hasWatcher = isOwned;
      this.#isRegistered = false;
      this.#register();
    });
    subscribe(WATCHER, (signal) => {
      if (signal.startsWith("StatusNotifierHost") && this.#isRegistered) this.#askForHost();
    });
  }

  show(look: StatusItemLook, clicked: (button: Button) => void): void {
    const before = this.#look;
    this.#look = look;
    this.#clicked = clicked;
    if (this.#name === undefined) {
      this.#name = `${INTERFACE}-${thisProcess.pid()}-${++this.#namesUsed}`;
      // The bus takes one connection's messages in order, so the name is ours before the watcher hears of it.
      callMethod(BUS, "RequestName", [variant.string(this.#name), variant.uint32(0)], () => {});
      this.#register();
      return;
    }
    if (look.png !== before.png) broadcast(PATH, INTERFACE, "NewIcon", []);
    if (look.title === before.title && look.tooltip === before.tooltip) return;
    broadcast(PATH, INTERFACE, "NewToolTip", []);
    broadcast(PATH, INTERFACE, "XAyatanaNewLabel", [variant.string(look.title), variant.string("")]);
  }

  hide(): void {
    if (this.#name !== undefined) callMethod(BUS, "ReleaseName", [variant.string(this.#name)], () => {});
    this.#name = undefined;
    this.#isRegistered = false;
    this.state = "unknown";
  }

  offerMenu(entries: MenuEntry[], opensOnLeftClick: boolean): void {
    this.#menu.set(entries);
    if (opensOnLeftClick === this.#opensOnLeftClick) return;
    this.#opensOnLeftClick = opensOnLeftClick;
    // No signal stands for this property. Hosts that keep the properties read them all again at any signal.
    broadcast(PATH, INTERFACE, "NewTitle", []);
  }

  showMenu(entries: MenuEntry[]): void {
    const [oldest] = openWindows;
    if (this.#menuDrawer === "host") this.#menu.set(entries);
    else popUpMenu(entries, oldest.commands, {}, () => {});
  }

  #setState(state: NotifierItem["state"]): void {
    this.state = state;
    this.stateChanged();
  }

  #register(): void {
    const name = this.#name;
    if (name === undefined || this.#hasWatcher === undefined) return;
    if (!this.#hasWatcher) return this.#setState("unhosted");
    callMethod(WATCHER, "RegisterStatusNotifierItem", [variant.string(name)], (result) => {
      if (name !== this.#name) return;
      this.#isRegistered = !(result instanceof Error);
      if (this.#isRegistered) this.#askForHost();
      else this.#setState("unhosted");
    });
  }

  /** A watcher can run without any panel. */
  #askForHost(): void {
    const property = [WATCHER_NAME, "IsStatusNotifierHostRegistered"].map(variant.string);
    callMethod(WATCHER_PROPERTIES, "Get", property, (result) => {
      if (this.#isRegistered) this.#setState(!(result instanceof Error) && result[0] ? "hosted" : "unhosted");
    });
  }

  #click(button: Button, menuDrawer: "host" | "app"): void {
    this.#menuDrawer = menuDrawer;
    if (this.#name !== undefined) this.#clicked(button);
  }

  /** Wayland lets only the panel open a menu there. A host that is refused shows the offered one. */
  #activate(): Error | undefined {
    if (this.#opensOnLeftClick) return new Error("This item opens its menu");
    after(0, () => this.#click("left", "app"));
  }

  #pixmaps(): Pointer {
    const pixmap = pixmapOf(this.#look.png);
    return variant.array(PIXMAP, pixmap ? [pixmap] : []);
  }

  /** Most panels have room for an image only, so the title is here too. */
  #toolTip(): Pointer {
    const title = [this.#look.title, this.#look.tooltip].filter(Boolean).join("\n") || this.manifest.name;
    return variant.tuple([variant.string(""), variant.array(PIXMAP, []), variant.string(title), variant.string("")]);
  }

  #busObject(): BusObject {
    return {
      path: PATH,
      interface: INTERFACE,
      properties: {
        Category: text(() => "ApplicationStatus"),
        Id: text(() => this.manifest.id),
        Title: text(() => this.manifest.name),
        Status: text(() => "Active"),
        IconName: text(() => ""),
        XAyatanaLabel: text(() => this.#look.title),
        IconPixmap: { type: `a${PIXMAP}`, get: () => this.#pixmaps() },
        ToolTip: { type: `(sa${PIXMAP}ss)`, get: () => this.#toolTip() },
        ItemIsMenu: { type: "b", get: () => variant.boolean(this.#opensOnLeftClick) },
        Menu: { type: "o", get: () => variant.objectPath(MENU_PATH) },
      },
      methods: {
        ProvideXdgActivationToken: { takes: ["s"], call: offerToken },
        Activate: { takes: ["i", "i"], call: () => this.#activate() },
        // Only a host that draws no menus calls this.
        ContextMenu: { takes: ["i", "i"], call: () => void after(0, () => this.#click("right", "app")) },
        SecondaryActivate: { takes: ["i", "i"], call() {} },
        Scroll: { takes: ["i", "s"], call() {} },
      },
      signals: { NewIcon: [], NewTitle: [], NewToolTip: [], XAyatanaNewLabel: ["s", "s"] },
    };
  }
}
