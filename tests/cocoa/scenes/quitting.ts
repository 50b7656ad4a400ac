/** Quitting while something else is under way. */
import assert from "node:assert/strict";
import { home, stored } from "../host/helpers.ts";
import { choose, mainMenu } from "../host/menus.ts";
import { nil, send } from "../host/objc.ts";
import { application, tellApplicationDelegate, turnRunLoop } from "../stand_ins/appkit.ts";
import { startNavigation } from "../stand_ins/later_policies.ts";
import { nextSheet, user } from "../stand_ins/panels.ts";
import { openPage } from "../stand_ins/web_messages.ts";
import { WITH_BACKEND } from "./backend.ts";

const SAVED = { name: "saved", value: "1", path: "/", expires: 9e12 };
/** The arguments of each program that the main thread would have started. */
const started = [];

const chooseQuit = () => choose(mainMenu(), "Scène 读书", "Quit Scène 读书");
const logOut = () => send(application().object, "terminate:", nil);

function openPageThatSavesAtUnload() {
  const page = openPage({
    "page.unload": () => void page.post("cookies.set", SAVED),
  });
  return page;
}

const assertSaved = () => assert.equal(stored("cookies")[0].name, "saved");

export default {
  "a second Quit skips neither the question about unsaved work nor the page's last save": {
    *play() {
      const page = openPageThatSavesAtUnload();
      yield* page.call("window.setEdited", true);
      for (const [first, button] of [[logOut, "Cancel"], [chooseQuit, "Quit Without Saving"]]) {
        first();
        chooseQuit();
        const question = yield* nextSheet();
        chooseQuit();
        question.press(button);
      }
    },
    afterQuit() {
      assertSaved();
      assert.equal(user.shown.length, 2);
    },
  },

  "a logout during a Quit waits for the same answer": {
    *play() {
      yield* openPageThatSavesAtUnload().call("window.setEdited", true);
      chooseQuit();
      logOut();
      const question = yield* nextSheet();
      assert(application().awaitsReply);
      question.press("Quit Without Saving");
    },
    afterQuit: assertSaved,
  },

  "a page quits while its sheet is open": {
    *play() {
      const page = openPageThatSavesAtUnload();
      page.post("dialog.message", { title: "Open", message: "", buttons: ["OK"] });
      yield* nextSheet();
      page.post("app.quit", null);
    },
    afterQuit: assertSaved,
  },

  "a reload and a quit wait for a page that is saving, and the reload takes the page's sheet away": {
    *play() {
      const first = openPage({ "page.finishSaving": () => "never" });
      yield* first.call("page.saving", true);
      assert(startNavigation("htmltoapp://localhost/frame.html", { frame: "child" }).isAllowed);
      const reload = startNavigation("htmltoapp://localhost/");
      const dialog = first.post("dialog.message", { title: "Open", message: "", buttons: ["OK", "Cancel"] });
      yield* nextSheet();
      assert.deepEqual([first.heard("page.finishSaving").length, reload.isAllowed], [1, undefined]);
      yield* first.call("page.answer", { question: 0 });
      assert(reload.isAllowed);

      const second = openPage({
        "page.unload": () => void second.post("page.saving", true),
        "page.finishSaving": () => void second.post("cookies.set", SAVED),
      });
      yield () => dialog.reply;
      assert.deepEqual(dialog.reply, { result: 1 });
      chooseQuit();
    },
    afterQuit: assertSaved,
  },

  "a file that is opened once the quit is certain goes to a new copy": {
    ...WITH_BACKEND,
    patient: true,
    files: { "late.txt": "" },
    beforeLaunch() {
      WITH_BACKEND.beforeLaunch();
      Deno.Command = function (_, { args }) {
        return { spawn: () => ({ unref: () => started.push(args) }) };
      };
    },
    *play() {
      const page = openPage({ "page.unload": () => "never" });
      yield;
      page.post("app.quit", null);
      yield () => page.heard("page.unload").length > 0;
      tellApplicationDelegate("application:openURLs:", [send("NSURL", "fileURLWithPath:", home("late.txt"))]);
      page.post("page.answer", { question: 1 });
    },
    afterQuit() {
      const command = ["/usr/bin/open", "-n", "-a", home("Scene.app"), home("late.txt")];
      assert.deepEqual(started.at(-1).slice(-command.length), command);
    },
  },

  "a logout ends the app though a menu has opened meanwhile": {
    callsOpenAtQuit: 1,
    *play() {
      const page = openPage({ "page.unload": () => "never" });
      yield;
      user.onPopup = () => {
        while (true) turnRunLoop();
      };
      logOut();
      page.post("menu.popup", [{ title: "Stays open" }]);
    },
    afterQuit: () => assert.equal(application().nestedLoops, 1),
  },
};
