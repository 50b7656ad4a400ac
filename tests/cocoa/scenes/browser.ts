import assert from "node:assert/strict";
import { namesIn, textOrNothing } from "../../support/files.ts";
import { make, OLDEST_MACOS, stateOf } from "../host/define.ts";
import { errorWithCode, home, mainWindow } from "../host/helpers.ts";
import { choose, mainMenu } from "../host/menus.ts";
import { items, nil, send, tell, text } from "../host/objc.ts";
import { workspace } from "../stand_ins/appkit.ts";
import { locationService } from "../stand_ins/location.ts";
import { nextSheet, user } from "../stand_ins/panels.ts";
import { askUi, navigate, openWindow, receiveResponse, startDownload } from "../stand_ins/web_delegates.ts";
import { frameInfo, openPage, securityOrigin } from "../stand_ins/web_messages.ts";
import { web } from "../stand_ins/webkit.ts";

const APP = "htmltoapp://localhost";
const panel = (kind) => `webView:runJavaScript${kind}PanelWithMessage:initiatedByFrame:completionHandler:`;
const PROMPT = "webView:runJavaScriptTextInputPanelWithPrompt:defaultText:initiatedByFrame:completionHandler:";
const becomes = (kind) => (download) =>
  tell(
    web.view.navigationDelegate,
    "WKNavigationDelegate",
    `webView:navigation${kind}:didBecomeDownload:`,
    web.view.object,
    make("NSObject"),
    download,
  );

function* printing() {
  const printFrame = () => askUi("_webView:printFrame:pdfFirstPageSize:completionHandler:", [make("NSObject"), [0, 0]]);
  const first = printFrame();
  const sheet = yield* nextSheet();
  choose(mainMenu(), "File", "Print…");
  const second = printFrame();
  assert.deepEqual([sheet.what, first.answered, second.answered], [
    OLDEST_MACOS ? "page" : "frame",
    undefined,
    undefined,
  ]);
  const { topMargin, bottomMargin, leftMargin, rightMargin, verticallyCentered } = sheet.info;
  assert.deepEqual([topMargin, bottomMargin, leftMargin, rightMargin, verticallyCentered], [
    28.8,
    28.8,
    28.8,
    28.8,
    false,
  ]);
  assert.equal(sheet.options, 1 | 2 | 4 | 8 | 16 | 1 << 17, "paper size, orientation and scale, beside the usual");
  sheet.close();
  yield () => first.answered;
  (yield* nextSheet()).close();
  yield () => second.answered;
  choose(mainMenu(), "File", "Print…");
  assert.equal((yield* nextSheet()).what, "page");
  assert.equal(printFrame().answered, true, "a page does not wait behind the menu's print");
}

