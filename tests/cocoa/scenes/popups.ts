import assert from "node:assert/strict";
import { LIMITS } from "../../../bridge/protocol/limits.ts";
import { callbacks } from "../../../common/system/deno/ffi.ts";
import { heldHandlers } from "../host/blocks.ts";
import { stateOf } from "../host/define.ts";
import { errorWithCode, liveObjects, pause, titleOf, windowOf } from "../host/helpers.ts";
import { choose, mainMenu } from "../host/menus.ts";
import { nil, send } from "../host/objc.ts";
import { workspace } from "../stand_ins/appkit.ts";
import { nextSheet, user } from "../stand_ins/panels.ts";
import { askUi, commit, navigate, openWindow, tellNavigation, tellUi } from "../stand_ins/web_delegates.ts";
import { frameInfo, openPage, pageStart, postMessage, securityOrigin } from "../stand_ins/web_messages.ts";
import { startRequest } from "../stand_ins/web_requests.ts";
import { change, inView, web } from "../stand_ins/webkit.ts";

const APP = "htmltoapp://localhost";
const OTHER = "https://example.com";
const SIZE = { width: 300, height: 200 };
const isVisible = (view) => send(windowOf(view), "isVisible");

function* ownPopup() {
  const main = openPage();
  const popup = openWindow(`${APP}/child.html`, { features: { x: 50, y: 70, ...SIZE } });
  assert(!isVisible(popup), "it could still turn out to be a download");
  commit(`${APP}/child.html`);
  const page = openPage();
  change("title", "Child");
  assert.deepEqual([isVisible(popup), titleOf(popup), titleOf(main.view)], [true, "Child", "Scène 读书"]);
  assert.deepEqual(yield* page.call("window.getBounds"), { x: 50, y: 70, ...SIZE });
  assert.deepEqual([main.state.window.id, page.state.window.id], [1, 2]);
  assert.notEqual(pageStart().token, inView(main.view, pageStart).token);
  assert.equal(startRequest("/index.html").status, 200);

  page.post("window.close", null);
  yield () => popup.isFreed;
  assert.deepEqual(yield* main.call("windows.list"), [{ id: 1, name: "", title: "Scène 读书" }]);
}

