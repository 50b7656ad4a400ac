import assert from "node:assert/strict";
import { textOrNothing } from "../../support/files.ts";
import { extend, stateOf } from "../host/define.ts";
import { home, mainWindow } from "../host/helpers.ts";
import { choose, describeItem, mainMenu, menuItem, titlesOf } from "../host/menus.ts";
import { nil, send } from "../host/objc.ts";
import { SMALL_PNG } from "../small_png.ts";
import { activities, application, tellApplicationDelegate, turnRunLoop } from "../stand_ins/appkit.ts";
import { user } from "../stand_ins/panels.ts";
import { statusBar } from "../stand_ins/status_bar.ts";
import { openPage } from "../stand_ins/web_messages.ts";
import { web } from "../stand_ins/webkit.ts";

const DEFAULT_ITEMS = ["Show Scène 读书", "Quit Scène 读书"];
const presence = () => [send(mainWindow(), "isVisible"), application().activationPolicy];
const notified = () =>
  textOrNothing(home("notifications.log")).split("\n").filter(Boolean).map((line) => JSON.parse(line));
const notification = (id, body, silent = false) => ({ id, title: "Tïtle", body, silent });

/** Clicks the item, and gives what `act` makes of the menu that opens. */
function* openMenu(act, button) {
  let result;
  statusBar.onMenu = (menu) => result = { value: act(menu) };
  statusBar.click(button);
  yield () => result;
  return result.value;
}