export default {
  "alert, confirm, prompt and beforeunload, one after another": {
    *play() {
      const alert = askUi(panel("Alert"), ["100%s", frameInfo()]);
      const confirm = askUi(panel("Confirm"), ["Sure?", frameInfo({ origin: "https://example.com:8443" })]);
      const first = yield* nextSheet();
      assert.deepEqual([first.title, first.message, first.buttons], ["Scène 读书", "100%s", ["OK"]]);
      first.press("OK");
      const second = yield* nextSheet();
      assert.deepEqual([second.title, second.keys.Escape], ["A page at https://example.com:8443 says", "Cancel"]);
      second.press("Cancel");
      assert.deepEqual([alert.answered, confirm.answer], [true, false]);

      for (const [button, expected] of [["OK", "typed ✓"], ["Cancel", null]]) {
        const prompt = askUi(PROMPT, ["Name?", button === "OK" ? "given" : nil, frameInfo()], text);
        const sheet = yield* nextSheet();
        assert.equal(text(send(sheet.fields[0], "stringValue")), button === "OK" ? "given" : "");
        send(sheet.fields[0], "setStringValue:", "typed ✓");
        sheet.press(button);
        assert.equal(prompt.answer, expected);
      }
      const leaving = askUi("_webView:runBeforeUnloadConfirmPanelWithMessage:initiatedByFrame:completionHandler:", [
        "",
        frameInfo(),
      ]);
      (yield* nextSheet()).press("Leave");
      assert.equal(leaving.answer, true);
    },
  },

  "a message of the page's own, also while the window is hidden": {
    *play() {
      const page = openPage();
      const args = { title: "Save?", message: "", buttons: ["Save", "Cancel", "Discard"] };
      const asked = page.post("dialog.message", args);
      (yield* nextSheet()).press("Discard");
      assert.equal(asked.reply.result, 2);
      yield* page.call("window.hide");
      assert.deepEqual([yield* page.call("dialog.message", args), send(mainWindow(), "isVisible")], [0, false]);
    },
  },

  "Return and Escape each choose a button, wherever Cancel stands": {
    *play() {
      const page = openPage();
      const cases = [
        [["OK"], { Return: "OK", Escape: "OK" }],
        [["Cancel", "Discard"], { Return: "Cancel", Escape: "Cancel" }],
        [["Save", "Cancel", "Discard"], { Return: "Save", Escape: "Cancel" }],
        [["Yes", "No"], { Return: "Yes", Escape: "No" }],
      ];
      for (const [buttons, keys] of cases) {
        page.post("dialog.message", { title: "", message: "", buttons });
        const sheet = yield* nextSheet();
        assert.deepEqual(sheet.keys, keys);
        sheet.press(buttons[0]);
      }
    },
  },

  "a file input": {
    *play() {
      const paths = (urls) => urls === nil ? null : items(urls).map((url) => text(send(url, "path")));
      const click = (fields) =>
        askUi("webView:runOpenPanelWithParameters:initiatedByFrame:completionHandler:", [
          make("WKOpenPanelParameters", fields),
          frameInfo(),
        ], paths);
      yield* openPage().call("page.gesture", { fileInput: { accept: ".CSV, text/markdown", folders: false } });
      const chosen = click({ allowsMultipleSelection: true });
      const sheet = yield* nextSheet();
      assert.deepEqual([sheet.allowsMultipleSelection, sheet.types], [true, ["csv", "md", "markdown"]]);
      sheet.choose("a.csv", "b.md");
      assert.deepEqual(chosen.answer, [home("a.csv"), home("b.md")]);
      const cancelled = click({ allowsDirectories: true });
      assert((yield* nextSheet()).canChooseDirectories);
      user.sheet.cancel();
      assert.equal(cancelled.answer, null);
    },
  },

  "links stay in the app, go to the browser, or go nowhere": {
    *play() {
      // The first remote frame waits for the rules that keep it from opened files.
      navigate("https://example.com/first", { frame: "child" });
      web.finishCompiling();
      const cases = [
        [`${APP}/next`, {}, "allow"],
        ["https://example.com/a", {}, "cancel"],
        ["https://example.com/embed", { frame: "child" }, "allow"],
        ["mailto:a@example.com", {}, "cancel"],
        ["tel:1", { frame: "child", isClick: false }, "cancel"],
        ["file:///etc/hosts", {}, "cancel"],
        ["data:text/plain,a", { isDownload: true }, "download"],
      ];
      assert.deepEqual(cases.map(([url, options]) => navigate(url, options)), cases.map((each) => each[2]));
      assert.equal(openWindow("https://example.com/b", { isClick: true }), undefined);
      yield* openPage().call("app.openExternal", "https://example.com/a|b?c=[1]%#d#e");
      assert.deepEqual(workspace.opened, [
        "https://example.com/a",
        "mailto:a@example.com",
        "https://example.com/b",
        "https://example.com/a%7Cb?c=%5B1%5D%25#d%23e",
      ]);
    },
  },

  "downloads are saved, replace a file only when whole, and can be cancelled": {
    site: { "index.html": "<p>", "report.bin": "from the site" },
    files: { "Downloads/old.txt": "old" },
    *play() {
      const failing = startDownload("../a.txt", becomes("Action"));
      const sheet = yield* nextSheet();
      assert.deepEqual([sheet.name, sheet.folder], [".._a.txt", home("Downloads")]);
      sheet.choose("Downloads/old.txt");
      failing.fail(errorWithCode(7));
      assert.equal((yield* nextSheet()).message, "Error 7");
      user.sheet.press("OK");
      assert.equal(textOrNothing(home("Downloads/old.txt")), "old");

      assert.equal(
        receiveResponse("https://example.com/a", { headers: { "Content-Disposition": "attachment" } }),
        "download",
      );
      const whole = startDownload("a.txt", becomes("Response"));
      (yield* nextSheet()).choose("Downloads/old.txt");
      whole.finish();
      assert.equal(textOrNothing(home("Downloads/old.txt")), "downloaded");

      openWindow("data:application/pdf,a");
      const cancelled = startDownload("a.pdf", web.view.startedDownload.call);
      (yield* nextSheet()).cancel();
      assert.equal(cancelled.path, null);
      const selector = "_webView:contextMenuDidCreateDownload:";
      startDownload(
        "image.png",
        (download) => tell(web.view.navigationDelegate, "WKNavigationDelegate", selector, web.view.object, download),
      );
      (yield* nextSheet()).cancel();

      assert.deepEqual([receiveResponse(`${APP}/`), receiveResponse(`${APP}/report.bin`, { canShowMIMEType: false })], [
        "allow",
        "cancel",
      ]);
      (yield* nextSheet()).choose(`Downloads/${user.sheet.name}`);
      yield () => textOrNothing(home("Downloads/report.bin")) === "from the site";
      assert.deepEqual(namesIn(home("Downloads")), ["old.txt", "report.bin"]);
    },
  },

  "printing": { play: printing },
  "printing on macOS 12": { macos: "12", play: printing },

  "devices are granted as built, and only to the app's origin": {
    manifest: { permissions: ["camera"] },
    *play() {
      const selector = "webView:requestMediaCapturePermissionForOrigin:initiatedByFrame:type:decisionHandler:";
      const decision = (type, origin) => askUi(selector, [securityOrigin(), frameInfo({ origin }), type]).answer;
      assert.deepEqual([decision(0), decision(1), decision(2), decision(0, "https://example.com")], [1, 2, 2, 2]);
      assert.equal(askUi("_webViewDidRequestPointerLock:completionHandler:", []).answer, true);
      assert.deepEqual(yield* openPage().call("location.start"), { error: "denied" });
    },
  },

  "location": {
    manifest: { permissions: ["location"] },
    *play() {
      const page = openPage();
      const starting = page.post("location.start", null);
      const { manager } = locationService;
      locationService.tell("locationManagerDidChangeAuthorization:");
      yield;
      assert.equal(starting.reply, undefined, "the page's timeout must not start during the system's question");
      manager.authorizationStatus = 3;
      locationService.tell("locationManagerDidChangeAuthorization:");
      assert.deepEqual(starting.reply, {});
      locationService.tell("locationManager:didFailWithError:", errorWithCode(0));
      locationService.move({ coordinate: [0, 0] }, {
        coordinate: [48.5, -9.25],
        horizontalAccuracy: 30,
        verticalAccuracy: -1,
        altitude: 0,
        course: 90,
        speed: -1,
      });
      assert.deepEqual([manager.asked, page.heard("location.changed")], [true, [
        {
          latitude: 48.5,
          longitude: -9.25,
          accuracy: 30,
          altitude: null,
          altitudeAccuracy: null,
          heading: 90,
          speed: null,
        },
      ]]);
      locationService.tell("locationManager:didFailWithError:", errorWithCode(2));
      manager.authorizationStatus = 2;
      locationService.tell("locationManagerDidChangeAuthorization:");
      assert.deepEqual([page.heard("location.failed").map(({ denied }) => denied), manager.running], [
        [false, true],
        false,
      ]);
    },
  },

  "a sealed app loads nothing until its rules are in force": {
    manifest: { network: "none" },
    *play() {
      const { configuration, loads } = web.view;
      assert.deepEqual([loads, stateOf(configuration.preferences).peerConnectionEnabled], [[], false]);
      web.finishCompiling();
      assert.deepEqual([loads.length, stateOf(configuration.content).rules[0].action], [1, { type: "block" }]);
      assert.equal(navigate("https://example.com/", { frame: "child" }), "cancel");
      navigate("https://example.com/?secret");
      (yield* nextSheet()).press("Cancel");
      assert.deepEqual(workspace.opened, []);
    },
  },

  "a sealed app whose rules fail does not run": {
    manifest: { network: "none" },
    fatal: /cannot be sealed.*Error 3/,
    *play() {
      yield;
      web.finishCompiling(errorWithCode(3));
    },
  },
};
