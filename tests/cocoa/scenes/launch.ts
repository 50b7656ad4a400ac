import assert from "node:assert/strict";
import { OLDEST_MACOS, stateOf } from "../host/define.ts";
import { mainWindow, pause, stored } from "../host/helpers.ts";
import { choose, describeItem, mainMenu, menuItem, titlesOf } from "../host/menus.ts";
import { items, nil, send, tell, text } from "../host/objc.ts";
import { application, tellApplicationDelegate } from "../stand_ins/appkit.ts";
import { nextSheet, user } from "../stand_ins/panels.ts";
import { openPage } from "../stand_ins/web_messages.ts";
import { change, web } from "../stand_ins/webkit.ts";

const crash = () =>
  tell(web.view.navigationDelegate, "WKNavigationDelegate", "webViewWebContentProcessDidTerminate:", web.view.object);

function* coldLaunch() {
  const window = mainWindow();
  const { configuration, loads, inspectable, object } = web.view;
  assert.deepEqual(loads, ["htmltoapp://localhost/"]);
  assert.equal(text(send(window, "title")), "Scène 读书");
  assert.deepEqual([send(window, "isVisible"), send(window, "isReleasedWhenClosed")], [true, false]);
  assert.equal(send(window, "styleMask"), 15);
  assert.equal(send(window, "firstResponder"), object);
  assert.deepEqual([send(object, "frame"), send(object, "autoresizingMask")], [[0, 0, 640, 400], 18]);
  assert.equal(application().activationPolicy, 0);
  assert.equal(configuration.userAgent, "Version/15.6 Safari/605.1.15");
  assert.equal(inspectable, OLDEST_MACOS ? undefined : true);
  assert.equal(stateOf(configuration.preferences).developerExtrasEnabled, !OLDEST_MACOS);
  yield;
}