export default {
  "window.open gives the app's page a window, a token and a title of its own": { play: ownPopup },
  "window.open on macOS 12": { macos: "12", play: ownPopup },

  "another site's popup names its host, and gets no bridge, item or device": {
    files: { "a.txt": "a" },
    args: ["a.txt"],
    manifest: { permissions: ["camera"], titleBar: "hidden" },
    *play() {
      const main = openPage();
      const [item] = main.state.openings[0].items;
      const popup = openWindow(`${APP}/start.html`, { features: SIZE });
      commit(`${APP}/start.html`);
      const { token } = pageStart();
      openPage();
      assert.equal(navigate(`${OTHER}/login`), "allow");
      commit(`${OTHER}/login`);
      change("title", "Scène 读书");
      assert.deepEqual([titleOf(popup), stateOf(windowOf(popup)).titleVisibility], [
        "example.com — Scène 读书",
        undefined,
      ]);

      const call = JSON.stringify({ token, method: "recent.list", args: null });
      for (const frame of [{ origin: OTHER }, {}]) assert(postMessage(call, frame).reply.error);
      assert.equal(startRequest(item.url).status, 403);
      const selector = "webView:requestMediaCapturePermissionForOrigin:initiatedByFrame:type:decisionHandler:";
      assert.equal(askUi(selector, [securityOrigin(OTHER), frameInfo(), 0]).answer, 2);
      const { source } = stateOf(popup.configuration.content).scripts[0];
      assert(source.startsWith(`if (location.origin === "${APP}") `), "the token is out of another site's reach");

      web.view = main.view;
      commit(`${APP}/`);
      for (const url of ["about:blank", `blob:${OTHER}/1`, "data:text/html,a"]) {
        assert.equal(navigate(url), "cancel", url);
      }
      assert.equal(navigate(`blob:${APP}/1`), "allow");
      tellUi("webViewDidClose:");
      yield () => main.view.isFreed;
      assert.deepEqual([web.view.loads, pageStart().state.openings[0].items], [[`${APP}/`], [item]]);
      inView(popup, () => tellUi("webViewDidClose:"));
      yield () => web.views.length === 1;
    },
  },

  "a frame from another site opens a window only after a click, and without features it is the browser's": {
    *play() {
      const [main] = web.views;
      const open = (url, options) => inView(main, () => openWindow(url, { origin: OTHER, ...options }));
      for (const url of ["about:blank", `${OTHER}/a`, "mailto:a@example.com"]) {
        assert.equal(open(url, { features: SIZE }), undefined);
      }
      assert.deepEqual(workspace.opened, []);
      assert.equal(titleOf(open("about:blank", { isUserGesture: true })), "example.com");
      assert(isVisible(open(`${OTHER}/b`, { isUserGesture: true, features: SIZE })));
      assert(isVisible(open(`${OTHER}/pay`, { isUserGesture: true, method: "POST" })));
      const tab = open(`${OTHER}/c`, { isUserGesture: true });
      yield () => tab.isFreed;
      assert.deepEqual(workspace.opened, [`${OTHER}/c`]);
    },
  },

  "a popup that cannot load says so, and one that closes ends its sheet": {
    *play() {
      const [main] = web.views;
      const failing = openWindow(`${OTHER}/`, { features: SIZE });
      tellNavigation("webView:didFailProvisionalNavigation:withError:", nil, errorWithCode(-999));
      assert(isVisible(failing), "a load that was only cancelled may have a successor");
      tellNavigation("webView:didFailProvisionalNavigation:withError:", nil, errorWithCode(-1009));
      const sheet = yield* nextSheet();
      assert.deepEqual([sheet.message, sheet.window, failing.isFreed], ["Error -1009", windowOf(main), true]);

      web.view = main;
      const popup = openWindow("about:blank");
      const confirm = askUi("webView:runJavaScriptConfirmPanelWithMessage:initiatedByFrame:completionHandler:", [
        "?",
        frameInfo(),
      ]);
      yield () => user.sheets.length === 2;
      tellUi("webViewDidClose:");
      yield () => popup.isFreed;
      assert.deepEqual([confirm.answer, user.sheets], [false, [sheet]]);
      sheet.press("OK");
    },
  },

  "a sealed app's rules bind its popups": {
    manifest: { network: "none", allowHost: ["example.com"] },
    *play() {
      yield;
      web.finishCompiling();
      const popup = openWindow(`${OTHER}/`, { features: SIZE });
      assert.deepEqual(stateOf(popup.configuration.content).rules[0].action, { type: "block" });
      commit(`${OTHER}/`);
      assert.equal(navigate("https://example.org/", { method: "POST" }), "cancel");
    },
  },

  "200 windows leave no object, callback or handler behind": {
    isLong: true,
    *play() {
      const main = openPage();
      function* openAndClose({ usesFind }) {
        const popup = inView(main.view, () => openWindow(`${APP}/`, { features: SIZE }));
        web.view = popup;
        commit(`${APP}/`);
        yield pause(5);
        if (usesFind) choose(mainMenu(), "Edit", "Find…");
        openPage().post("window.close", null);
        yield () => popup.isFreed;
      }
      liveObjects();
      yield* openAndClose({ usesFind: true });
      const before = liveObjects();
      const callbackCount = callbacks.length;
      for (let count = 0; count < 200; count++) yield* openAndClose({ usesFind: count % 4 === 0 });
      yield pause(400);
      const left = [...liveObjects()].filter(([name, count]) => count - (before.get(name) ?? 0) > 25);
      // GNUstep starts a timer for each window in the modal mode, which holds it until a modal panel runs.
      // In some runs its private GSToolTips outlive their views too. A view that stayed would be counted by itself.
      assert.deepEqual(left.filter(([name]) => !["NSTimer", "NSGDate", "GSToolTips"].includes(name)), []);
      assert.deepEqual([callbacks.length, heldHandlers()], [callbackCount, 1]);
    },
  },

  "past the limit there are no more windows": {
    *play() {
      yield;
      const [main] = web.views;
      const opened = Array.from({ length: LIMITS.windows }, () => inView(main, () => openWindow(`${APP}/`)));
      assert.deepEqual([opened.filter(Boolean).length, opened.at(-1)], [LIMITS.windows - 1, undefined]);
    },
  },
};