export default {
  "the menu bar item's look, and a menu that the page builds on each click": {
    *play() {
      let clicks = 0;
      const build = () =>
        ++clicks === 3
          ? "never"
          : [{ id: "a", title: `Click ${clicks}`, toggle: true }, { title: "Off", enabled: false }];
      const page = openPage({ "menuBar.buildMenu": build });
      yield* page.call("menuBar.configure", {
        visible: true,
        title: "12:00",
        tooltip: "Tip",
        imagePosition: "right",
        template: true,
      });
      assert.equal(statusBar.button().image.template, false, "the app's own icon has no shape to keep");
      yield* page.call("menuBar.configure", { image: "clock.png" });
      yield* page.call("menuBar.setImage", SMALL_PNG);
      const { title, tooltip, imagePosition, image } = statusBar.button();
      assert.deepEqual([title, tooltip, imagePosition, image], ["12:00", "Tip", 3, { size: [36, 18], template: true }]);
      assert.deepEqual([...activities.values()], [0xEFFFFF]);

      yield* page.call("menuBar.setMenu", "ask");
      assert.deepEqual(yield* openMenu(titlesOf), ["Click 1", "Off"]);
      yield* openMenu((menu) => (choose(menu, "Click 2"), assert(!send(menuItem(menu, "Off"), "isEnabled"))), "right");
      assert.deepEqual([page.heard("menuBar.chosen"), page.heard("menuBar.clicked")[1]], [[{
        id: "a",
        title: "Click 2",
        checked: true,
      }], { button: "right" }]);
      assert.deepEqual(yield* openMenu(titlesOf), DEFAULT_ITEMS);

      yield* page.call("menuBar.configure", { imageVisible: false });
      assert.deepEqual([statusBar.button().image, statusBar.button().imagePosition], [null, 0]);
      yield* page.call("menuBar.configure", { visible: false });
      assert.deepEqual([statusBar.item, activities.size], [undefined, 0]);
    },
  },

  "the menu bar item's menu opens once for a double click, and closes when the page removes the item": {
    *play() {
      const page = openPage();
      yield* page.call("menuBar.configure", { visible: true });
      let opened = 0;
      statusBar.whileOpen = () => {
        opened++;
        turnRunLoop();
        page.post("menuBar.configure", { visible: false });
        while (statusBar.item) turnRunLoop();
      };
      statusBar.click("right");
      statusBar.click("right");
      yield () => !statusBar.item;
      assert.equal(opened, 1);
    },
  },

  "the menu bar item takes clicks again after a menu that did not open": {
    *play() {
      yield* openPage().call("menuBar.configure", { visible: true });
      statusBar.ignoresClick = true;
      statusBar.click("right");
      yield () => statusBar.ignoredClicks === 1;
      statusBar.ignoresClick = false;
      assert.deepEqual(yield* openMenu(titlesOf, "right"), DEFAULT_ITEMS);
    },
  },

  "closing to the menu bar hides the Dock icon, keeps the badge, and leaves Quit working": {
    *play() {
      const page = openPage();
      const badge = () => stateOf(application().dockTile).shown;
      yield* page.call("app.setBadge", "3");
      yield* page.call("menuBar.configure", { visible: true, closeToMenuBarOnWindowClose: true });
      for (
        const comeBack of [
          () => statusBar.click(),
          () => tellApplicationDelegate("applicationShouldHandleReopen:hasVisibleWindows:", false),
        ]
      ) {
        send(mainWindow(), "performClose:", nil);
        yield () => user.shown.length;
        assert.deepEqual(presence(), [false, 1]);
        comeBack();
        assert.deepEqual([...presence(), badge()], [true, 0, "3"]);
      }
      yield* page.call("app.setBadge", "");
      assert.equal(badge(), null);
      send(mainWindow(), "performClose:", nil);
      yield;
      send(application().object, "terminate:", nil);
    },
    afterQuit: () =>
      assert.deepEqual(user.shown.map(({ title }) => title), ["Scène 读书 is still running in the menu bar."]),
  },

  "a menu-bar-only app starts without a window, and gets one when its item goes": {
    manifest: { menuBarOnly: true },
    *play() {
      assert.deepEqual([send(mainWindow(), "isVisible"), statusBar.button().image.size], [false, [36, 18]]);
      yield* openMenu((menu) => choose(menu, DEFAULT_ITEMS[0]), "right");
      assert.deepEqual(presence(), [true, 1]);
      yield* openPage().call("menuBar.configure", { visible: false });
      assert.deepEqual(presence(), [true, 0]);
    },
  },

  "the page's main menu and context menu": {
    *play() {
      const page = openPage();
      const state = (title) => send(menuItem(mainMenu(), "Note", title), "state");
      const keys = {
        "CmdOrCtrl+Shift+S": "⇧⌘s",
        "Ctrl+Alt+Up": "⌃⌥\uF700",
        "F12": "\uF70F",
        "Cmd+Backspace": "⌘\b",
        "Cmd++": "⌘+",
      };
      const radio = (title) => ({ id: title, title, radio: "size", checked: title === "Small" });
      const submenu = [
        ...Object.keys(keys).map((title) => ({ title, accelerator: title })),
        radio("Small"),
        radio("Large"),
        { role: "close" },
      ];
      yield* page.call("menu.set", [{ title: "Note", submenu }]);
      yield () => titlesOf(mainMenu())[1] === "Note";
      assert.deepEqual(titlesOf(mainMenu()).slice(1), ["Note", "Edit"]);
      assert.equal(
        send(menuItem(mainMenu(), "Scène 读书", "Services"), "submenu"),
        send(application().object, "servicesMenu"),
      );
      const event =
        "keyEventWithType:location:modifierFlags:timestamp:windowNumber:context:characters:charactersIgnoringModifiers:isARepeat:keyCode:";
      send(
        send(mainWindow(), "contentView"),
        "keyDown:",
        send("NSEvent", event, 10, [0, 0], 0, 0, 0, nil, "\uF70F", "\uF70F", false, 111),
      );
      assert.equal(page.heard("menu.chosen")[0]?.title, "F12");
      assert.deepEqual(
        Object.keys(keys).map((title) => describeItem(menuItem(mainMenu(), "Note", title))[0]),
        Object.values(keys),
      );
      assert.deepEqual(describeItem(menuItem(mainMenu(), "Edit", "Paste")), ["⌘v", "paste:", true]);
      assert.equal(describeItem(menuItem(mainMenu(), "Scène 读书", DEFAULT_ITEMS[1]))[0], "⌘q");
      choose(mainMenu(), "Note", "Large");
      yield () => state("Large") === 1 && state("Small") === 0;

      user.onPopup = (menu) => choose(menu, "More", "Deep");
      assert.equal((yield* page.call("menu.popup", [{ title: "More", items: [{ id: 7, title: "Deep" }] }])).id, 7);
      user.onPopup = () => {};
      assert.equal(yield* page.call("menu.popup", [{ title: "Ignored" }]), null);
      assert.deepEqual(page.heard("menu.chosen").slice(1).map(({ id }) => id), ["Large", 7]);
    },
  },

  "notifications are asked for, shown, clicked, dismissed and closed": {
    patient: true,
    *play() {
      const page = openPage();
      assert.deepEqual([
        page.state.notificationPermission,
        yield* page.call("notifications.show", notification("a", "")),
      ], ["default", { error: "denied" }]);
      assert.equal(yield* page.call("notifications.requestPermission"), "granted");
      yield* page.call("window.hide");
      yield* page.call("notifications.show", notification("a", "dismiss", true));
      yield () => page.heard("notifications.event").length === 1;
      assert(!send(mainWindow(), "isVisible"));
      yield* page.call("notifications.show", notification("b", "click"));
      yield () => page.heard("notifications.event").length === 3;
      assert(send(mainWindow(), "isVisible"));
      assert.deepEqual(page.heard("notifications.event").map(({ id, event }) => `${event} ${id}`), [
        "close a",
        "click b",
        "close b",
      ]);
      yield* page.call("notifications.close", "c");
      yield () => notified().length === 6;
      assert.deepEqual(notified(), [
        ["asked", 7],
        ["added", "a", "Tïtle", "dismiss", false],
        ["presented", 26],
        ["added", "b", "Tïtle", "click", true],
        ["presented", 26],
        ["removed", "c"],
      ]);

      Deno.writeTextFileSync(home("notification-status"), "1");
      assert.deepEqual(yield* page.call("notifications.show", notification("d", "")), { error: "denied" });
      yield* page.call("app.setBadge", "1");
    },
  },

  "a notification's click comes before its close, though showing the window runs the run loop": {
    *play() {
      const page = openPage();
      const events = () => page.heard("notifications.event").map(({ event }) => event);
      yield* page.call("notifications.requestPermission");
      let answerWhileActivating;
      extend("NSApplication", {
        "activateIgnoringOtherApps:"() {
          // The Worker answers this only after it has reported the close.
          const asked = page.post("notifications.requestPermission", null);
          while (!asked.reply) turnRunLoop();
          answerWhileActivating = asked.reply.result;
        },
      });
      yield* page.call("notifications.show", notification("a", "click"));
      yield () => events().length === 2;
      assert.deepEqual([events(), answerWhileActivating], [["click", "close"], "granted"]);
    },
  },

  "a permission that was withdrawn in the system's settings is known at launch": {
    stored: { notifications: { permission: "granted" } },
    files: { "notification-status": "1" },
    patient: true,
    logs: /Notifications are refused: Not allowed/,
    *play() {
      yield () => web.view.loads.length;
      const page = openPage();
      assert.deepEqual([page.state.notificationPermission, yield* page.call("notifications.requestPermission")], [
        "denied",
        "denied",
      ]);
    },
  },

  "outside a bundle, notifications are refused without a crash": {
    files: { "bundle-path": "/tmp/unpacked" },
    *play() {
      assert.deepEqual(yield* openPage().call("notifications.requestPermission"), { error: "unsupported" });
    },
  },
};