export default {
  "a cold launch": { manifest: { debug: true }, play: coldLaunch },
  "a cold launch on macOS 12": { macos: "12", manifest: { debug: true }, play: coldLaunch },

  "the standard menus": {
    *play() {
      assert.deepEqual(titlesOf(mainMenu()).slice(1), ["File", "Edit", "View", "Window", "Help"]);
      const edit = (title) => describeItem(menuItem(mainMenu(), "Edit", title));
      assert.deepEqual(["Undo", "Redo", "Cut", "Copy", "Paste", "Paste and Match Style", "Select All"].map(edit), [
        ["⌘z", "undo:", true],
        ["⇧⌘z", "redo:", true],
        ["⌘x", "cut:", true],
        ["⌘c", "copy:", true],
        ["⌘v", "paste:", true],
        ["⌥⇧⌘v", "pasteAsPlainText:", true],
        ["⌘a", "selectAll:", true],
      ]);
      assert.equal(describeItem(menuItem(mainMenu(), "Scène 读书", "Quit Scène 读书"))[0], "⌘q");
      assert.equal(send(application().object, "windowsMenu"), send(menuItem(mainMenu(), "Window"), "submenu"));
      assert.equal(application().helpMenu, send(menuItem(mainMenu(), "Help"), "submenu"));

      const isDimmed = (title) => send(menuItem(mainMenu(), "View", title), "action") === nil;
      assert.deepEqual(["Back", "Forward", "Reload"].map(isDimmed), [true, true, false]);
      change("canGoBack", true);
      yield () => !isDimmed("Back") && isDimmed("Forward");
      change("canGoForward", true);
      yield () => !isDimmed("Forward");
      for (const title of ["Reload", "Back", "Forward", "Zoom In"]) choose(mainMenu(), "View", title);
      assert.deepEqual([web.view.loads.slice(1), web.view.pageZoom], [["reload", "back", "forward"], 1.15]);
    },
  },

  "Edit has Spelling, Substitutions and Speech, and Zoom In has two keys": {
    *play() {
      yield;
      const submenuOf = (...path) => send(menuItem(mainMenu(), ...path), "submenu");
      const actionsIn = (title) =>
        items(send(submenuOf("Edit", title), "itemArray")).filter((item) => !send(item, "isSeparatorItem"))
          .map((item) => describeItem(item).join(" ").trim());
      assert.deepEqual(["Spelling and Grammar", "Substitutions", "Speech"].flatMap(actionsIn), [
        "⌘: showGuessPanel: true",
        "⌘; checkSpelling: true",
        "toggleContinuousSpellChecking: true",
        "toggleGrammarChecking: true",
        "toggleAutomaticSpellingCorrection: true",
        "orderFrontSubstitutionsPanel: true",
        "toggleSmartInsertDelete: true",
        "toggleAutomaticQuoteSubstitution: true",
        "toggleAutomaticDashSubstitution: true",
        "toggleAutomaticLinkDetection: true",
        "toggleAutomaticTextReplacement: true",
        "startSpeaking: true",
        "stopSpeaking: true",
      ]);
      const zoomIn = items(send(submenuOf("View"), "itemArray")).filter((item) =>
        text(send(item, "title")) === "Zoom In"
      );
      const state = (
        item,
      ) => [describeItem(item)[0], send(item, "isHidden"), send(item, "allowsKeyEquivalentWhenHidden")];
      assert.deepEqual(zoomIn.map(state), [["⌘+", false, false], ["⌘=", true, true]]);
    },
  },

  "a remembered window comes back, and a moved one is remembered": {
    stored: { window: { bounds: { x: 100, y: 150, width: 500, height: 300 }, maximized: false } },
    *play() {
      yield pause(300);
      const [x, y, , height] = send(mainWindow(), "frame");
      assert.deepEqual([x, 900 - y - height, ...send(web.view.object, "frame").slice(2)], [100, 150, 500, 300]);
      send(mainWindow(), "setContentSize:", [520, 320]);
      send(mainWindow(), "setFrameTopLeftPoint:", [40, 800]);
      yield () => stored("window").bounds.x === 40 && stored("window").bounds.width === 520;
      assert.deepEqual(stored("window"), { bounds: { x: 40, y: 100, width: 520, height: 320 }, maximized: false });
    },
  },

  "a crashed web process is reloaded, until that stops helping": {
    logs: /process ended/,
    fatal: /keeps crashing/,
    *play() {
      for (let count = 1; count <= 3; count++) {
        openPage();
        crash();
        assert.equal(web.view.loads.length, 1 + count);
        yield;
      }
      crash();
    },
  },

  "an app that lacks its site says so, and names the log": { damaged: "site.zip", fatal: /site\.zip.*app\.log/ },

  "reopening brings a minimized window back": {
    *play() {
      send(mainWindow(), "miniaturize:", nil);
      yield () => send(mainWindow(), "isMiniaturized");
      tellApplicationDelegate("applicationShouldHandleReopen:hasVisibleWindows:", false);
      yield () => !send(mainWindow(), "isMiniaturized") && send(mainWindow(), "isVisible");
    },
  },

  "closing the window lets the page save, then quits": {
    *play() {
      const page = openPage({
        "page.unload": () => void page.post("cookies.set", { name: "a", value: "1", path: "/", expires: 9e12 }),
      });
      yield;
      send(mainWindow(), "performClose:", nil);
    },
    afterQuit: () => assert.equal(stored("cookies")[0].name, "a"),
  },

  "window.close() asks about unsaved work, as the close button does": {
    *play() {
      const page = openPage();
      yield* page.call("window.setEdited", true);
      yield* page.call("window.close");
      (yield* nextSheet()).press("Cancel");
      assert(send(mainWindow(), "isVisible"));
      yield* page.call("window.setEdited", false);
      page.post("window.close", null);
    },
    afterQuit: () => assert.equal(user.shown.length, 1),
  },

  "Quit waits for a slow page, but not for ever": {
    *play() {
      const page = openPage({ "page.unload": () => "never" });
      send(application().object, "terminate:", nil);
      yield () => page.heard("page.unload").length;
      assert.deepEqual([application().awaitsReply, page.heard("page.unload")], [true, [null]]);
    },
    afterQuit: () => assert(!application().awaitsReply),
  },

  "Quit is called off by the page, and by the user where there is unsaved work": {
    *play() {
      let answer = "no";
      const page = openPage({ "page.mayLeave": () => answer });
      const quit = () => send(application().object, "terminate:", nil);
      quit();
      assert(!application().awaitsReply);

      answer = "yes";
      yield* page.call("window.setEdited", true);
      assert(send(mainWindow(), "isDocumentEdited"));
      quit();
      const question = yield* nextSheet();
      assert(application().awaitsReply);
      question.press("Cancel");
      assert(!application().awaitsReply);
      quit();
      (yield* nextSheet()).press("Quit Without Saving");
    },
    afterQuit: () => assert.equal(user.shown.length, 2),
  },

  "Quit before any page has loaded is immediate": {
    *play() {
      yield;
      send(application().object, "terminate:", nil);
      assert.fail("The app is still running");
    },
    afterQuit: () => assert(!application().awaitsReply),
  },
};
