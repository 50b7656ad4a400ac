/** What a page or the user does while a window enters or leaves full screen, and while it is there. */
import assert from "node:assert/strict";
import { stateOf } from "../host/define.ts";
import { mainWindow, windowOf } from "../host/helpers.ts";
import { isFreed, nil, send, tell } from "../host/objc.ts";
import { finishTransition, isFullScreen, isInTransition } from "../stand_ins/full_screen.ts";
import { openPage } from "../stand_ins/web_messages.ts";
import { inView, web } from "../stand_ins/webkit.ts";

const RESIZABLE = 8;
const isResizable = (window) => (send(window, "styleMask") & RESIZABLE) !== 0;

export default {
  "a window in full screen leaves it before it hides, even if it has not yet arrived": {
    manifest: { fullscreen: true },
    *play() {
      const window = mainWindow();
      yield () => isInTransition(window);
      yield* openPage().call("window.hide");
      yield* finishTransition(window);
      yield* finishTransition(window);
      yield () => !send(window, "isVisible");
      assert(!isFullScreen(window));
    },
  },

  "of a page's requests during a full screen transition, the last one counts": {
    *play() {
      const page = openPage();
      const window = mainWindow();
      for (const isOn of [true, false, true, false]) yield* page.call("window.setFullscreen", isOn);
      yield* page.call("window.setBounds", { width: 500, height: 300 });
      yield* finishTransition(window);
      yield* finishTransition(window);
      yield () => send(web.view.object, "frame")[2] === 500;
      assert(!isFullScreen(window));

      yield* page.call("window.setFullscreen", true);
      yield* finishTransition(window, { fails: true });
      yield* page.call("window.setFullscreen", true);
      yield* finishTransition(window);
      yield* page.call("window.setFullscreen", false);
      yield* finishTransition(window, { fails: true });
      yield* page.call("window.setFullscreen", false);
      yield* finishTransition(window);
    },
  },

  "a window's fixed size and its level wait until it has left full screen": {
    manifest: { fixedSize: true, alwaysOnTop: true },
    *play() {
      const page = openPage();
      const window = mainWindow();
      for (
        const enter of [() => page.post("window.setFullscreen", true), () => send(window, "toggleFullScreen:", nil)]
      ) {
        enter();
        yield* finishTransition(window);
        yield* page.call("window.setResizable", false);
        yield* page.call("window.setAlwaysOnTop", true);
        yield* page.call("window.setFullscreen", false);
        yield* finishTransition(window);
        yield () => !isResizable(window) && send(window, "level") === 3;
      }
    },
  },

  "a window that closes on its way into full screen is freed once it has arrived": {
    files: { "a.md": "a", "b.md": "b" },
    manifest: { windows: "per-document", files: ["md"] },
    args: ["a.md", "b.md"],
    *play() {
      const [staying, closing] = web.views.map((view) => inView(view, openPage));
      const window = windowOf(closing.view);
      const delegate = send(window, "delegate");
      send(window, "toggleFullScreen:", nil);
      closing.post("window.close", null);
      yield () => closing.view.isFreed;
      for (const selector of ["windowDidResize:", "windowDidBecomeKey:"]) {
        tell(delegate, "NSWindowDelegate", selector, "notification");
      }
      yield* finishTransition(window);
      yield () => isFreed(delegate);
      assert(stateOf(window).isClosed);
      assert.equal((yield* staying.call("windows.list")).length, 1);
    },
  },
};
