/** Quitting while something else is under way. */
import assert from "node:assert/strict";
import { stored } from "../host/helpers.ts";
import { choose, mainMenu } from "../host/menus.ts";
import { nil, send } from "../host/objc.ts";
import { application, turnRunLoop } from "../stand_ins/appkit.ts";
import { nextSheet, user } from "../stand_ins/panels.ts";
import { openPage } from "../stand_ins/web_messages.ts";

const chooseQuit = () => choose(mainMenu(), "Scène 读书", "Quit Scène 读书");
const logOut = () => send(application().object, "terminate:", nil);

function openPageThatSavesAtUnload() {
  const page = openPage({
    "page.unload": () => void page.post("cookies.set", { name: "saved", value: "1", path: "/", expires: 9e12 }),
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
    callsOpenAtQuit: 1,
    *play() {
      const page = openPageThatSavesAtUnload();
      page.post("dialog.message", { title: "Open", message: "", buttons: ["OK"] });
      yield* nextSheet();
      page.post("app.quit", null);
    },
    afterQuit: assertSaved,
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
