import assert from "node:assert/strict";
import { home } from "../host/helpers.ts";
import { choose, mainMenu, menuItem, titlesOf } from "../host/menus.ts";
import { send } from "../host/objc.ts";
import { nextSheet } from "../stand_ins/panels.ts";
import { openPage } from "../stand_ins/web_messages.ts";

const NAME = "Scène 读书";
const appMenu = () => titlesOf(send(menuItem(mainMenu(), NAME), "submenu"));
/** The arguments of each program that the main thread would have started, and has not called off. */
const started = new Set();
const commandsAfterExit = () => [...started].map((args) => args.slice(3));

export default {
  "Check for Updates asks, swaps the bundle, and has Launch Services open it after the quit": {
    hasUpdate: true,
    stored: { updates: { isAutomatic: false, checkedAt: 0 } },
    beforeLaunch() {
      Deno.Command = function (_, { args }) {
        return { spawn: () => ({ unref: () => started.add(args), kill: () => started.delete(args) }) };
      };
    },
    *play() {
      let mayLeave = "unsaved";
      const page = openPage({ "page.mayLeave": () => mayLeave });
      const items = [`About ${NAME}`, "Check for Updates…", "Check for Updates Automatically"];
      assert.deepEqual(appMenu().slice(0, 3), items);
      yield* page.call("menu.set", [{ role: "appMenu" }]);
      choose(mainMenu(), NAME, "Check for Updates…");
      const offer = yield* nextSheet();
      assert.equal(offer.title, `${NAME} 1.1.0 is available`);
      assert.equal(offer.message, "You have 1.0.0. The download is 1 KB.\n\nFixes");
      assert.deepEqual(offer.keys, { Return: "Install and Relaunch", Escape: "Later" });
      offer.press("Install and Relaunch");

      (yield* nextSheet()).press("Cancel");
      const manifest = Deno.readTextFileSync(home("Applications/Scene.app/Contents/Resources/app.json"));
      assert.equal(JSON.parse(manifest).version, "1.1.0");
      assert.deepEqual(commandsAfterExit().map(([program]) => program), ["/bin/sh"], "only the crash watch");
      yield () => appMenu().includes("Relaunch to Update");
      mayLeave = "yes";
      choose(mainMenu(), NAME, "Relaunch to Update");
    },
    afterQuit: () => assert.deepEqual(commandsAfterExit(), [["/usr/bin/open", "-n", home("Applications/Scene.app")]]),
  },
};
