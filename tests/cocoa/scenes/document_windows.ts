import assert from "node:assert/strict";
import { stateOf } from "../host/define.ts";
import { fileUrl, home, titleOf, windowOf } from "../host/helpers.ts";
import { choose, mainMenu, menuItem, titlesOf } from "../host/menus.ts";
import { nil, send, tell } from "../host/objc.ts";
import { application, tellApplicationDelegate } from "../stand_ins/appkit.ts";
import { nextSheet, user } from "../stand_ins/panels.ts";
import { tabOverview } from "../stand_ins/tabs.ts";
import { tellNavigation } from "../stand_ins/web_delegates.ts";
import { openPage } from "../stand_ins/web_messages.ts";
import { inView, web } from "../stand_ins/webkit.ts";

const TABBING = { automatic: 0, disallowed: 2 };
const settings = {
  files: { "a.md": "a", "b.md": "b", "c.md": "c" },
  manifest: { windows: "per-document", role: "editor", files: ["md"] },
};
const open = (...names) => tellApplicationDelegate("application:openURLs:", names.map(fileUrl));
const pagesOf = (answers) => web.views.map((view) => inView(view, () => openPage(answers)));
const quit = () => send(application().object, "terminate:", nil);

export default {
  "each document gets a window with its proxy icon, and the menu bar is that of the one in front": {
    ...settings,
    stored: { window: { bounds: { x: 100, y: 150, width: 500, height: 300 }, maximized: false } },
    beforeLaunch: () => open("a.md", "b.md"),
    *play() {
      const [a, b] = pagesOf();
      assert.deepEqual(
        [a, b].map(({ state }) => state.openings.flatMap(({ items }) => items.map(({ name }) => name))),
        [["a.md"], ["b.md"]],
      );
      assert.deepEqual(web.views.map(titleOf), ["a.md", "b.md"]);
      assert.deepEqual(web.views.map((view) => stateOf(windowOf(view)).representedPath), [home("a.md"), home("b.md")]);
      assert.deepEqual([yield* a.call("window.getBounds"), yield* b.call("window.getBounds")], [
        { x: 100, y: 150, width: 500, height: 300 },
        { x: 124, y: 174, width: 500, height: 300 },
      ]);

      yield* a.call("menu.set", [{ title: "A", submenu: [] }]);
      yield* b.call("menu.set", [{ title: "B", submenu: [] }, { role: "windowMenu" }]);
      for (const [name, title] of [["a.md", "A"], ["b.md", "B"]]) {
        open(name);
        yield () => titlesOf(mainMenu())[1] === title;
      }
      // AppKit lists the windows in the menu that it was last given.
      assert.equal(application().windowsMenu, send(menuItem(mainMenu(), "Window"), "submenu"));
      yield* b.call("window.setRepresentedItem", null);
      assert.deepEqual([web.views.length, stateOf(windowOf(b.view)).representedPath], [2, ""]);
    },
  },

  "document windows can be tabs, and other windows cannot": {
    macos: "12",
    ...settings,
    *play() {
      const page = openPage();
      const first = windowOf(page.view);
      tell(send(first, "delegate"), "NSWindowDelegate", "newWindowForTab:", nil);
      assert.equal(stateOf(windowOf(web.view)).tabOf, first);
      choose(mainMenu(), "File", "New Window");
      assert.equal(stateOf(windowOf(web.view)).tabOf, undefined);
      yield* page.call("windows.open", {
        url: "htmltoapp://localhost/tools.html",
        resizable: false,
        alwaysOnTop: true,
      });
      const { automatic, disallowed } = TABBING;
      assert.deepEqual(web.views.map((view) => stateOf(windowOf(view)).tabbingMode), [
        automatic,
        automatic,
        automatic,
        disallowed,
      ]);
      web.view = web.views.at(-1);
      const tools = windowOf(web.view);
      assert.deepEqual([web.view.loads, send(tools, "level"), send(tools, "styleMask")], [
        ["htmltoapp://localhost/tools.html"],
        3,
        7,
      ]);
    },
  },

  "the plus button of the tab overview adds a tab": {
    ...settings,
    *play() {
      yield;
      const first = windowOf(web.view);
      tabOverview.isOpen = true;
      tell(send(first, "delegate"), "NSWindowDelegate", "newWindowForTab:", nil);
      assert.deepEqual([stateOf(windowOf(web.view)).tabOf, tabOverview.isOpen], [first, false]);
    },
  },

  "a document app outlives its last window, and its menus and Dock icon still open things": {
    ...settings,
    args: ["a.md"],
    *play() {
      function* closeAll() {
        for (const view of web.views) send(windowOf(view), "performClose:", nil);
        yield () => web.views.length === 0 && send(menuItem(mainMenu(), "File", "Print…"), "action") === nil;
      }
      yield* closeAll();
      user.onModalPanel = () => ["b.md"];
      choose(mainMenu(), "File", "Open…");
      yield () => web.views.length === 1;
      assert.equal(titleOf(web.view), "b.md");

      const page = openPage();
      yield* page.call("app.setDockMenu", [{ id: "sync", title: "Sync Now" }]);
      const dockMenu = () => tellApplicationDelegate("applicationDockMenu:");
      assert.deepEqual(titlesOf(dockMenu()), ["b.md", "a.md", "-", "New Window", "-", "Sync Now"]);
      choose(dockMenu(), "Sync Now");
      assert.equal(page.heard("menu.chosen")[0].id, "sync");

      yield* closeAll();
      assert.deepEqual(titlesOf(dockMenu()), ["b.md", "a.md", "-", "New Window"]);
      choose(dockMenu(), "a.md");
      assert.equal(titleOf(web.view), "a.md");
      yield* closeAll();
      tellApplicationDelegate("applicationShouldHandleReopen:hasVisibleWindows:", false);
      assert.deepEqual([titleOf(web.view), send(windowOf(web.view), "isVisible")], ["Scène 读书", true]);
      yield* closeAll();
      quit();
    },
    afterQuit: () => assert(!application().awaitsReply),
  },

  "Quit asks each window with unsaved work in turn, offers Save, and a Cancel keeps the rest": {
    ...settings,
    args: ["a.md", "b.md", "c.md"],
    *play() {
      let saves = true;
      const pages = pagesOf({ "page.mayLeave": () => "saveable", "page.save": () => saves });
      const [a, b, c] = pages;
      function* answer(page, button) {
        const sheet = yield* nextSheet();
        assert.deepEqual([sheet.window, user.sheets.length], [windowOf(page.view), 1]);
        assert.deepEqual([sheet.title, sheet.buttons], [
          `Do you want to save the changes to "${titleOf(page.view)}"?`,
          ["Save", "Cancel", "Don't Save"],
        ]);
        sheet.press(button);
      }
      const frontToBack = function* () {
        const list = yield* a.call("windows.list");
        return list.map(({ id }) => pages[id - 1]);
      };

      const [first, second] = yield* frontToBack();
      quit();
      yield* answer(first, "Save");
      yield* answer(second, "Cancel");
      assert.deepEqual([application().awaitsReply, web.views.length, first.heard("page.save").length], [false, 3, 1]);

      saves = false;
      quit();
      yield* answer((yield* frontToBack())[0], "Save");
      assert.deepEqual([application().awaitsReply, [a, b, c].flatMap((page) => page.heard("page.unload"))], [
        false,
        [],
      ]);

      quit();
      for (let count = 0; count < 3; count++) (yield* nextSheet()).press("Don't Save");
    },
    afterQuit: () => assert.equal(new Set(user.shown.slice(-3).map(({ window }) => window)).size, 3),
  },

  "a page that keeps crashing loses its window, and the others go on": {
    ...settings,
    args: ["a.md", "b.md"],
    logs: /keeps crashing/,
    *play() {
      const [a, b] = pagesOf();
      for (let count = 0; count < 4; count++) {
        inView(b.view, () => tellNavigation("webViewWebContentProcessDidTerminate:"));
      }
      const sheet = yield* nextSheet();
      assert.deepEqual([sheet.title, b.view.isFreed, a.view.loads.length], ['"b.md" was closed.', true, 1]);
      sheet.press("OK");
      assert.equal((yield* a.call("windows.list")).length, 1);
    },
  },
};
