/** The menu bar item in a real StatusNotifierItem host, and activation tokens. */
import assert from "node:assert/strict";
import { slowClick } from "../../support/desktop.ts";
import { eventually } from "../../support/process.ts";
import { page, recorder, runningApp } from "../../support/real_app.ts";
import { ownerOf, startTray } from "../../support/services.ts";

const GREEN = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path d="M0 0h9v9H0z" fill="#0f0"/></svg>';
const WATCHER = "org.kde.StatusNotifierWatcher";
/** Clear of the X11 tray, which is at the top. */
const ICON = [16, 884];

Deno.test("the menu bar item is a StatusNotifierItem where a host runs", async (t) => {
  const site = { "index.html": page("", recorder("menubar-click", "menubar-item-click")), "green.svg": GREEN };
  await using app = await runningApp(site);
  const { desktop } = app;
  const call = (name, path, method, ...args) =>
    desktop.tool("gdbus", "call", "--session", "-d", name, "-o", path, "-m", method, "--", ...args);
  const property = (name, path, ...args) => call(name, path, "org.freedesktop.DBus.Properties.Get", ...args);
  const itemName = () =>
    /org\.kde\.StatusNotifierItem-[\d-]+/.exec(
      property(WATCHER, "/StatusNotifierWatcher", WATCHER, "RegisteredStatusNotifierItems"),
    )?.[0];
  const callItem = (method, ...args) =>
    call(itemName(), "/StatusNotifierItem", `org.kde.StatusNotifierItem.${method}`, ...args);
  const layout = () => call(itemName(), "/MenuBar", "com.canonical.dbusmenu.GetLayout", 0, -1, "[]");
  const hasIcon = (expected) => eventually(() => assert.equal(desktop.pixel(...ICON).join() === "0,255,0", expected));
  const hasWindow = (expected) =>
    eventually(() => assert.equal(desktop.windows().some(({ id }) => id === app.window), expected));
  const click = (button) => desktop.xdotool("mousemove", ...ICON, ...slowClick(button));
  const hostMenu = () =>
    eventually(() =>
      desktop.xdotool("search", "--onlyvisible", "--class", "gtk-sni-tray").split("\n")
        .find((id) => /_MENU/.test(desktop.tool("xprop", "-id", id, "_NET_WM_WINDOW_TYPE"))) ?? assert.fail("no menu")
    );

  const x11 = await startTray(desktop);
  const watcher = desktop.start("status-notifier-watcher");
  await ownerOf(desktop, WATCHER);
  await t.step("it leaves the X11 tray when a host starts", async () => {
    await app.evaluate(() => HTMLtoApp.menuBar.setIcon({ image: "green.svg", title: "Timer", tooltip: "Tip" }));
    await x11.shown();
    desktop.start("gtk-sni-tray-standalone", ["--bottom", "--beginning", "--size", "32"]);
    await hasIcon(true);
    await eventually(() => assert(!x11.hasIcon()));
    assert.match(property(itemName(), "/StatusNotifierItem", "org.kde.StatusNotifierItem", "ToolTip"), /Timer\\nTip/);
  });
  await t.step("without a menu a click shows the window", async () => {
    await app.evaluate(() => HTMLtoApp.hideWindow());
    await hasWindow(false);
    click(1);
    await hasWindow(true);
    assert.match(layout(), /Show Test.*Quit Test/);
  });
  await t.step("the host draws the page's menu, and the page hears the choice", async () => {
    await app.evaluate(() =>
      HTMLtoApp.menuBar.setMenu([
        { title: "Off", enabled: false },
        { type: "separator" },
        { title: "More", submenu: [{ title: "Deep" }] },
        { id: "sound", title: "Play_sound", toggle: true, checked: true },
      ])
    );
    assert.match(layout(), /'enabled': <false>.*'separator'.*'submenu'.*Deep.*Play__sound.*'toggle-state': <1>/);
    click(3);
    const menu = await hostMenu();
    await eventually(() => assert(desktop.geometry(menu).height > 70));
    desktop.screenshot("notifier-item");
    const { x, y, width, height } = desktop.geometry(menu);
    desktop.xdotool(
      "mousemove",
      x + 9,
      y + height - 14,
      "mousemove",
      x + (width >> 1),
      y + height - 14,
      ...slowClick(1),
    );
    await app.shows(() => heard["menubar-item-click"], [{ id: "sound", title: "Play_sound", checked: false }]);
    assert.throws(() => callItem("Activate", 0, 0), /opens its menu/);
  });
  await t.step(
    "a function builds the menu when the host opens it, and a click on the old one does nothing",
    async () => {
      const event = (id, kind) => call(itemName(), "/MenuBar", "com.canonical.dbusmenu.Event", id, kind, "<0>", 0);
      const idOf = (title) => eventually(() => new RegExp(`\\((\\d+), \\{'label': <'${title}'`).exec(layout())[1]);
      await app.evaluate(() => {
        let count = 0;
        heard["menubar-item-click"].length = 0;
        return HTMLtoApp.menuBar.setMenu(() => [{ id: ++count, title: `Click ${count}` }]);
      });
      event(0, "opened");
      const old = await idOf("Click 1");
      event(0, "opened");
      const current = await idOf("Click 2");
      for (const id of [old, current]) event(id, "clicked");
      await app.shows(() => heard["menubar-item-click"].map(({ id }) => id), [2]);
      await app.evaluate(() => HTMLtoApp.menuBar.setMenu(null));
    },
  );
  await t.step("the window takes the activation token of a click, and of a second launch", async () => {
    const hasToken = (token) =>
      eventually(() => assert.match(desktop.tool("xprop", "-id", app.window, "_NET_STARTUP_ID"), token));
    callItem("ProvideXdgActivationToken", "from-the-tray");
    callItem("Activate", 0, 0);
    await hasToken(/from-the-tray/);
    for (const variable of ["XDG_ACTIVATION_TOKEN", "DESKTOP_STARTUP_ID"]) {
      await desktop.start(app.built.executable, [], { env: { [variable]: `from-${variable}` } }).exited();
      await hasToken(new RegExp(variable));
    }
  });
  await t.step("it can be removed and shown again, and returns to the X11 tray when the watcher ends", async () => {
    await app.evaluate(() => HTMLtoApp.menuBar.hideIcon());
    await hasIcon(false);
    await app.evaluate(() => HTMLtoApp.menuBar.setIcon({}));
    await hasIcon(true);
    assert(!x11.hasIcon());
    await watcher[Symbol.asyncDispose]();
    await x11.shown();
  });
  assert.equal(app.log(), "");
});
