import assert from "node:assert/strict";
import { stateOf } from "../host/define.ts";
import { mainWindow } from "../host/helpers.ts";
import { send, text } from "../host/objc.ts";
import { mouse, mouseEvent } from "../stand_ins/appkit.ts";
import { nextSheet } from "../stand_ins/panels.ts";
import { statusBar } from "../stand_ins/status_bar.ts";
import { openPage } from "../stand_ins/web_messages.ts";
import { web } from "../stand_ins/webkit.ts";

const RESIZABLE = 8;
const FULL_SIZE_CONTENT = 1 << 15;
const CONTROL_KEY = 1 << 18;
const hasStyle = (mask) => (send(mainWindow(), "styleMask") & mask) !== 0;

export default {
  "the page moves, sizes and marks its window": {
    *play() {
      const page = openPage();
      const window = mainWindow();
      const events = () => page.heard("window.event").map(({ event }) => event);
      assert(!send(web.view.object, "acceptsFirstMouse:", mouseEvent(1)), "the first click only activates");
      const bounds = { x: 60, y: 80, width: 500, height: 300 };
      yield* page.call("window.setBounds", bounds);
      assert.deepEqual(yield* page.call("window.getBounds"), bounds);
      yield () => events().includes("move") && events().includes("resize");
      yield* page.call("window.setMinSize", { width: 550, height: 0 });
      yield* page.call("window.setMaxSize", { width: 900, height: 700 });
      assert.deepEqual([
        stateOf(window).contentMinSize,
        stateOf(window).contentMaxSize,
        send(web.view.object, "frame")[2],
      ], [[550, 1], [900, 700], 550]);
      yield* page.call("window.center");
      assert(Math.abs((yield* page.call("window.getBounds")).x - 365) < 5);
      const [screen] = yield* page.call("window.screens");
      assert.deepEqual([screen.bounds, screen.scale, screen.primary], [
        { x: 0, y: 0, width: 1280, height: 900 },
        2,
        true,
      ]);

      yield* page.call("window.setTitle", "a\0b");
      yield* page.call("window.setAlwaysOnTop", true);
      yield* page.call("window.setZoom", 2);
      assert.deepEqual([text(send(window, "title")), send(window, "level"), web.view.pageZoom], ["ab", 3, 2]);
      yield* page.call("window.maximize");
      yield () => send(window, "isZoomed");
      yield* page.call("window.setResizable", false);
      assert(!hasStyle(RESIZABLE));
      yield* page.call("window.minimize");
      yield () => send(window, "isMiniaturized") && events().includes("blur");
      yield* page.call("window.restore");
      yield () => !send(window, "isMiniaturized") && events().includes("focus");
    },
  },

  "a Control-click on the menu bar item is a right click": {
    *play() {
      const page = openPage();
      yield* page.call("menuBar.configure", { visible: true });
      statusBar.click("left");
      statusBar.click("left", CONTROL_KEY);
      assert.deepEqual(page.heard("menuBar.clicked"), [{ button: "left" }, { button: "right" }]);
    },
  },

  "hiding a window cancels its sheet, so that later dialogs can show": {
    *play() {
      const page = openPage();
      const asked = page.post("dialog.message", { title: "First", message: "", buttons: ["Go", "Cancel"] });
      yield* nextSheet();
      yield* page.call("window.hide");
      yield () => asked.reply;
      assert.equal(asked.reply.result, 1);
      yield* page.call("window.show");
      page.post("dialog.message", { title: "Second", message: "", buttons: ["OK"] });
      (yield* nextSheet()).press("OK");
    },
  },

  "the window's settings from the build": {
    manifest: { titleBar: "hidden", backgroundColor: "#336699", minWidth: 320, fixedSize: true, alwaysOnTop: true },
    *play() {
      const window = mainWindow();
      const state = stateOf(window);
      const page = openPage();
      assert.deepEqual([
        hasStyle(FULL_SIZE_CONTENT),
        hasStyle(RESIZABLE),
        state.titlebarAppearsTransparent,
        state.titleVisibility,
      ], [true, false, true, 1]);
      const channels = ["red", "green", "blue"].map((name) =>
        Math.round(255 * send(send(window, "backgroundColor"), `${name}Component`))
      );
      assert.deepEqual([channels, web.view.configuration.drawsBackground], [[0x33, 0x66, 0x99], false]);
      assert.deepEqual([state.contentMinSize[0], send(window, "level")], [320, 3]);

      assert(send(web.view.object, "acceptsFirstMouse:", mouseEvent(1)), "a drag region takes the first click");
      yield* page.call("window.startDrag");
      assert.equal(state.draggedBy, undefined);
      mouse.pressed = 1;
      yield* page.call("window.startDrag");
      assert.deepEqual(state.draggedBy, [1, send(window, "windowNumber"), 1]);
    },
  },
};
