import assert from "node:assert/strict";
import { make } from "../host/define.ts";
import { mainWindow, pause, windowOf } from "../host/helpers.ts";
import { nil, send, tell } from "../host/objc.ts";
import { tellApplicationDelegate } from "../stand_ins/appkit.ts";
import { nextSheet, user } from "../stand_ins/panels.ts";
import { commit, tellNavigation } from "../stand_ins/web_delegates.ts";
import { openPage } from "../stand_ins/web_messages.ts";
import { inView, web } from "../stand_ins/webkit.ts";

const APP = "htmltoapp://localhost/";
const logs = /process ended/;
/** Longer than the core waits for other windows of the process. */
const SETTLE_MS = 400;
const crash = (view = web.view) => inView(view, () => tellNavigation("webViewWebContentProcessDidTerminate:"));
const reopen = () => tellApplicationDelegate("applicationShouldHandleReopen:hasVisibleWindows:", false);

export default {
  "a crash is told in a sheet, which also covers one that happens behind it": {
    logs,
    *play() {
      commit(APP);
      openPage();
      crash();
      const sheet = yield* nextSheet();
      assert.deepEqual([sheet.title, sheet.message, sheet.window, web.view.loads.at(-1)], [
        '"Scène 读书" was reloaded.',
        "Its page crashed. Changes that were not saved may be lost.",
        mainWindow(),
        "reload",
      ]);
      openPage();
      crash();
      yield pause(SETTLE_MS);
      sheet.press("OK");
      yield pause(SETTLE_MS);
      assert.equal(user.shown.length, 1);

      openPage();
      crash();
      (yield* nextSheet()).press("OK");
    },
  },

  "a process that ends before its first page has arrived gets that page again, but not before the network is sealed": {
    manifest: { network: "none" },
    logs,
    *play() {
      yield;
      crash();
      assert.deepEqual(web.view.loads, []);
      web.finishCompiling();
      crash();
      assert.deepEqual(web.view.loads, [APP, APP]);
    },
  },

  "windows that crash together get one message, in one of them": {
    files: { "a.md": "a", "b.md": "b", "c.md": "c" },
    manifest: { windows: "per-document", files: ["md"] },
    args: ["a.md", "b.md", "c.md"],
    logs,
    *play() {
      for (const view of web.views) inView(view, openPage);
      const crashed = web.views.slice(0, 2);
      for (const view of crashed) crash(view);
      const sheet = yield* nextSheet();
      assert.equal(sheet.title, "2 windows were reloaded.");
      assert(crashed.map(windowOf).includes(sheet.window));
      sheet.press("OK");
      yield pause(SETTLE_MS);
      assert.equal(user.shown.length, 1);
    },
  },

  "a hidden or minimized window keeps its message until it is back": {
    logs,
    *play() {
      yield* openPage().call("window.hide");
      for (let count = 0; count < 2; count++) {
        crash();
        openPage();
        yield pause(SETTLE_MS);
      }
      assert.deepEqual([user.shown.length, send(mainWindow(), "isVisible")], [0, false]);
      reopen();
      (yield* nextSheet()).press("OK");

      send(mainWindow(), "miniaturize:", nil);
      yield () => !send(mainWindow(), "isVisible");
      crash();
      yield pause(SETTLE_MS);
      assert.equal(user.shown.length, 1);
      send(mainWindow(), "deminiaturize:", nil);
      yield () => !send(mainWindow(), "isMiniaturized");
      // GNUstep does not always post this.
      tell(send(mainWindow(), "delegate"), "NSWindowDelegate", "windowDidDeminiaturize:", make("NSObject"));
      (yield* nextSheet()).press("OK");
    },
  },

  "a menu bar app whose page was never shown says nothing of a crash": {
    manifest: { menuBarOnly: true },
    logs,
    *play() {
      commit(APP);
      openPage();
      crash();
      yield* openPage().call("window.show");
      yield pause(SETTLE_MS);
      assert.deepEqual([user.shown.length, web.view.loads.at(-1)], [0, "reload"]);
    },
  },
};
